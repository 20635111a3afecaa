//! Sweeps on a cluster: job arrays, signals, and the files that they leave.

use std::process::{Command, Stdio};

use serde_json::{Value, json};

use crate::session::eventually;
use crate::support::{BINARY, Folder, Output, project};

const SWEEP: &str = "walk sweep --bias 0.1 --width 2 --distance 1..4";
const ENDLESS: &str = "walk --bias 0.1 --distance 1 --method simulate --steps 1e15 --threads 1";

/// One task of a job array that counts in ones.
#[derive(Clone, Copy)]
struct Task {
    id: u32,
    first: u32,
    count: u32,
}

impl Task {
    fn variables(self) -> [(String, String); 3] {
        let values = [("ID", self.id), ("MIN", self.first), ("COUNT", self.count)];
        values.map(|(name, value)| (format!("SLURM_ARRAY_TASK_{name}"), value.to_string()))
    }

    fn run(self, folder: &Folder, line: &str) -> Output {
        Output::of(command(folder, line).envs(self.variables()).output().unwrap())
    }
}

/// What `sbatch --array=3` makes.
const REDONE: Task = Task { id: 3, first: 3, count: 1 };

fn command(folder: &Folder, line: &str) -> Command {
    let mut command = Command::new(BINARY);
    command.args(line.split(' ')).current_dir(folder.path(""));
    command
}

fn run(folder: &Folder, line: &str) -> Output {
    Output::of(command(folder, line).output().unwrap())
}

#[track_caller]
fn assert_refused(output: Output, message: &str) {
    assert!(output.status == 2 && output.err.contains(message), "no `{message}` in {output:?}");
}

#[test]
fn the_example_script_redoes_one_task_alone() {
    let folder = Folder::with("");
    // The script as it stands, but with a sweep that takes no time.
    let script = std::fs::read_to_string(project("examples/sweep.sbatch")).unwrap();
    let script = script.replace("exec aleph-tui", "exec \"$PROGRAM\"").replace("--bias 0.01", "--bias 0.9");
    folder.write("sweep.sbatch", script.replace("1..1000:16log", "1..3"));
    let mut shell = Command::new("bash");
    shell.arg("sweep.sbatch").current_dir(folder.path("")).env("PROGRAM", BINARY).env("SLURM_CPUS_PER_TASK", "1");
    assert!(shell.envs(REDONE.variables()).status().unwrap().success());
    assert_eq!(serde_json::from_str::<Value>(&folder.read("shard-3.json")).unwrap()["shard"], json!([3, 8]));
}

#[test]
fn an_inferred_shard_is_announced_and_gives_way_to_its_checkpoint() {
    let (folder, line) = (Folder::with(""), format!("{SWEEP} --checkpoint c.json"));
    let first = Task { id: 3, first: 1, count: 4 }.run(&folder, &line);
    assert!(first.err.contains("array task 3 does shard 2/4"), "{first:?}");
    for task in [REDONE, Task { id: 3, first: 0, count: 2 }] {
        let again = task.run(&folder, &line);
        assert!(again.out == first.out && again.err.contains("shard 2/4, which its checkpoint is for"), "{again:?}");
    }
    assert!(REDONE.run(&folder, SWEEP).err.contains("That is the whole sweep"));
    assert_refused(run(&folder, &format!("{line} --shard 1/4")), "it is for shard 2/4, and this is shard 1/4");
}

#[test]
fn merge_names_missing_shards_as_the_user_numbered_them() {
    let folder = Folder::with("");
    for id in 1..=4 {
        Task { id, first: 1, count: 4 }.run(&folder, &format!("{SWEEP} -o task-{id}.json"));
        run(&folder, &format!("{SWEEP} --shard {id}/4 -o {id}.json"));
    }
    REDONE.run(&folder, &format!("{SWEEP} -o whole.json"));
    let cases = [
        ("task-1.json task-2.json task-4.json", "array task 3 (--shard 2/4) is missing"),
        ("task-2.json task-3.json", "array task 1 (--shard 0/4), array task 4 (--shard 3/4) are missing"),
        ("task-2.json task-2.json", "array task 2 (--shard 1/4) is repeated"),
        ("1.json 2.json 4.json", "shard 3/4 is missing"),
        ("1.json 2.json 3.json", "4/4) is missing"),
        ("task-1.json whole.json", "needs --shard I/4"),
    ];
    for (files, message) in cases {
        assert_refused(run(&folder, &format!("walk merge {files}")), message);
    }
    let merged = run(&folder, "walk merge task-1.json task-2.json 2.json task-4.json --json");
    assert_eq!(merged.json(), run(&folder, &format!("{SWEEP} --json")).json());
}

