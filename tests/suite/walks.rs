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
    let simulated = |threads| {
        run(&folder, &format!("walk --bias 0.1 --width 5 --distance 1 --start reflective --method simulate --steps 4000000 --threads {threads} --json")).json()
    };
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
        assert!(
            task.envs(array.map(|(name, value)| (format!("SLURM_ARRAY_TASK_{name}"), value.to_string())))
                .status()
                .unwrap()
                .success()
        );
    }
    assert_eq!(run(&folder, &format!("{SWEEP} --shard 1/3")).out, folder.read("1.json"));
    for (form, start) in [("--json", "[{"), ("--csv", "geometry,dim,bias"), ("--svg", "<svg")] {
        let whole = run(&folder, &format!("{SWEEP} {form}")).out;
        assert!(
            whole.starts_with(start) && whole == run(&folder, &format!("walk merge 2.json 0.json 1.json {form}")).out,
            "{whole}"
        );
    }
    run(&folder, &format!("{SWEEP}1 --shard 2/3 -o other.json"));
    for (files, message) in [
        ("0.json 2.json", "1/3 is missing"),
        ("0.json 1.json 1.json 2.json", "repeated"),
        ("0.json 1.json other.json", "different sweeps"),
        ("p.ale", "not a checkpoint"),
    ] {
        let output = run(&folder, &format!("walk merge {files}"));
        assert!(output.status == 2 && output.err.contains(message), "{output:?}");
    }
}

#[test]
fn a_simulation_that_is_stopped_or_killed_resumes_to_the_same_result() {
    let (folder, line) =
        (Folder::with(""), "walk --bias 0.02 --width 3 --distance 5 --method simulate --steps 4e8 --threads 1 --json");
    let whole = run(&folder, line).out;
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
    assert_eq!(run(&folder, &resumable).out, whole);
    let other = run(&folder, &format!("{resumable} --seed 1"));
    assert!(other.status == 2 && other.err.contains("other parameters"), "{other:?}");
}

#[test]
fn a_checkpoint_of_format_version_1_resumes() {
    let (folder, line) =
        (Folder::with(""), "walk --bias 0.1 --width 2 --distance 4 --method simulate --steps 153600 --json");
    folder.write("c.json", include_str!("../formats/checkpoint-1.json"));
    assert_eq!(run(&folder, &format!("{line} --checkpoint c.json")).json(), run(&folder, line).json());
}
