//! The standard library against plain Rust, in both directions.

use std::fmt::{Display, Write};
use std::sync::{Arc, LazyLock};

use proptest::collection::vec;
use proptest::prelude::*;

use super::{assert_generated, checked, code, seeded, start};
use crate::alethe::inspect::outcome;
use crate::alethe::machine::Executable;
use crate::alethe::machine::travel::Uses;
use crate::alethe::program::library::{ADDITIONS, MODULES};
use crate::base::Direction::Backward;
use crate::base::Status;

static LIBRARY: LazyLock<Arc<Executable>> =
    LazyLock::new(|| code("import \"std\";\n`ByKey (, a x) (, b y)` p: `< a b` p."));

/// The status of a query and its result in words. It must end well within the budget.
fn result(code: &Arc<Executable>, query: &str) -> (Status, String) {
    let mut machine = start(code, query);
    let first = machine.portrait();
    let ending = outcome::run(&mut machine, 200_000_000);
    let result = (ending.status(&machine), outcome::summary(&machine, ending));
    machine.run(Backward, machine.steps()).unwrap();
    assert!(machine.portrait() == first && result.0 != Status::Limit, "{query}");
    result
}

#[track_caller]
fn holds(relation: String) {
    for way in ['>', '<'] {
        let (status, summary) = result(&LIBRARY, &format!("{way} {relation}"));
        assert_eq!(status, Status::Halted, "{way} {relation}: {summary}");
    }
}

/// Running backwards from a right side stalls unless it is valid.
#[track_caller]
fn comes_back(relation: String, valid: bool) {
    assert_eq!(
        result(&LIBRARY, &format!("< {relation}")).0,
        if valid { Status::Halted } else { Status::Stalled },
        "{relation}"
    );
}

macro_rules! holds {
    ($($format:tt)*) => { holds(format!($($format)*)) };
}

fn list<T: Display>(items: impl IntoIterator<Item = T>) -> String {
    format!("[{}]", items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(" "))
}

fn truth(p: bool) -> &'static str {
    if p { "True" } else { "False" }
}

fn order(order: std::cmp::Ordering) -> &'static str {
    ["LT", "EQ", "GT"][(order as isize + 1) as usize]
}

fn int(n: i64) -> String {
    if n == 0 { "IntZ".into() } else { format!("(Int{} {})", if n < 0 { 'N' } else { 'P' }, n.abs() - 1) }
}

fn gcd(a: i64, b: i64) -> i64 {
    if b == 0 { a.abs() } else { gcd(b, a % b) }
}

fn fraction(p: i64, q: i64) -> String {
    format!("(Frac {} {})", int(p / gcd(p, q)), q / gcd(p, q) - 1)
}

fn bits(n: u128) -> String {
    list((0..128 - n.leading_zeros()).map(|bit| n >> bit & 1))
}

