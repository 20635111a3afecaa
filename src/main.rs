//! The `aleph-tui` command.

fn main() -> std::process::ExitCode {
    aleph_tui::main()
}
