//! The real binary in a pseudo-terminal.

use std::fs;
use std::io::{Read, Write};
use std::time::Duration;

use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;
use portable_pty::PtySize;

use crate::session::{Session, command, eventually};
use crate::support::{ADDITION, BINARY, Folder};

const RIGHT: &str = "\x1b[C";
const LEFT: &str = "\x1b[D";
const END: &str = "\x1b[F";
/// It counts in binary, since counting in ones would be leapt as far as a limit.
const ENDLESS: &str = "! Up [];\nUp n = Up [b . m]: n `Tick` [b . m].\n\
                       [] `Tick` [I];  [O b . n] `Tick` [I b . n];  [I . n] `Tick` [O . m]: n `Tick` m.\n";

fn has_recovery(folder: &Folder) -> bool {
    let entries = folder.path("home/.local/state/aleph-tui/recovery").read_dir().into_iter().flatten().flatten();
    entries.into_iter().any(|entry| entry.file_name().to_string_lossy().starts_with("p.ale"))
}

#[test]
fn it_opens_on_a_query_steps_and_reloads_after_every_kind_of_outside_save() {
    let folder = Folder::with(ADDITION);
    let mut session = Session::workbench(&folder);
    session.sees("step 0 of 18").send(&RIGHT.repeat(4)).sees("step 4").sees("now  + 2 3 ()").send(LEFT).sees("step 3");
    let path = folder.path("p.ale");
    for number in 5..14 {
        let text = ADDITION.replace("4 3 +", &format!("{number} 3 +"));
        match number % 3 {
            0 => fs::write(folder.path("new"), text).and_then(|()| fs::rename(folder.path("new"), &path)),
            1 => fs::rename(&path, folder.path("backup")).and_then(|()| fs::write(&path, text)),
            _ => fs::write(&path, "").and_then(|()| fs::write(&path, text)),
        }
        .unwrap();
        session.sees(&format!("b = {}", number + 3)).sees(&format!("step 3 of {}", 4 * number + 2));
    }
    assert!(!session.written().contains("deleted"));
    assert_eq!(session.send("q").status(), 0);
    session.assert_restored();
}

#[test]
fn typing_pasting_and_saving_reach_the_file() {
    let folder = Folder::with(ADDITION);
    let mut session = Session::workbench(&folder);
    session.send("e\x1b[200~-- q\r-- é\r\n\x1b[201~").sees("unsaved").send("\x13").sees("saved p.ale");
    assert_eq!(folder.read("p.ale"), ADDITION.replace("(S k) n +", "-- q\n-- é\n(S k) n +"));
    session.send("\x1b").sees("? help").send("y");
    eventually(|| "the clipboard".into(), || session.written().contains("\x1b]52;c;KyA0IDMgKCk="));
}

#[test]
fn termination_signals_restore_the_terminal_and_keep_unsaved_text() {
    for (name, status) in [("TERM", 143), ("INT", 130), ("HUP", 129), ("QUIT", 131)] {
        let folder = Folder::with(ADDITION);
        let mut session = Session::workbench(&folder);
        assert!(!session.modes().contains("ICANON"));
        assert_eq!(session.send("e ").sees("unsaved").signal(name).status(), status);
        session.assert_restored();
        assert!(has_recovery(&folder));
    }
}

#[test]
fn unsaved_text_is_offered_back_after_a_kill() {
    let folder = Folder::with(ADDITION);
    let mut session = Session::workbench(&folder);
    session.send("e\x1b[200~-- precious\n\x1b[201~");
    eventually(|| "the recovery file".into(), || has_recovery(&folder));
    session.signal("KILL").status();
    Session::workbench(&folder).sees("Recover them?").send("r").sees("-- precious");
    assert_eq!(folder.read("p.ale"), ADDITION);
}

