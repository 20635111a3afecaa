//! Random programs that count: loops, recursions and branches inside one another, on two numbers.

use rand::seq::IndexedRandom;
use rand::{Rng, RngExt};

use crate::alethe::syntax::NUMBER_LIMIT;

/// A program and a query for it.
pub struct Case {
    pub program: String,
    pub query: String,
}

const PRELUDE: &str = include_str!("counting.ale");

/// Rules that call no other random relation. `F` stands for the name. Each turns `a b` into two numbers, and reads `p q`.
const SIMPLE: &[&str] = &[
    "a b `F p q` (S a) b;",
    "a b `F p q` (S (S a)) (S b);",
    "a b `F p q` (S b) a;",
    "a (S b) `F p q` (S a) b;",
    "(S a) b `F p q` a (S b);  Z b `F p q` b Z;",
    "a b `F p q` c b: a `AddByLoop p` c.",
    "a b `F p q` a d: b `AddByLoop p` d.",
    "a b `F p q` c b: a `AddByLoop b` c.",
    "a b `F p q` c b: a `AddByCalls p` c.",
    "a b `F p q` a d: b `AddByTwos q` d.",
    "a b `F p q` c b: a `AddHalf p` c.",
    "a b `F p q` c b: a `AddRow 6` c.",
    "a b `F p q` c b: c `AddByLoop p` a.",
    "a b `F p q` c b: `Equal p q` same. a `NextIf same` c.",
    // A number is lower or higher within the turn than it is at either end.
    "a (S (S (S (S (S (S (S (S b)))))))) `F p q` a (S (S (S (S (S (S (S b)))))));",
    "a b `F p q` (S d) b: a `AddByLoop 7` c. d `AddByCalls 7` c.",
    "a b `F p q` (S c) b: (S (S (S (S (S (S (S (S a)))))))) `Same` (S (S (S (S (S (S (S (S c)))))))).",
    "a b `F p q` (S c) b: (Gate a) `Same` (Gate c).",
    "a b `F p q` (S c) b: (Trip a) `Same` (Trip c).",
    "a b `F p q` (S c) b: (Few a) `Same` (Few c).",
    "a b `F p q` c (S b): a `Tag` b u. b `Tag` a v. a u v `Fuse` c.",
    "a b `F p q` c b: (Next a _) `Same` (_ c Next).",
];

/// Rules that call others. Each `<x y|names|z w>` is a call from `x y` to `z w`, which reads two of the names.
const COMPOUND: &[&str] = &[
    "a b `F p q` c d:
    ! ~Go p Z q a b = ~Go Z p q c d.
    ~Go (S t) n q a b = ~Go t (S n) q c d: <a b|t n q|c d>",
    "a b `F p q` c d:
    ! ~Go p Z q a b = ~Go Z p q c d.
    ~Go (S t) n q a b = ~Go t (S n) q e f: <a b|t n q|c d> <c d|t n q|e f>",
    "a b `F p q` c d:
    ! ~Go True Z p a b = ~Go False (S i) p c d.
    `Dup p` i.
    ~Go True i n a b = ~Go more (S i) n c d: `BelowByLoop i n` more. <a b|i n|c d>",
    "a b `F Z q` a b;  a b `F (S k) q` e f: a b `F k q` c d. <c d|k q|e f>",
    "a b `F Z q` a b;  a b `F (S k) q` e f: <a b|k q|c d> c d `F k q` e f.",
    "a b `F 0 q` a b;  a b `F 1 q` a b;
a b `F (S (S k)) q` g h: <a b|k q|c d> c d `F k q` e f. <e f|k q|g h>",
    "a b `F Z q` a b;
a b `F (S k) q` e f:
    a b `~Via k q` c d. <c d|k q|e f>
    a b `~Via k q` c d: a b `F k q` c d.",
    "a b `F p q` e f: <a b|p q|c d> <c d|p q|e f>",
    "a b `F p q` c d:
    `QUESTION p q` answer. a b `~If answer p q` c d.
    a b `~If True p q` c d: <a b|p q|c d>
    a b `~If False p q` c d: <a b|p q|c d>",
];

