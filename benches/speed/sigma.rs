//! Σ's steps a second in each direction, beside the original interpreter's stated rate, and its memory.

use std::process::{Command, Stdio};

use crate::support::{BINARY, project};

/// The size at which the original was timed, and its steps a second there.
const ORIGINAL_SIZE: u64 = 500;
const ORIGINAL_RATE: f64 = 262_000.0;

fn steps(size: u64) -> f64 {
    (8 * size * size + 40 * size + 33) as f64
}

/// What a whole process takes.
#[derive(Clone, Copy)]
struct Footprint {
    seconds: f64,
    megabytes: f64,
}

/// That of running `(churn size #)`, if GNU time is here. Like the original's, the time is the processor's.
fn footprint(size: u64, flags: &[&str]) -> Option<Footprint> {
    let mut command = Command::new("time");
    command.args(["-f", "%U %S %M", BINARY, "run", "-q", &format!("(churn {size} #)")]).args(flags);
    let output = command.arg(project("tests/sigma/bench/churn.sig")).stdout(Stdio::null()).output().ok()?;
    assert!(output.status.success());
    let report = String::from_utf8(output.stderr).ok()?;
    let numbers: Vec<f64> = report.split_whitespace().map(|number| number.parse().ok()).collect::<Option<_>>()?;
    Some(Footprint { seconds: numbers[0] + numbers[1], megabytes: numbers[2] / 1024.0 })
}

fn best(size: u64, flags: &[&str]) -> Option<Footprint> {
    (0..3).filter_map(|_| footprint(size, flags)).min_by(|one, other| one.seconds.total_cmp(&other.seconds))
}

pub fn main() {
    for size in [ORIGINAL_SIZE, 3 * ORIGINAL_SIZE] {
        let Some((forwards, both)) = best(size, &[]).zip(best(size, &["--round-trip"])) else {
            return println!("GNU time is not installed, so Σ is not measured");
        };
        let rate = steps(size) / forwards.seconds;
        println!(
            "churn {size:<5}{:>5.1} M steps{:>6.1} M/s, {:.0} times the original; backwards takes {:.2} times as long; \
             {:.1} MB there and back",
            steps(size) / 1e6,
            rate / 1e6,
            rate / ORIGINAL_RATE,
            both.seconds / forwards.seconds - 1.0,
            both.megabytes
        );
    }
}
