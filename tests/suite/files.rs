//! How files are written and decoded, through the real binary.

use std::fs::{self, Permissions};
use std::io::Write;
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use nix::unistd::geteuid;

use crate::session::{Session, command, eventually};
use crate::support::{ADDITION, BINARY, Folder, Output};

const WALK: &str = "walk --bias 0.1 --distance 1";

/// The user and group that tests of permissions run as, when the tests themselves run as root.
const NOBODY: u32 = 65534;

/// A folder in which the binary runs without privileges, since nothing refuses root.
struct Unprivileged {
    folder: Folder,
    /// The binary, in a place that any user can reach.
    binary: PathBuf,
}

impl Unprivileged {
    fn new() -> Unprivileged {
        let folder = Folder::with(ADDITION);
        fs::create_dir(folder.path("home")).unwrap();
        if !geteuid().is_root() {
            return Unprivileged { folder, binary: BINARY.into() };
        }
        let binary = folder.path("aleph-tui");
        if fs::hard_link(BINARY, &binary).is_err() {
            // A file that this process had open for writing could be busy when a child came to run it.
            assert!(Command::new("cp").arg(BINARY).arg(&binary).status().unwrap().success());
        }
        for name in ["", "home", "p.ale"] {
            chown(folder.path(name), Some(NOBODY), Some(NOBODY)).unwrap();
        }
        Unprivileged { folder, binary }
    }

    /// The same, if the tests can give files to another user.
    fn beside_another_user() -> Option<Unprivileged> {
        if !geteuid().is_root() {
            eprintln!("skipped: only root can give a file to another user");
            return None;
        }
        Some(Unprivileged::new())
    }

    fn run(&self, line: &str) -> Output {
        let mut command = Command::new(&self.binary);
        command.args(line.split(' ')).current_dir(self.folder.path("")).env_clear();
        command.env("HOME", self.folder.path("home"));
        if geteuid().is_root() {
            command.uid(NOBODY).gid(NOBODY);
        }
        Output::of(command.output().unwrap())
    }

    /// Types a space into `p.ale` in the workbench, and saves.
    fn edit_and_save(&self) -> Session {
        let binary = self.binary.to_str().unwrap();
        let as_nobody = ["--reuid=65534", "--regid=65534", "--clear-groups", binary, "p.ale"];
        let mut session = Session::start(match geteuid().is_root() {
            true => command(&self.folder, "setpriv", &as_nobody),
            false => command(&self.folder, binary, &["p.ale"]),
        });
        session.sees("step 0 of").send("e ").sees("unsaved").send("\x13");
        session
    }
}

fn set_mode(path: &Path, mode: u32) {
    fs::set_permissions(path, Permissions::from_mode(mode)).unwrap();
}

/// Runs a line of the shell, in which `$0` is the binary.
fn shell(folder: &Folder, line: &str) -> Output {
    let mut command = Command::new("sh");
    command.args(["-c", line, BINARY]).current_dir(folder.path("")).env("HOME", folder.path("home"));
    Output::of(command.output().unwrap())
}

#[test]
fn saving_a_shared_file_leaves_it_with_its_owner() {
    let Some(user) = Unprivileged::beside_another_user() else { return };
    let path = user.folder.path("p.ale");
    chown(&path, Some(1234), Some(NOBODY)).unwrap();
    set_mode(&path, 0o664);
    user.edit_and_save().sees("saved p.ale");
    assert_ne!(user.folder.read("p.ale"), ADDITION);
    let metadata = path.metadata().unwrap();
    assert_eq!([metadata.uid(), metadata.gid(), metadata.mode() & 0o777], [1234, NOBODY, 0o664]);
    assert_eq!(user.folder.path("home/.local/state/aleph-tui/backups").read_dir().unwrap().count(), 0);
}

