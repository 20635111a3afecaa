//! Rewrites a second in each direction, beside the original interpreter's stated figures and Maude's measured one.

use std::process::{Command, Stdio};

use aleph_tui::{Program, Status};

use crate::support::{BINARY, project};
use crate::timed;

/// Each workload with `N` for its size; that size, scaled up; and the original interpreter's rewrites a second.
const WORKLOADS: [(&str, u64, f64); 5] = [
    ("> 0 `Plus N` n", 30_000_000, 300_001.0 / 4.1),
    ("> N `Times 3` n", 5_000_000, 200_001.0 / 2.8),
    ("> N 1 + a b", 10_000_000, 100_001.0 / 2.1),
    ("> N `Binary` bits", 5_000_000, 149_995.0 / 2.3),
    ("> `Churn N` size", 1_000_000, 130_012.0 / 4.2),
];

/// Prints and gives the rewrites a second forwards, from the best of seven runs there and back. Leaps are
/// off, so every rewrite is really done.
pub fn measure(program: &Program, query: &str) -> f64 {
    let mut forwards = f64::MAX;
    let mut backwards = f64::MAX;
    let mut rewrites = 0.0;
    for _ in 0..7 {
        let mut run = program.start(query).unwrap().without_leaps();
        forwards = forwards.min(timed(|| assert_eq!(run.forward(u64::MAX), Status::Halted, "{query}")));
        rewrites = run.rewrites() as f64;
        backwards = backwards.min(timed(|| run.backward(u64::MAX)));
    }
    let name: String = query.chars().take(40).collect();
    let millions = rewrites / 1e6;
    println!(
        "{name:<42}{millions:>6.1} M rewrites{:>7.1} M/s   backwards takes {:.2} times as long",
        millions / forwards,
        backwards / forwards
    );
    rewrites / forwards
}

/// What a whole process takes.
struct Footprint {
    seconds: f64,
    megabytes: f64,
}

/// That of running a query there and back, if GNU time is here.
fn footprint(query: &str) -> Option<Footprint> {
    let mut command = Command::new("time");
    command
        .args(["-f", "%e %M", BINARY, "run", "--round-trip", "--no-leaps", "-q", query])
        .arg(project("benches/work.ale"))
        .stdout(Stdio::null());
    let report = String::from_utf8(command.output().ok()?.stderr).ok()?;
    let (seconds, kilobytes) = report.trim().split_once(' ')?;
    Some(Footprint { seconds: seconds.parse().ok()?, megabytes: kilobytes.parse::<f64>().ok()? / 1024.0 })
}

fn maude() -> Option<f64> {
    let output = Command::new("maude")
        .arg("-no-banner")
        .arg(project("benches/work.maude"))
        .stdin(Stdio::null())
        .output()
        .ok()?;
    String::from_utf8_lossy(&output.stdout).split(" rewrites/second").next()?.rsplit('(').next()?.parse().ok()
}

pub fn main() {
    let program = Program::load(project("benches/work.ale")).unwrap();
    let sized = |query: &str, size: u64| query.replace('N', &size.to_string());
    let rates = WORKLOADS.map(|(query, size, _)| measure(&program, &sized(query, size)));
    let gains: Vec<f64> = rates.iter().zip(WORKLOADS).map(|(rate, (.., baseline))| rate / baseline).collect();
    println!(
        "times the original interpreter: {gains:.0?}, geometric mean {:.0}",
        gains.iter().product::<f64>().powf(0.2)
    );
    match (0..7).filter_map(|_| maude()).reduce(f64::max) {
        Some(rate) => println!("Maude on Binary: {:.1} M/s; ours is {:.2} times that", rate / 1e6, rates[3] / rate),
        None => println!("Maude is not installed, so it is skipped; `apt-get install maude` brings it"),
    }
    for (query, size, _) in WORKLOADS {
        match footprint(&sized(query, size / 10)).zip(footprint(&sized(query, size))) {
            Some((small, large)) => println!(
                "{query:<20} there and back at N = {size}: {:.2} s, {:.0} MB; at a tenth: {:.2} s, {:.0} MB",
                large.seconds, large.megabytes, small.seconds, small.megabytes
            ),
            None => return println!("GNU time is not installed, so memory is not measured"),
        }
    }
}