/// The compound rules before this place repeat something.
const REPEATING: usize = 7;

const QUESTIONS: &[&str] = &["Equal", "Equal", "Below", "BelowByLoop", "Even"];

struct Writer<'a, R> {
    random: &'a mut R,
    relations: Vec<String>,
}

impl<R: Rng> Writer<'_, R> {
    /// Writes a relation with up to `depth` others inside one another, and gives its name.
    fn relation(&mut self, forms: &[&str], depth: u32) -> String {
        let number = self.relations.len();
        let name = format!("F{number}");
        self.relations.push(String::new());
        let form = forms.choose(self.random).unwrap().replace("`F ", &format!("`{name} "));
        let form = form.replace("QUESTION", QUESTIONS.choose(self.random).unwrap());
        let mut text = String::new();
        for (index, piece) in form.split(['<', '>']).enumerate() {
            text += &if index % 2 == 0 { piece.into() } else { self.call(piece, depth - 1) };
        }
        self.relations[number] = text;
        name
    }

    fn call(&mut self, written: &str, depth: u32) -> String {
        let [from, names, to] = written.split('|').collect::<Vec<_>>()[..] else { panic!("{written}") };
        let names: Vec<&str> = names.split(' ').collect();
        let chosen: Vec<&str> = names.sample(self.random, 2).copied().collect();
        let arguments: Vec<String> = chosen.into_iter().map(|name| self.argument(name)).collect();
        let forms = if depth > 0 && self.random.random_bool(0.8) { COMPOUND } else { SIMPLE };
        let relation = format!("`{} {}`", self.relation(forms, depth), arguments.join(" "));
        if self.random.random_bool(0.05) {
            format!("{to} {relation} {from}.")
        } else {
            format!("{from} {relation} {to}.")
        }
    }

    fn argument(&mut self, name: &str) -> String {
        match self.random.random_range(0..8) {
            0 => self.random.random_range(0..20).to_string(),
            1 => format!("(S {name})"),
            _ => name.into(),
        }
    }

    fn start_value(&mut self, size: u64) -> u64 {
        match self.random.random_range(0..8) {
            0..3 => self.random.random_range(0..3),
            3..5 => self.random.random_range(0..size),
            5..7 => 20 * size,
            _ => NUMBER_LIMIT - self.random.random_range(10..10 * size),
        }
    }
}

impl Case {
    /// The case with a number. The first put each simple rule in a plain loop, and the rest are random.
    pub fn numbered(number: usize, random: &mut impl Rng) -> Case {
        let Some(simple) = SIMPLE.get(number / 2) else { return Case::random(random) };
        let plain_loop = COMPOUND[0].replace("<a b|t n q|c d>", "a b `Turn t q` c d.");
        let start = if number.is_multiple_of(2) { 0 } else { NUMBER_LIMIT - 60 };
        Case {
            program: format!("{PRELUDE}\n{plain_loop}\n{}\n", simple.replace("`F ", "`Turn ")),
            query: format!("> {start} 30 `F 80 9` x y"),
        }
    }

    /// A random case, of up to some thousands of steps as a rule.
    fn random(random: &mut impl Rng) -> Case {
        let depth = *[1, 1, 2, 2, 2, 3].choose(random).unwrap();
        let size = [150, 30, 14][depth as usize - 1];
        let mut writer = Writer { random, relations: Vec::new() };
        let name = writer.relation(&COMPOUND[..REPEATING], depth);
        let values = format!("{} {}", writer.start_value(size), writer.start_value(size));
        let program = format!("{PRELUDE}\n{}\n", writer.relations.join("\n"));
        let call = format!("`{name} {} {}`", random.random_range(size / 2..size), random.random_range(0..size));
        let query =
            if random.random_bool(0.9) { format!("> {values} {call} x y") } else { format!("< x y {call} {values}") };
        Case { program, query }
    }
}