#[test]
fn a_file_that_we_may_not_write_is_not_replaced_even_in_our_own_folder() {
    let Some(user) = Unprivileged::beside_another_user() else { return };
    chown(user.folder.path("p.ale"), Some(1234), Some(1234)).unwrap();
    user.edit_and_save().sees("cannot save p.ale: permission denied");
    assert!(user.run(&format!("{WALK} -o p.ale")).err.contains("cannot write p.ale: permission denied"));
    assert_eq!(user.folder.read("p.ale"), ADDITION);
}

#[test]
fn our_own_file_is_saved_in_a_read_only_folder_even_if_it_is_marked_read_only() {
    let user = Unprivileged::new();
    set_mode(&user.folder.path(""), 0o555);
    user.edit_and_save().sees("saved p.ale");
    set_mode(&user.folder.path("p.ale"), 0o444);
    user.edit_and_save().sees("marked read-only").send("o").sees("saved p.ale");
    set_mode(&user.folder.path(""), 0o755);
    assert_eq!(user.folder.read("p.ale").len(), ADDITION.len() + 2);
    assert_eq!(user.folder.path("p.ale").metadata().unwrap().mode() & 0o777, 0o444);
}

#[test]
fn writing_a_file_keeps_its_extended_attributes_and_other_names() {
    let folder = Folder::with("");
    folder.write("linked.txt", "old");
    fs::hard_link(folder.path("linked.txt"), folder.path("other")).unwrap();
    assert_eq!(shell(&folder, &format!("$0 {WALK} -o linked.txt")).status, 0);
    assert!(folder.read("other").starts_with("mean first-passage time"));

    if xattr::set(folder.path("p.ale"), "user.note", b"mine").is_err() {
        return eprintln!("skipped: this file system has no extended attributes");
    }
    assert_eq!(shell(&folder, &format!("$0 {WALK} -o p.ale")).status, 0);
    assert_eq!(folder.read("p.ale"), folder.read("other"));
    assert_eq!(xattr::get(folder.path("p.ale"), "user.note").unwrap().unwrap(), b"mine");
}

#[test]
fn descriptors_and_pipes_are_written_to_and_never_replaced() {
    let folder = Folder::with("");
    let result = shell(&folder, &format!("$0 {WALK}")).out;
    assert!(result.starts_with("mean first-passage time"));
    let lines = [
        format!("echo start > log; ($0 {WALK} -o /dev/stdout; echo end) >> log"),
        format!("(echo start; $0 {WALK} -o /dev/stdout; echo end) > log"),
        format!("(echo start >&2; $0 {WALK} -o /dev/stderr; echo end >&2) 2> log"),
        format!("ln -s /dev/fd/3 link; (echo start >&3; $0 {WALK} -o link; echo end >&3) 3> log"),
        format!("mkfifo pipe; $0 {WALK} -o pipe & (echo start; cat pipe; echo end) > log"),
    ];
    for line in lines {
        assert_eq!(shell(&folder, &line).status, 0);
        assert_eq!(folder.read("log"), format!("start\n{result}end\n"), "{line}");
    }
    assert!(shell(&folder, &format!("$0 {WALK} -o /dev/stdin < log")).err.contains("not open for writing"));
}

#[test]
fn an_output_that_cannot_be_written_is_refused_before_the_work() {
    let user = Unprivileged::new();
    user.folder.write("soup.ale", "| A = | B;\n--soup | A\n");
    fs::create_dir(user.folder.path("ro")).unwrap();
    set_mode(&user.folder.path("ro"), 0o555);
    let endless = [&format!("{WALK} --method simulate --steps 1e17"), "soup soup.ale --events 100000000000000"];
    let outputs = [
        ("ro/x.json", "permission denied"),
        ("gone/x.json", "its folder does not exist"),
        ("ro", "it is a folder"),
        ("new/", "it is a folder"),
    ];
    for work in endless {
        for (path, cause) in outputs {
            let output = user.run(&format!("{work} -o {path}"));
            assert_eq!(output.err, format!("error: cannot write {path}: {cause}\n"));
            assert_eq!(output.status, 2);
        }
    }
}

