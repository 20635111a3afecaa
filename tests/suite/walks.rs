//! `walk`, with its sweeps, shards and checkpoints.

use std::process::{Command, Stdio};

use crate::session::eventually;
use crate::support::{BINARY, Folder, Output};

const SWEEP: &str = "walk sweep --bias 0.3,0.5 --width 2 --distance 1..4 --method simulate --steps 2e5 --seed 5";

fn run(folder: &Folder, line: &str) -> Output {
    folder.run(&line.split(' ').collect::<Vec<_>>())
}

#[test]
fn a_walk_is_solved_or_simulated_and_flags_that_do_not_apply_are_ignored() {
    let folder = Folder::with("");
    let exact =
        run(&folder, "walk --geometry recessive --dim 2 --bias 1 --width 0 --distance 4 --start diagonal --json")
            .json();
    assert!((exact["mfpt"].as_f64().unwrap() - 10.1875).abs() < 1e-6);
    assert_eq!(run(&folder, "walk --bias 0.1 --width 2 --start 1,4 --json").json()["distance"], 4);
    let walk = "walk --bias 0.1 --width 5 --distance 1 --start reflective --method simulate --steps 4000000 --json";
    let simulated = |threads| run(&folder, &format!("{walk} --threads {threads}")).json();
    let [mfpt, stderr, steps] = ["mfpt", "stderr", "walker_steps"].map(|field| simulated(1)[field].as_f64().unwrap());
    assert!((mfpt - 21.0).abs() < 4.0 * stderr && (3.99e6..=4e6).contains(&steps) && simulated(1) == simulated(3));
}

#[test]
fn what_is_out_of_range_gets_status_2_and_the_range() {
    let cases = [
        ("--bias 0 --distance 1", "(0, 1]"),
        ("--bias -0.5 --distance 1", "(0, 1]"),
        ("--bias NaN --distance 1", "(0, 1]"),
        ("--bias 0.1 --distance 1 --width 0", "from 1 to"),
        ("--bias 0.1 --distance 1 --dim 5", "from 1 to 4"),
        ("--bias 0.001 --distance 100000 --dim 4 --width 5", "a distance from 1 to"),
        ("--bias 1e-7 --distance 1 --geometry recessive", "a bias from"),
        ("--bias 0.1 --distance 2 --start 1,2", "add up to"),
        ("--bias 0.1 --width 4 --start 1,2", "add up to the width"),
        ("--bias 0.1 --distance 2 -o figure.png", "the forms are"),
        ("--bias 0.01 --distance 1 --method simulate --steps 1000", "burn-in alone"),
    ];
    for (flags, message) in cases {
        let output = run(&Folder::with(""), &format!("walk {flags}"));
        assert!(output.status == 2 && output.err.contains(message), "{flags}: {output:?}");
    }
}