#[test]
fn closing_the_terminal_ends_the_process_even_without_a_signal() {
    let folder = Folder::with(ADDITION);
    let pair = portable_pty::native_pty_system().openpty(PtySize { rows: 24, cols: 80, ..PtySize::default() }).unwrap();
    let mut command = command(&folder, BINARY, &["p.ale"]);
    command.set_controlling_tty(false);
    let mut child = pair.slave.spawn_command(command).unwrap();
    let (mut reader, mut keyboard) = (pair.master.try_clone_reader().unwrap(), pair.master.take_writer().unwrap());
    let mut screen = vt100::Parser::default();
    for (wanted, keys) in [("step 0", "e "), ("unsaved", "")] {
        while !screen.screen().contents().contains(wanted) {
            let mut bytes = [0; 4096];
            let length = reader.read(&mut bytes).unwrap();
            screen.process(&bytes[..length]);
        }
        keyboard.write_all(keys.as_bytes()).unwrap();
    }
    drop((reader, keyboard, pair));
    eventually(|| "the process to end".into(), || child.try_wait().unwrap().is_some());
    assert!(has_recovery(&folder));
}

#[test]
fn suspending_gives_the_shell_back_and_resuming_rechecks() {
    let folder = Folder::with(ADDITION);
    let script = format!("set -m; '{BINARY}' p.ale; echo stopped; read line; fg");
    let mut session = Session::start(command(&folder, "sh", &["-c", &script]));
    session.sees("step 0").send("\x1a").sees("stopped").assert_restored();
    folder.write("p.ale", ADDITION.replace("4 3", "5 3"));
    assert_eq!(session.send("\r").sees("b = 8").send(RIGHT).sees("step 1").send("q").status(), 0);
}

#[test]
fn ctrl_c_stops_an_endless_run_in_the_workbench_the_repl_and_run() {
    let folder = Folder::with(format!("{ENDLESS}--? | Up []\n"));
    Session::workbench(&folder).send(END).sees("▶▶ running").send("\x03").sees("interrupted");
    let mut repl = Session::start(command(&folder, BINARY, &["repl", "p.ale"]));
    repl.sees("% ").send("| Up []\r").sees("Ctrl+C stops").send("\x03").sees("was interrupted").sees("interrupted\n% ");
    assert_eq!(repl.send(":q\r").status(), 0);
    let mut run = Session::start(command(&folder, BINARY, &["run", "p.ale"]));
    assert_eq!(run.sees("Ctrl+C stops").send("\x03").sees("was interrupted").status(), 130);
}

#[test]
fn an_idle_workbench_draws_nothing_and_takes_no_processor_time() {
    let folder = Folder::with(ADDITION);
    let mut session = Session::workbench(&folder);
    let process = session.sees("of 18").sees("b = 7").child.process_id().unwrap();
    let ticks = || {
        let stat = fs::read_to_string(format!("/proc/{process}/stat")).unwrap_or_default();
        stat.split(' ').skip(13).take(2).map(|field| field.parse::<u64>().unwrap()).sum::<u64>()
    };
    std::thread::sleep(Duration::from_millis(700));
    let (written, used) = (session.written(), ticks());
    std::thread::sleep(Duration::from_millis(3000));
    assert_eq!(session.written(), written);
    assert!(ticks() - used < 3);
}

#[test]
fn no_color_keeps_reverse_video_and_drops_every_colour() {
    let folder = Folder::with(ADDITION);
    let mut command = command(&folder, BINARY, &["p.ale"]);
    command.env("NO_COLOR", "1");
    let screen = Session::start(command).sees("q quit").screen();
    let cells: Vec<_> = (0..24)
        .flat_map(|row| (0..80).map(move |column| (row, column)))
        .map(|(row, column)| screen.cell(row, column).unwrap())
        .collect();
    assert!(
        cells.iter().all(|cell| cell.fgcolor() == vt100::Color::Default && cell.bgcolor() == vt100::Color::Default)
    );
    assert!(cells.iter().any(|cell| cell.inverse()));
}

#[test]
fn the_real_terminal_can_shrink_to_nothing_and_grow_again() {
    let folder = Folder::with(ADDITION);
    let mut session = Session::workbench(&folder);
    for (step, (rows, cols)) in [(0, 0), (1, 1), (24, 80)].into_iter().enumerate() {
        session.master.resize(PtySize { rows, cols, ..PtySize::default() }).unwrap();
        session.send(if step == 2 { RIGHT } else { "" });
        std::thread::sleep(Duration::from_millis(50));
    }
    session.sees("step 1 of 18").sees("Sub-term stack");
}

#[test]
fn with_no_file_it_lists_the_examples() {
    let folder = Folder::with("");
    Session::start(command(&folder, BINARY, &[])).sees("Examples").send("addition\r").sees("step 0 of 18");
    assert!(!folder.path("addition.ale").exists());
}

