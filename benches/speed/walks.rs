//! The walk solver on the reference tables, and the simulator beside a plain loop. Times are of whole processes.

use crate::support::{Folder, project};
use crate::{best, report};

/// One walker in a plain loop with PCG-XSH-RR, at d = 2, b = 0.01, w = 5, s = 10. Gives its absorptions.
fn baseline(steps: u64) -> u64 {
    let mut state = 0x853c_49e6_748f_ea9bu64;
    let mut point = [7i32; 2];
    let mut absorbed = 0;
    let falls = (0.505 * 2f64.powi(31)) as u32;
    for _ in 0..steps {
        let draw = ((((state >> 18) ^ state) >> 27) as u32).rotate_right((state >> 59) as u32);
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        let axis = (draw >> 31) as usize;
        point[axis] = (point[axis] + if draw & 0x7fff_ffff < falls { -1 } else { 1 }).max(0);
        if point[0] + point[1] < 5 {
            let first = (draw % 15) as i32;
            point = [first, 14 - first];
            absorbed += 1;
        }
    }
    absorbed
}

/// The command that solves the walk of a reference table's row.
fn command_for(row: &str) -> String {
    let names = ["geometry", "dim", "bias", "width", "distance", "start"];
    let flags: String = names.iter().zip(row.split(',')).map(|(name, value)| format!(" --{name} {value}")).collect();
    format!("walk{flags}")
}

pub fn main() {
    let folder = Folder::with("");
    let time = |line: &str| best(|| assert_eq!(folder.run(&line.split(' ').collect::<Vec<_>>()).status, 0));
    let table = std::fs::read_to_string(project("tests/reference/mfpt.csv")).unwrap();
    for geometry in ["simplex", "recessive"] {
        let rows = table.lines().filter(|row| row.starts_with(geometry));
        let slowest = rows.map(|row| time(&command_for(row))).fold(0.0, f64::max);
        report(&format!("the slowest {geometry} row of the reference table"), slowest);
    }
    let table = std::fs::read_to_string(project("tests/reference/passage.csv")).unwrap();
    for geometry in ["simplex", "recessive"] {
        let rows = table.lines().filter(|row| row.starts_with(geometry));
        let slowest = rows.map(|row| time(&(command_for(row) + " --spread"))).fold(0.0, f64::max);
        report(&format!("--spread on the slowest {geometry} row of the table of passages"), slowest);
    }
    let plain = best(|| baseline(std::hint::black_box(200_000_000))) / 2e8;
    let [one, two] = [1, 2].map(|threads| {
        time(&format!("walk --bias 0.01 --width 5 --distance 10 --method simulate --steps 4e9 --threads {threads}"))
            / 4e9
    });
    println!(
        "a step takes {:.2} ns in a plain loop, and {:.3} ns on one thread: {:.1} times as fast",
        plain * 1e9,
        one * 1e9,
        plain / one
    );
    println!("two threads are {:.2} times as fast as one", one / two);
}