fn tape(cells: &[Option<u8>], head: usize) -> String {
    let cell = |cell: &Option<u8>| cell.map_or("Blank".into(), |x| format!("(Symb {x})"));
    let side = |cells: Vec<Option<u8>>| {
        list(cells[..cells.iter().rposition(Option::is_some).map_or(0, |last| last + 1)].iter().map(cell))
    };
    format!(
        "(Tape {} {} {})",
        side(cells[..head].iter().rev().copied().collect()),
        cell(&cells[head]),
        side(cells[head + 1..].into())
    )
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn combinators_and_gates(a: bool, b: bool, c: bool, n in 0..9u8) {
        let [x, y, z] = [a, b, c].map(truth);
        holds!("{n} `Id` {n}");
        holds!("{n} `Compose (* 3) (Inverse (Inverse (+ 2)))` {}", (n + 2) * 3);
        holds!("1 `Repeat {n} (+ 2)` {}", 1 + 2 * n);
        holds!("{n} `Bennett (QuoRem 4)` {n} {}", n % 4);
        holds!("{x} `Not` {}", truth(!a));
        holds!("{x} `CNot {y}` {}", truth(a ^ b));
        holds!("{x} `CCNot {y} {z}` {}", truth(a ^ (b && c)));
        holds!("{x} {y} `CSwap {z}` {} {}", truth(if c { b } else { a }), truth(if c { a } else { b }));
        for (name, value) in [("And", a && b), ("Or", a || b), ("Xor", a ^ b)] {
            holds!("`{name} {x} {y}` {}", truth(value));
        }
    }

    #[test]
    fn naturals(a in 0..24u64, b in 0..24u64) {
        let d = b + 1;
        holds!("{a} `+ {b}` {}", a + b);
        holds!("{a} `* {d}` {}", a * d);
        holds!("{} `QuoRem {d}` {} {}", a * 7, a * 7 / d, a * 7 % d);
        holds!("{a} ^2 {}", a * a);
        holds!("`Cmp {a} {b}` {}", order(a.cmp(&b)));
        for (name, value) in [("<", a < b), (">", a > b), ("<=", a <= b), (">=", a >= b)] {
            holds!("`{name} {a} {b}` {}", truth(value));
            comes_back(format!("`{name} {a} {b}` {}", truth(!value)), false);
        }
        holds!("`Min {a} {b}` {}", a.min(b));
        holds!("`Max {a} {b}` {}", a.max(b));
        holds!("`Eq [A {a}] [A {b}]` {}", truth(a == b));
        holds!("`Even {a}` {}", truth(a % 2 == 0));
        holds!("`Odd {a}` {}", truth(a % 2 == 1));
        holds!("{} `Fac` {}", a % 7 + 1, (1..=a % 7 + 1).product::<u64>());
        let fibonacci = |n: u64| (0..n).fold((0, 1), |(x, y), _| (y, x + y));
        holds!("{a} `Fib` {} {}", fibonacci(a).0, fibonacci(a).1);
        holds!("{a} `Triangle` {}", a * (a + 1) / 2);
        holds!("`GCD {a} {b}` {}", gcd(a as i64, b as i64));
        holds!("{a} {b} `Pair` {}", (a + b) * (a + b + 1) / 2 + b);

        comes_back(format!("`Min {a} {b}` {a}"), a <= b);
        comes_back(format!("`Max {a} {b}` {a}"), a >= b);
        comes_back(format!("x `+ {b}` {a}"), a >= b);
        comes_back(format!("x `* {b}` {a}"), b > 0 && a % b == 0);
        comes_back(format!("x `QuoRem {b}` 2 {a}"), a < b);
        comes_back(format!("x ^2 {a}"), a.isqrt().pow(2) == a);
        comes_back(format!("x `Fac` {a}"), [1, 2, 6].contains(&a));
        comes_back(format!("x `Fib` {} {}", a % 6, b % 6), (0..6).any(|n| fibonacci(n) == (a % 6, b % 6)));
        comes_back(format!("x `Triangle` {a}"), (0..8).any(|n| n * (n + 1) / 2 == a));
    }

    #[test]
    fn integers_and_fractions(a in -7..8i64, b in 1..7i64, p in -7..8i64, q in 1..7i64) {
        holds!("{} - {}", int(a), int(-a));
        holds!("{} `+ {}` {}", int(a), int(p), int(a + p));
        holds!("`Abs {}` {}", int(a), a.abs());
        holds!("(Frac {} {}) `Simplify` {} {}", int(a), b - 1, fraction(a, b), gcd(a, b));
        holds!("{} `+ {}` {}", fraction(a, b), fraction(p, q), fraction(a * q + p * b, b * q));
        if p != 0 {
            holds!("{} `* {}` {}", int(a), int(p), int(a * p));
            holds!("{} `* {}` {}", fraction(a, b), fraction(p, q), fraction(a * p, b * q));
        }
        comes_back(format!("x `* {}` {}", int(p), int(a)), p != 0 && a % p == 0);
        comes_back(format!("x `+ {}` (Frac {} {})", fraction(p, q), int(a), b - 1), gcd(a, b) == 1);
    }

    #[test]
    fn binary(a: u64, b: u64, shifts in (0..64u32, 0..64u32)) {
        let a = u128::from(a >> shifts.0 >> 1);
        let b = u128::from(b >> shifts.1);
        let d = b + 1;
        holds!("{} `BinInc` {}", bits(a), bits(a + 1));
        holds!("{} `BinAdd {}` {}", bits(a), bits(b), bits(a + b));
        holds!("`BinCmp {} {}` {}", bits(a), bits(b), order(a.cmp(&b)));
        holds!("{} `BinMul {}` {}", bits(a), bits(d), bits(a * d));
        holds!("{} `BinQuoRem {}` {} {}", bits(a), bits(d), bits(a / d), bits(a % d));
        holds!("{} `Nat=Bin` {}", a % 500, bits(a % 500));
        holds!("{} `Bin=Decimal` \"{a}\"", bits(a));
        comes_back(format!("x `BinAdd {}` {}", bits(b), bits(a)), a >= b);
        comes_back(format!("x `BinQuoRem {}` [1 1] {}", bits(b), bits(a)), a < b);
    }

    #[test]
    fn lists_and_sorting(xs in vec(0..6u8, 0..10), cut in 0..10usize, width in 1..4usize) {
        let all = list(&xs);
        let cut = cut.min(xs.len());
        holds!("{all} `Rev` {}", list(xs.iter().rev()));
        holds!("{all} `Map ^2` {}", list(xs.iter().map(|x| x * x)));
        holds!("`Length {all}` {}", xs.len());
        holds!("`Sum {all}` {}", xs.iter().sum::<u8>());
        holds!("`Filter Odd {all}` {}", list(xs.iter().filter(|&x| x % 2 == 1)));
        comes_back(format!("`Filter Odd {all}` {all}"), xs.iter().all(|x| x % 2 == 1));
        holds!("3 `Fold + {all}` {}", 3 + xs.iter().sum::<u8>());
        comes_back(format!("`Nth {cut} {all}` 2"), xs.get(cut) == Some(&2));
        if let Some(x) = xs.get(cut) {
            holds!("`Nth {cut} {all}` {x}");
        }
        holds!("{all} {cut} `Split` {} {}", list(&xs[..cut]), list(&xs[cut..]));
        holds!("{} {} `Concat` {all} {cut}", list(&xs[..cut]), list(&xs[cut..]));
        holds!("{} `Flatten` {all} {}", list(xs.chunks(width).map(list)), list(xs.chunks(width).map(<[u8]>::len)));
        let rows: Vec<&[u8]> = xs.chunks_exact(width).collect();
        let columns = (0..width).filter(|_| !rows.is_empty()).map(|column| list(rows.iter().map(|row| row[column])));
        holds!("{} `Zip` {}", list(rows.iter().copied().map(list)), list(columns));

        let tagged = |order: &[usize]| list(order.iter().map(|&index| format!("(, {} {index})", xs[index])));
        let mut sorted: Vec<usize> = (0..xs.len()).collect();
        let unsorted = tagged(&sorted);
        sorted.sort_by_key(|&index| xs[index]);
        let places = list((0..xs.len()).map(|index| sorted.iter().position(|&other| other == index).unwrap()));
        holds!("{unsorted} `InsertionSort ByKey` {places} {}", tagged(&sorted));
        holds!("`MergeSort ByKey {unsorted}` {}", tagged(&sorted));
        comes_back(format!("x `InsertionSort <` {} {all}", list(0..xs.len())), xs.is_sorted());
        comes_back(format!("`MergeSort < {all}` {all}"), xs.is_sorted());
    }

    #[test]
    fn text_and_tapes(
        n in 0..3000u32,
        a in 0..128u8,
        b in 0..128u8,
        numeral in "[01a]{0,3}",
        cells in vec(prop::option::of(0..3u8), 2..7),
    ) {
        holds!("{n} `Base10` \"{n}\"");
        holds!("{n} `Binary` \"{n:b}\"");
        holds!("{n} `Hex` \"{n:x}\"");
        holds!("{a} `Num=Char` #\"'\\{a}\"");
        holds!("`Char< #\"'\\{a}\" #\"'\\{b}\"` {}", truth(a < b));
        comes_back(format!("x `Base10` \"{numeral}\""), numeral.parse::<u32>().is_ok_and(|n| n.to_string() == numeral));
        let head = n as usize % (cells.len() - 1);
        holds!("{} `Right` {}", tape(&cells, head), tape(&cells, head + 1));
        holds!("{} `Left` {}", tape(&cells, head + 1), tape(&cells, head));
    }

    #[test]
    fn recursive_functions(a in 0..9u8, b in 0..9u8) {
        let add = "(Rec (Id 1) (Sub Succ [(Id 2)]))";
        let taken = "(Rec (Id 1) (Sub (Rec (Const 0) (Id 1)) [(Id 2)]))";
        let least = format!("(Minim (Sub {taken} [(Id 1) (Id 3)]))");
        for (f, value) in [(add, a + b), (taken, b.saturating_sub(a)), (least.as_str(), b)] {
            prop_assert_eq!(result(&LIBRARY, &format!("> [{a} {b}] `Mu {f}` {value} garbage")).0, Status::Halted);
        }
    }
}