#[test]
fn a_checkpoint_that_cannot_be_written_is_refused_before_the_work() {
    let user = Unprivileged::new();
    fs::create_dir(user.folder.path("ro")).unwrap();
    set_mode(&user.folder.path("ro"), 0o555);
    // The work would fail too, in other words, so these can come only from before it.
    let output = user.run("walk --bias 1e-7 --distance 1 --method simulate --checkpoint ro/c.json");
    assert_eq!(output.err, "error: cannot write ro/c.json: permission denied\n");

    user.folder.write("c.json", include_str!("../formats/checkpoint-1.json"));
    set_mode(&user.folder.path("c.json"), 0o444);
    let output =
        user.run("walk --bias 0.1 --width 2 --distance 4 --method simulate --steps 153600 --checkpoint c.json");
    assert_eq!(output.err, "error: cannot write c.json: permission denied\n");
    assert_eq!(output.status, 2);
}

#[cfg(target_os = "linux")]
#[test]
fn a_result_that_cannot_be_written_after_all_goes_to_standard_output() {
    let folder = Folder::with("");
    let output = shell(&folder, &format!("$0 {WALK} -o /dev/full"));
    assert_eq!(output.out, shell(&folder, &format!("$0 {WALK}")).out);
    assert!(output.err.contains("no space left on device; the result went to standard output"));
    assert_eq!(output.status, 2);
}

#[test]
fn a_working_folder_that_is_removed_and_made_again_still_reloads_and_saves() {
    let folder = Folder::with("");
    folder.write("x/a.ale", ADDITION);
    let mut launch = command(&folder, BINARY, &["a.ale"]);
    launch.cwd(folder.path("x"));
    let mut session = Session::start(launch);
    session.sees("b = 7");
    fs::remove_dir_all(folder.path("x")).unwrap();
    folder.write("x/lib.ale", ADDITION);
    folder.write("x/a.ale", "import \"lib.ale\";\n--? > 5 3 + a b\n");
    session.sees("b = 8").send(":save-as b.ale\r").sees("wrote a copy");
    assert_eq!(folder.read("x/b.ale"), folder.read("x/a.ale"));
    session.send("e\x1b[1;5F-- more\x13");
    eventually(|| "the save".into(), || folder.read("x/a.ale").ends_with("-- more"));
}

fn in_each_encoding(text: &str) -> [Vec<u8>; 3] {
    let marked = format!("\u{feff}{text}");
    [
        marked.clone().into_bytes(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ]
}

#[test]
fn the_repl_decodes_a_pipe_as_source_is_decoded() {
    let folder = Folder::with(ADDITION);
    let answers = |input: &[u8]| {
        let mut command = Command::new(BINARY);
        command.args(["repl", "p.ale"]).current_dir(folder.path("")).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut child = command.spawn().unwrap();
        child.stdin.take().unwrap().write_all(input).unwrap();
        Output::of(child.wait_with_output().unwrap()).out
    };
    let queries = "> 1 2 + a é\n> é 4 + c d";
    let expected = answers(queries.as_bytes());
    assert!(expected.contains("d -> 7"));
    for ending in ["\n", "\r\n", "\r"] {
        for input in in_each_encoding(&queries.replace('\n', ending)) {
            assert_eq!(answers(&input), expected, "{input:?}");
        }
    }
}

#[test]
fn a_file_that_a_program_reads_has_no_byte_order_mark() {
    let folder = Folder::with("magic \"io.file.read\" `Read path` contents;");
    for bytes in in_each_encoding("hé") {
        folder.write("data.txt", bytes);
        let output = folder.run(&["run", "p.ale", "--json", "-q", "> `Read \"data.txt\"` text"]);
        assert_eq!(output.json()[0]["bindings"]["text"], "\"hé\"", "{output:?}");
    }
}