#[test]
fn a_table_or_figure_is_never_a_shard() {
    let (folder, task) = (Folder::with(""), Task { id: 1, first: 0, count: 4 });
    for (flags, form) in [("--csv -o mine", "--csv"), ("-o mine.csv", "--csv"), ("-o mine.svg", "--svg")] {
        task.run(&folder, &format!("{SWEEP} {flags}"));
        assert_eq!(folder.read(flags.rsplit(' ').next().unwrap()), run(&folder, &format!("{SWEEP} {form}")).out);
        assert_refused(run(&folder, &format!("{SWEEP} {flags} --shard 1/4")), "a shard is JSON");
    }
}

#[test]
fn each_signal_that_asks_for_a_stop_leaves_a_checkpoint() {
    let signals =
        [("INT", 2), ("TERM", 15), ("USR1", signal_hook::consts::SIGUSR1), ("USR2", signal_hook::consts::SIGUSR2)];
    for (name, number) in signals {
        let folder = Folder::with("");
        let mut job = command(&folder, &format!("{ENDLESS} --checkpoint c.json"));
        let child = job.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        eventually(|| "a checkpoint".into(), || folder.path("c.json").exists());
        let first = folder.read("c.json");
        Command::new("sh").args(["-c", &format!("kill -{name} {}", child.id())]).status().unwrap();
        let output = Output::of(child.wait_with_output().unwrap());
        assert!(output.status == 128 + number && output.err.contains("resumes from c.json"), "{name}: {output:?}");
        assert_ne!(folder.read("c.json"), first, "{name}");
    }
}

#[test]
fn what_would_fail_later_is_refused_before_the_work() {
    let folder = Folder::with("");
    assert_refused(run(&folder, &format!("{ENDLESS} --checkpoint nowhere/c.json")), "cannot write nowhere/c.json");
    assert_refused(
        run(&folder, "walk sweep --bias 0.5 --width 1000 --distance 1,9000 --checkpoint c.json"),
        "too large",
    );
    let simulations = "walk sweep --bias 0.5,1e-7 --distance 1 --method simulate --checkpoint c.json";
    assert_refused(run(&folder, simulations), "raise the bias");
    assert!(!folder.path("c.json").exists());
}

/// A text as editors and other systems save it.
fn encodings(text: &str) -> [Vec<u8>; 5] {
    let utf16 = |bytes: fn(u16) -> [u8; 2]| format!("\u{feff}{text}").encode_utf16().flat_map(bytes).collect();
    let with_crlf = text.replace(',', ",\r\n");
    [text.into(), format!("\u{feff}{text}").into(), with_crlf.into(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)]
}

#[test]
fn shards_of_format_version_1_merge_in_any_encoding() {
    for bytes in encodings(include_str!("../formats/shard-1-second.json")) {
        let folder = Folder::with("");
        folder.write("0.json", include_str!("../formats/shard-1-first.json"));
        folder.write("1.json", bytes);
        let rows = run(&folder, "walk merge 1.json 0.json --json").json();
        let times: Vec<&Value> = rows.as_array().unwrap().iter().map(|row| &row["mfpt"]).collect();
        assert_eq!(times, [40.4810433601988, 72.60282068540606, 100.39889379007724, 125.52994923669435]);
    }
}

#[test]
fn the_empty_file_that_a_failed_task_leaves_is_called_so() {
    let folder = Folder::with("");
    folder.write("0.json", include_str!("../formats/shard-1-first.json"));
    folder.write("1.json", "");
    assert_refused(run(&folder, "walk merge 0.json 1.json"), "cannot use 1.json: it is empty");
}

const SAVED_WALK: &str = "walk --bias 0.1 --width 2 --distance 4 --method simulate --steps 153600 --json";
const CHECKPOINT: &str = include_str!("../formats/checkpoint-1.json");

fn resume(checkpoint: impl AsRef<[u8]>) -> Output {
    let folder = Folder::with("");
    folder.write("c.json", checkpoint);
    run(&folder, &format!("{SAVED_WALK} --checkpoint c.json"))
}

#[test]
fn a_checkpoint_of_format_version_1_resumes_in_any_encoding() {
    let whole = run(&Folder::with(""), SAVED_WALK).json();
    for bytes in encodings(CHECKPOINT) {
        assert_eq!(resume(bytes).json(), whole);
    }
    // Starting afresh would give that result too, but would not notice this.
    let raised = resume(CHECKPOINT.replace("\"counts\":[0,", "\"counts\":[90,")).json();
    assert!(raised["mfpt"].as_f64().unwrap() < whole["mfpt"].as_f64().unwrap());
}

#[test]
fn a_damaged_checkpoint_is_refused() {
    let changes = [
        ("\"dim\":2", "\"dim\":9"),
        ("\"shard\":[0,1]", "\"shard\":[0,0]"),
        ("\"coordinates\":[[5,", "\"coordinates\":[[2147483647,"),
        ("\"counts\":[0,0,", "\"counts\":[18446744073709551615,1,"),
        ("\"start\":\"uniform\"", "\"start\":{\"point\":[2147483647,1,0,0]}"),
    ];
    for (sound, damaged) in changes {
        assert_refused(resume(CHECKPOINT.replace(sound, damaged)), "it is damaged");
    }
}