#[test]
fn without_a_terminal_it_explains_and_writes_no_escape_codes() {
    let output = Folder::with(ADDITION).run(&["p.ale"]);
    assert!(
        output.status == 2
            && output.out.is_empty()
            && output.err.contains("needs a terminal")
            && !output.err.contains('\x1b')
    );
}

#[test]
fn the_repl_answers_each_line_that_is_pasted_or_typed_ahead() {
    let folder = Folder::with(ADDITION);
    let mut repl = Session::start(command(&folder, BINARY, &["repl", "p.ale"]));
    repl.sees("% ").send("\x1b[200~> 1 1 + a b\r> 2\r  2 + c d\r\x1b[201~\r").sees("b -> 2").sees("d -> 4");
    repl.send("> 3 3 + e f\r> 4 4 + g h\r> 5 5 + i j\r").sees("f -> 6").sees("h -> 8").sees("j -> 10");
}

#[test]
fn esc_in_the_same_read_as_the_next_key_is_still_two_keys() {
    let folder = Folder::with(ADDITION);
    let mut session = Session::workbench(&folder);
    session.send("e").sees("editing").send("\x1b:goto 3\r").sees("step 3 ");
    session.send("e").sees("editing").send(&format!("\x1b{RIGHT}")).sees("step 4 ");
    session.send("e").sees("editing").send("\x1b\x1b[<35;9;4M:goto 7\r").sees("step 7 ");
    assert_eq!(session.send("e").sees("editing").send("\x1b\x11").status(), 0);
    assert_eq!(folder.read("p.ale"), ADDITION);
}

#[test]
fn a_stop_from_outside_or_under_a_script_gives_the_shell_back() {
    for from_outside in [false, true] {
        let folder = Folder::with(ADDITION);
        folder.write("launch", format!("echo $$ > pid; exec '{BINARY}' p.ale"));
        folder.write("wrapper", "sh launch; echo ended");
        let script = "set -m; sh wrapper; echo stopped; read line; fg";
        let mut session = Session::start(command(&folder, "sh", &["-c", script]));
        session.sees("step 0");
        if from_outside {
            kill(Pid::from_raw(folder.read("pid").trim().parse().unwrap()), Signal::SIGTSTP).unwrap();
        } else {
            session.send("\x1a");
        }
        session.sees("stopped").assert_restored();
        assert_eq!(session.send("\r").sees("step 0").send(RIGHT).sees("step 1").send("q").sees("ended").status(), 0);
    }
}

#[test]
fn with_no_shell_to_go_to_ctrl_z_leaves_the_workbench_running() {
    let folder = Folder::with(ADDITION);
    let mut session = Session::workbench(&folder);
    session.send("\x1a");
    eventually(|| "a second start".into(), || session.written().matches("\x1b[?1049h").count() > 1);
    session.send(RIGHT).sees("step 1");
}

#[test]
fn a_key_that_needs_the_keyboard_protocol_works_where_the_terminal_has_it() {
    let folder = Folder::with(ADDITION);
    folder.write("home/.config/aleph-tui/settings.toml", "[keys]\nsave = \"ctrl-enter\"\n");
    let start = |answer: &str| {
        let mut session = Session::start(command(&folder, BINARY, &["p.ale"]));
        eventually(|| "the question".into(), || session.written().contains("\x1b[?u"));
        session.send(answer).sees("step 0");
        session
    };
    start("\x1b[?62c").sees("Ctrl+Enter").send("\x13").sees("saved p.ale");
    let mut session = start("\x1b[?0u\x1b[?62c");
    assert_eq!(session.send("\x1b[13;5u").sees("saved p.ale").send("q").status(), 0);
    session.assert_restored();
    assert!(session.written().contains("\x1b[>1u") && session.written().contains("\x1b[<1u"));
}

#[test]
fn a_name_that_is_no_file_is_offered_its_example_or_its_extension() {
    let folder = Folder::with(ADDITION);
    for (name, offer, opened) in [("square", "example “square”", "square.ale"), ("p", "Open p.ale", "step 0 of 18")]
    {
        let mut session = Session::start(command(&folder, BINARY, &[name]));
        assert_eq!(session.sees(offer).send("o").sees(opened).send("q").status(), 0);
    }
}