#[test]
fn the_results_of_the_thesis_come_out() {
    holds!("[77 2 42 68 41 36 8 36] `InsertionSort <` [7 0 5 6 4 2 1 3] [2 8 36 36 41 42 68 77]");
    holds!("[3 5 8] `Map ^2` [9 25 64]");
    assert_eq!(result(&code(include_str!("../../examples/recursive.ale")), "> `Value Factorial [7]` n").1, "n = 5040");
}

#[test]
fn binary_arithmetic_handles_a_hundred_digits() {
    let program = code(
        "import \"std/binary\";\na `Times b` c:\n  \
         x `Bin=Decimal` a. y `Bin=Decimal` b. x `BinMul y` z. z `Bin=Decimal` c.",
    );
    let nines = "9".repeat(100);
    let square = format!("{}8{}1", "9".repeat(99), "0".repeat(99));
    assert_eq!(result(&program, &format!("> \"{nines}\" `Times \"{nines}\"` \"{square}\"")).0, Status::Halted);
}

#[test]
fn merge_sort_takes_n_log_n_comparisons() {
    let mut machine = start(
        &LIBRARY,
        &format!("> `MergeSort ByKey {}` sorted", list((0..256).map(|n| format!("(, {} A)", n * 37 % 64)))),
    );
    let mut uses = Uses::default();
    let _ = machine.travel_counting(u64::MAX, u64::MAX, &mut uses);
    let compared = uses.iter().filter(|(side, _)| side.rule() == crate::alethe::program::RuleId(1));
    let comparisons: u64 = compared.map(|(_, count)| count).sum();
    assert!((256..=2 * 256 * 8).contains(&comparisons), "{comparisons}");
    assert_eq!(
        machine.obstacle(),
        Some(crate::alethe::machine::Stop::Halted),
        "a sort that stalls early compares little too"
    );
}