#[test]
fn merged_shards_equal_the_whole_sweep_and_wrong_shards_are_refused() {
    let folder = Folder::with("");
    for shard in 0..3 {
        let mut task = Command::new(BINARY);
        task.args(SWEEP.split(' ')).args(["-o", &format!("{shard}.json")]).current_dir(folder.path(""));
        let array = [("ID", 10 + 2 * shard), ("MIN", 10), ("STEP", 2), ("COUNT", 3)];
        task.envs(array.map(|(name, value)| (format!("SLURM_ARRAY_TASK_{name}"), value.to_string())));
        assert!(task.status().unwrap().success());
    }
    let inferred = folder.read("1.json").replace(r#""tasks":{"first":10,"step":2},"#, "");
    assert_eq!(run(&folder, &format!("{SWEEP} --shard 1/3")).out, inferred);
    for (form, start) in [("--json", "[{"), ("--csv", "geometry,dim,bias"), ("--svg", "<svg")] {
        let whole = run(&folder, &format!("{SWEEP} {form}")).out;
        assert!(
            whole.starts_with(start) && whole == run(&folder, &format!("walk merge 2.json 0.json 1.json {form}")).out,
            "{whole}"
        );
    }
    run(&folder, &format!("{SWEEP}1 --shard 2/3 -o other.json"));
    folder.write("text.txt", "words");
    for (files, message) in [
        ("0.json 2.json", "array task 12 (--shard 1/3) is missing"),
        ("0.json 1.json 1.json 2.json", "repeated"),
        ("0.json 1.json other.json", "different sweeps"),
        ("text.txt", "not a checkpoint"),
    ] {
        let output = run(&folder, &format!("walk merge {files}"));
        assert!(output.status == 2 && output.err.contains(message), "{output:?}");
    }
}

#[test]
fn a_simulation_that_is_stopped_or_killed_resumes_to_the_same_result() {
    let folder = Folder::with("");
    let line = "walk --bias 0.02 --width 3 --distance 5 --method simulate --steps 4e8 --threads 1 --json";
    let whole = run(&folder, line).json();
    let resumable = format!("{line} --checkpoint c.json --checkpoint-every 0");
    for signal in ["TERM", "KILL", "INT"] {
        let before = std::fs::read(folder.path("c.json")).ok();
        let mut child = Command::new(BINARY)
            .args(resumable.split(' '))
            .current_dir(folder.path(""))
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        eventually(
            || "a checkpoint".into(),
            || std::fs::read(folder.path("c.json")).ok() != before || child.try_wait().unwrap().is_some(),
        );
        Command::new("sh").args(["-c", &format!("kill -{signal} {}", child.id())]).status().unwrap();
        child.wait().unwrap();
    }
    assert_eq!(run(&folder, &resumable).json(), whole);
    let other = run(&folder, &format!("{resumable} --seed 1"));
    assert!(other.status == 2 && other.err.contains("other parameters"), "{other:?}");
}

#[test]
fn each_refusal_names_its_cause_and_its_limit() {
    let cases = [
        ("--distance 1..100001", "has 100001 values, and the limit for a range is 100000"),
        ("--distance 1..9:200000log", "has 200000 values, and the limit for a range is 100000"),
        ("--distance 1..9:many", "N is a whole number above 0"),
        ("--distance 1..99999,1..99999,1..99999", "more than the limit of 200000 values"),
        ("--distance 1..1000 --width 1..101", "has 101000 walks, and the limit is 100000"),
        ("--distance 1000001", "1000001 is out of range"),
        ("--distance 1.5", "1.5 is not whole"),
        ("--start 1,2,3,4,5", "has 5 coordinates, and the limit is 4"),
        ("--start 3000000,1", "must be from 0 to 2000000"),
        ("--width 1000 --distance 9000", "states, and the limit is 1e6"),
        ("--distance 1 --method simulate --steps 3201", "at least 3216"),
        ("--distance 1 --method simulate --steps 1e6..1e7", "takes one value"),
    ];
    let with_bias = cases.map(|(flags, message)| (format!("--bias 0.5 {flags}"), message));
    let others = [
        ("--bias 1.00001 --distance 1", "1.00001 is out of range"),
        ("--bias 0.1..0.5 --distance 1", "does not say how many values"),
        ("--bias 1e-10 --distance 1 --geometry recessive", "a bias from 1e-4"),
    ];
    for (flags, message) in with_bias.into_iter().chain(others.map(|(flags, message)| (flags.into(), message))) {
        let output = run(&Folder::with(""), &format!("walk sweep {flags}"));
        assert!(output.status == 2 && output.err.contains(message), "{flags}: {output:?}");
    }
}

#[test]
fn the_legend_says_what_a_sweep_cannot_draw() {
    let figure = |flags: &str| run(&Folder::with(""), &format!("walk sweep --svg {flags}")).out;
    let zero = figure("--bias 0.1 --dim 1,2 --distance 1..1000:4log");
    assert!(
        zero.contains(">Not drawn: dim 1 (is 0).<") && zero.contains(">dim 2<") && !zero.contains(">dim 1<"),
        "{zero}"
    );
    assert!(figure("--bias 0.1 --dim 1..3 --distance 1").contains("penalty (0 at 1 point)"));
    assert!(
        figure("--bias 0.9 --dim 4 --distance 1,20 --method simulate --steps 15824").contains("unknown at 1 point")
    );
    assert!(figure("--bias 0.1 --width 1..25 --distance 1..26").contains("and 7 more, not named here"));
}

#[test]
fn close_parameters_keep_their_own_curves_and_rows() {
    let sweep = |form| run(&Folder::with(""), &format!("walk sweep --bias 0.1,0.100000001 --distance 1..3{form}")).out;
    assert!(sweep(" --svg").contains(">bias 0.1<") && sweep(" --svg").contains(">bias 0.100000001<"));
    assert_eq!(sweep("").matches(" 0.100000001 ").count(), 3);
}

/// Runs with some hundreds of megabytes of memory at most.
#[cfg(target_os = "linux")]
fn run_capped(line: &str) -> Output {
    let script = format!("ulimit -d 600000; exec \"$0\" {line}");
    Output::of(Command::new("sh").args(["-c", &script, BINARY]).output().unwrap())
}

#[test]
#[cfg(target_os = "linux")]
fn a_long_walk_and_many_threads_take_little_memory() {
    let long = run_capped("walk --bias 0.5 --width 20 --distance 1000 --json").json();
    assert!((long["mfpt"].as_f64().unwrap() / 2985.368689130698 - 1.0).abs() < 1e-10, "{long}");
    let simulation = "walk --bias 0.5 --distance 1 --method simulate --steps 1e7 --json --threads";
    assert_eq!(run_capped(&format!("{simulation} 1024")).json(), run_capped(&format!("{simulation} 1")).json());
}
