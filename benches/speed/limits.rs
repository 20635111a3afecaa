//! The peak memory of a whole process against `--max-memory`, and how its time grows with its input.

use std::process::{Command, Stdio};

use crate::best;
use crate::support::{BINARY, Folder};

const MEBIBYTE: f64 = (1 << 20) as f64;

const ENDLESS_TERM: &str = "! G Z; G x = G [x];\n--? | G Z\n";

const ENDLESS_RECURSION: &str = "x `F` y: x `F` y.\n--? > 1 `F` y\n";

/// A recursion that takes most of 200 MiB, and then a list that does. Going back needs the first again.
const STACK_THEN_HEAP: &str = "Z `Down` Z;\n(S n) `Down` (S m): n `Down` m.\n\
    `List n` xs:\n  ! ~G n Z [] = ~G Z n xs.\n  ~G (S i) j xs = ~G i (S j) [A . xs];\n\
    n `Both` m xs: n `Down` m. `List m` xs.\n--? > 4500000 `Both` m xs\n";

const EXPONENTIAL_TEXT: &str = "data P a b;\nx `Grow n` y:\n  ! ~G n Z x = ~G Z n y.\n  \
    ~G (S i) j x = ~G i (S j) (P x y): `Dup x` y.\n--? > 0 `Grow 23` y\n";

/// The peak resident bytes of a command on `p.ale`, if GNU time is here.
fn peak(folder: &Folder, command: &str, limit: usize) -> Option<f64> {
    let mut time = Command::new("time");
    time.args(["-f", "%M", "-o", "peak", BINARY]).args(command.split(' '));
    time.args(["p.ale", "--max-memory", &format!("{limit}M")]).current_dir(folder.path(""));
    let status = time.stdout(Stdio::null()).stderr(Stdio::null()).status().ok()?;
    assert!(matches!(status.code(), Some(0 | 1)), "{command}: {status}");
    Some(folder.read("peak").lines().last()?.parse::<f64>().ok()? * 1024.0)
}

pub fn memory() {
    let numerals = format!("x `Id` x;\nS 4 = S A;\n--? > [{}] `Id` y", "100000 ".repeat(200));
    let string = format!("x `Id` x;\n--? > \"{}\" `Id` y", "a".repeat(8 << 20));
    let read = "magic \"io.file.read\" `Read path` contents;\n--? > `Read \"text\"` y";
    for (what, program, command, limit) in [
        ("an endless term", ENDLESS_TERM, "run", 10),
        ("an endless term", ENDLESS_TERM, "run", 200),
        ("an endless term", ENDLESS_TERM, "run", 2048),
        ("an endless term", ENDLESS_TERM, "run --json", 200),
        ("an endless term", ENDLESS_TERM, "test", 200),
        ("an endless recursion", ENDLESS_RECURSION, "run --round-trip", 600),
        ("a deep recursion, then a long list", STACK_THEN_HEAP, "test", 200),
        ("a term that prints as 50 MB", EXPONENTIAL_TEXT, "run", 10),
        ("200 numerals that unfold", &numerals, "run", 10),
        ("a string of 8 MiB", &string, "run", 10),
        ("a string of 8 MiB", &string, "run", 600),
        ("reading a file of 16 MiB", read, "run", 600),
    ] {
        let folder = Folder::with(program);
        folder.write("text", "a".repeat(if program == read { 16 << 20 } else { 0 }));
        let Some(peak) = peak(&folder, command, limit) else {
            return println!("GNU time is not installed, so memory is not measured");
        };
        let peak = peak / MEBIBYTE;
        let bound = 1.25 * limit as f64 + 64e6 / MEBIBYTE;
        let verdict = if peak <= bound { "within" } else { "OVER" };
        println!("{what:<36}{command:<17} limit {limit:>4} MiB, peak {peak:>4.0} MiB: {verdict} {bound:.0}");
    }
}

fn each(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(line).collect()
}

fn misspelt_queries(count: usize) -> String {
    each(count, |n| format!("x `Fun{n}` (S x);\n--? > 1 `Gun{n}` y\n"))
}

fn stalls_in_a_table(count: usize) -> String {
    each(count, |n| format!("A{n} B{n} `Table` C{n};\n--? > A{n} Other `Table` y\n"))
}

fn chain(count: usize) -> String {
    format!("x `Inc` (S x);\nx0 `F` x{count}:\n{}", each(count, |n| format!("  x{n} `Inc` x{}.\n", n + 1)))
}

fn split_and_join(count: usize) -> String {
    let xs = each(count, |n| format!("x{n} "));
    let ys = each(count, |n| format!("y{n} "));
    let body = each(count, |n| format!("  x{n} `G` y{n}.\n"));
    format!("x `G` x;\n[{xs}] `Split` {xs};\nt `F` u:\n  t `Split` {xs}.\n{body}  u `Split` {ys}.\n")
}

fn copies(count: usize) -> String {
    let ys = each(count, |n| format!(" y{n}"));
    let body = each(count, |n| format!("  x `Inc` y{n}.\n"));
    format!("x `Inc` (S x);\nx `F` x{ys}:\n{body}")
}

fn die(faces: usize) -> String {
    each(faces, |n| format!("--! ambiguous\n`Die` {n};\n"))
}

/// A square of patterns with this many items in all, of which each has a constant in a place of its own.
fn wide_patterns(items: usize) -> String {
    let side = items.isqrt();
    each(side, |row| format!("! F{};\n", each(side, |item| if item == row { " A" } else { " x" }.into())))
}

/// A kind of program that comes in any size.
struct Family {
    what: &'static str,
    program: fn(usize) -> String,
    command: &'static [&'static str],
    size: usize,
    /// The exit status that shows that it did its work.
    status: i32,
}

const RUN: &[&str] = &["run", "p.ale"];
const CHECK: &[&str] = &["check", "p.ale"];

/// For one huge rule, whose route is what is timed. Its isotypes would stop at their limit on calls.
const LOAD: &[&str] = &["run", "p.ale", "-q", "|"];

const FAMILIES: [Family; 7] = [
    Family { what: "misspelt queries", program: misspelt_queries, command: RUN, size: 500, status: 1 },
    Family { what: "stalls in one table", program: stalls_in_a_table, command: RUN, size: 500, status: 1 },
    Family { what: "sub-rules in a chain", program: chain, command: LOAD, size: 3000, status: 0 },
    Family {
        what: "sub-rules between a split and a join",
        program: split_and_join,
        command: LOAD,
        size: 3000,
        status: 0,
    },
    Family { what: "copies of one variable", program: copies, command: LOAD, size: 3000, status: 0 },
    Family { what: "faces of a die", program: die, command: CHECK, size: 2000, status: 0 },
    Family { what: "items of wide patterns", program: wide_patterns, command: CHECK, size: 160_000, status: 0 },
];

pub fn growth() {
    for Family { what, program, command, size, status } in FAMILIES {
        let [small, large] = [size, 10 * size].map(|size| {
            let folder = Folder::with(program(size));
            if command == CHECK {
                let codes = folder.run(&[CHECK, &["--json"]].concat()).codes();
                assert!(!codes.contains(&"limit".to_owned()), "{size} {what} reach a limit");
            }
            best(|| assert_eq!(folder.run(command).status, status, "{size} {what}"))
        });
        let small = small * 1e3;
        let large = large * 1e3;
        let what = format!("{size} {what}");
        println!("{what:<44}{small:>7.1} ms; ten times as many{large:>8.1} ms: {:.1} times as long", large / small);
    }
}
