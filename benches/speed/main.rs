//! Every figure in `docs/performance.md`. Name sections to run only those: `cargo bench -- machine loading`.

#![allow(clippy::unwrap_used, clippy::expect_used)]

#[allow(dead_code)]
#[path = "../../tests/suite/editor.rs"]
mod editor;
mod figures;
mod isotypes;
mod leaps;
mod library;
mod limits;
mod loading;
mod lsp;
mod machine;
mod scaling;
#[allow(dead_code)]
#[path = "../../tests/suite/session.rs"]
mod session;
mod sigma;
mod soup;
#[allow(dead_code)]
#[path = "../../tests/suite/support.rs"]
mod support;
mod walks;
mod workbench;

use std::time::Instant;

const SECTIONS: &[(&str, fn())] = &[
    ("machine", machine::main),
    ("sigma", sigma::main),
    ("library", library::main),
    ("leaps", leaps::main),
    ("loading", loading::main),
    ("isotypes", isotypes::main),
    ("memory", limits::memory),
    ("growth", limits::growth),
    ("workbench", workbench::main),
    ("lsp", lsp::main),
    ("walks", walks::main),
    ("scaling", scaling::main),
    ("figures", figures::main),
    ("soup", soup::main),
];

fn main() {
    let wanted: Vec<String> = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    for (name, section) in
        SECTIONS.iter().filter(|(name, _)| wanted.is_empty() || wanted.iter().any(|word| word == name))
    {
        println!("\n## {name}");
        section();
    }
}

/// The seconds that some work takes.
fn timed<T>(work: impl FnOnce() -> T) -> f64 {
    let began = Instant::now();
    std::hint::black_box(work());
    began.elapsed().as_secs_f64()
}

/// The least of three timings.
fn best<T>(mut work: impl FnMut() -> T) -> f64 {
    (0..3).map(|_| timed(&mut work)).fold(f64::MAX, f64::min)
}

fn report(what: &str, seconds: f64) {
    println!("{what:<66}{:>9.1} ms", seconds * 1e3);
}