#[test]
fn each_addition_gives_way_to_a_program_that_has_its_own() {
    for name in ADDITIONS {
        let own = format!("`{name} a b` Mine;\nx `{name} a b` [x];\n");
        // The library is read before this file or after it, as the imports fall.
        for program in [format!("import \"std\";\n{own}"), format!("{own}import \"std/list\";")] {
            let program = code(&program);
            assert_eq!(result(&program, &format!("> `{name} 1 2` y")).1, "y = Mine");
            assert_eq!(result(&program, &format!("> 0 `{name} 1 2` y")).1, "y = [0]");
            let other = if *name == "Min" { "Max" } else { "Min" };
            assert_eq!(result(&program, &format!("> `{other} 2 2` y")).1, "y = 2");
        }
        let data = code(&format!("import \"std\";\ndata {name};"));
        assert!(data.program.sources.iter().any(|(_, source)| source.text.contains(&format!("`{name}` gives way"))));
    }
}

#[test]
fn an_addition_gives_way_to_a_rule_of_no_name_but_not_to_a_call() {
    let general = code("import \"std/core\";\n! (f a b) _;\n(f a b) _ = Called f a b;\n! Called f a b;\ndata G a b;");
    assert_eq!(result(&general, "| (G 1 2) _").1, "Called G 1 2");
    let caller = code("import \"std\";\n`Twins [a b]` p: ! `Eq a b` p.");
    assert_eq!(result(&caller, "> `Twins \"xx\"` p").1, "p = True");
}

#[test]
fn a_test_for_filter_takes_a_value_as_its_comment_says() {
    let program = code("import \"std\";\ndata Above n;\n`(Above n) x` p: `> x n` p.");
    assert_eq!(result(&program, "> `Filter (Above 2) [1 5 2 3]` xs").1, "xs = [5 3]");
}

#[test]
fn an_unknown_module_is_an_error_that_lists_the_modules() {
    let error = &checked("import \"std/nats\";").diagnostics[0];
    assert!(
        error.code.name() == "import" && MODULES.iter().all(|(name, _)| error.message.contains(&name[4..])),
        "{error:?}"
    );
}

/// Each module is loaded as a user's own file would be, so that its warnings count and its imports must suffice.
#[test]
fn the_reference_is_made_from_the_comments_and_every_saved_query_passes() {
    let mut page = include_str!("../../docs/library.md").split("\n## ").next().unwrap().to_owned();
    for (name, text) in MODULES {
        let module = checked(text);
        assert!(
            module.diagnostics.iter().all(|found| found.code.name() == "copy"),
            "{name}: {:#?}",
            module.diagnostics
        );
        let module = module.code.unwrap();
        let words =
            |entry: &str| entry.lines().map_while(|line| line.strip_prefix("-- ")).collect::<Vec<_>>().join(" ");
        write!(page, "\n## {name}\n\n{}\n\n| Shape | Isotype | Meaning | Examples |\n|---|---|---|---|\n", words(text))
            .unwrap();
        for entry in text.split("\n--| ").skip(1) {
            let (shape, rest) = entry.split_once('\n').unwrap();
            let examples: Vec<String> = (rest.lines().filter_map(|line| line.strip_prefix("--? ")))
                .map(|line| {
                    let ((query, remark), (status, summary)) =
                        (crate::alethe::program::query::split_remark(line), result(&module, line));
                    assert_eq!(status, Status::promised_by(remark), "{name}: {line}: {summary}");
                    format!("`` {query} `` ⇒ `{summary}`")
                })
                .collect();
            assert!(!examples.is_empty(), "{name}: {shape}");
            let declared = rest.lines().filter(|line| line.starts_with("::"));
            let isotypes: Vec<String> = declared.map(|line| format!("`` {} ``", line.replace('|', "\\|"))).collect();
            let cells = [format!("`` {shape} ``"), isotypes.join("<br>"), words(rest), examples.join("<br>")];
            writeln!(page, "| {} |", cells.join(" | ")).unwrap();
        }
    }
    assert_generated("docs/library.md", &page);
}
