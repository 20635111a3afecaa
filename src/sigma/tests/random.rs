//! Random programs that are likely to run for a while, and to do all that makes a note.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

const PERMUTATIONS: [&str; 5] = ["p", "q", "r", "s", "t"];
const SEQUENCES: [&str; 3] = ["one", "job", "loop"];
const VARIABLES: [&str; 3] = ["x", "y", "z"];

/// Makes text from a seed.
pub struct ProgramWriter(Xoshiro256PlusPlus);

impl ProgramWriter {
    pub fn new(seed: u64) -> ProgramWriter {
        ProgramWriter(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    pub fn below(&mut self, count: usize) -> usize {
        self.0.random_range(0..count)
    }

    pub fn pick<'a>(&mut self, words: &[&'a str]) -> &'a str {
        words[self.below(words.len())]
    }

    /// Every sequence that can run has four items, so that lengths seldom stall it.
    pub fn program(&mut self) -> String {
        let mut text = String::from("(beq*)\n");
        for name in PERMUTATIONS {
            let left = format!("{} {} {}", self.pattern(name, 2), self.pattern(name, 2), self.end(name));
            let bound: Vec<&str> = VARIABLES.into_iter().filter(|variable| left.contains(variable)).collect();
            let mut right = format!("{} {} {}", self.end(name), self.pattern(name, 2), self.pattern(name, 2));
            for unbound in VARIABLES.into_iter().filter(|variable| !bound.contains(variable)) {
                right = right.replace(unbound, bound.first().unwrap_or(&"#"));
            }
            text += &format!("(perm ({name} {left}) ({right} {name}))\n(grp (beq {name}@{name}2))\n");
        }
        text + &format!("(def one 1)\n(def job {})\n(def loop {{{} loop}})\n", self.call(1), self.value(1))
    }

    pub fn query(&mut self) -> String {
        match self.below(8) {
            0 => "job".into(),
            1 => format!("@2 {{{} one}}", self.call(2)),
            2 => format!("< {}", self.call(2)),
            _ => self.call(3),
        }
    }

    fn constant(&mut self) -> String {
        format!("{}{}", self.pick(&PERMUTATIONS), self.pick(&["", "", "2"]))
    }

    fn end(&mut self, own: &str) -> String {
        match self.below(8) {
            0..=2 => "#".into(),
            3 | 4 => format!("`{}", self.constant()),
            5 => own.into(),
            _ => self.pick(&VARIABLES).into(),
        }
    }

    fn pattern(&mut self, own: &str, depth: usize) -> String {
        match self.below(if depth == 0 { 7 } else { 12 }) {
            0..=5 => self.pick(&VARIABLES).into(),
            6 => self.end(own),
            7 | 8 => {
                format!("(# {} {} {})", self.pattern(own, depth - 1), self.pick(&VARIABLES), self.pick(&VARIABLES))
            }
            9 => format!("({} {} {} #)", self.pick(&VARIABLES), self.pattern(own, depth - 1), self.pick(&VARIABLES)),
            10 => format!("(`{} {} {} #)", self.constant(), self.pick(&VARIABLES), self.pattern(own, depth - 1)),
            _ => format!("{{{} {}}}", self.pattern(own, depth - 1), self.pattern(own, depth - 1)),
        }
    }

    fn call(&mut self, depth: usize) -> String {
        let first = self.value(depth);
        let second = if self.below(3) == 0 { first.replace('2', "") } else { self.value(depth) };
        let constant = self.constant();
        match self.below(6) {
            0 | 1 => format!("(# {first} {second} {constant})"),
            2 => format!("({constant} {first} {second} {})", self.constant()),
            3 => format!("({constant} {first} {second} {})", constant.replace('2', "")),
            _ => format!("({constant} {first} {second} #)"),
        }
    }

    fn value(&mut self, depth: usize) -> String {
        match self.below(if depth == 0 { 4 } else { 8 }) {
            0 => self.constant(),
            1 => self.pick(&SEQUENCES).into(),
            2 | 3 => self.pick(&["#", "1", "0"]).into(),
            4 => format!("{{{} {}}}", self.value(depth - 1), self.value(depth - 1)),
            _ => self.call(depth - 1),
        }
    }
}
