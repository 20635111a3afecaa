//! Observables that are made by pointing at a term.

use super::network::species::Species;
use crate::alethe::program::observable::{Observable, Summand, Weight};
use crate::alethe::program::{Heap, Name, Pattern, Term, Value, Variable, print};

/// The most numbers of one term that are offered.
const NUMBER_LIMIT: usize = 40;

/// Numbers that lie deeper in a term than this are not offered.
const DEPTH_LIMIT: usize = 20;

/// Nor are those among more items than this.
const WIDTH_LIMIT: usize = 25;

/// The names of a pattern's other variables, which get a number once these are used up.
const LETTERS: &[u8] = b"abcdefgh";

/// An observable that could be added.
#[derive(Clone, Debug)]
pub struct Probe {
    /// The observable, named by its pattern.
    pub observable: Observable,
    /// Its parties, as `--! observe` would have them.
    pub text: String,
    /// The number that it points at, unless it counts the parties themselves.
    pub number: Option<u64>,
}

/// For each number in a species, from left to right, the sum of that number over all parties of the same shape. Last
/// comes the count of those parties.
pub fn probes(species: &Species) -> Vec<Probe> {
    let mut paths = Vec::new();
    find_numbers(species.party.term(), &mut Vec::new(), &mut paths);
    let weighted = paths.iter().map(|path| probe(species, Some(path)));
    weighted.chain([probe(species, None)]).collect()
}

fn find_numbers(term: Term, path: &mut Vec<usize>, found: &mut Vec<Vec<usize>>) {
    if term.value.as_number().is_some() && found.len() < NUMBER_LIMIT {
        found.push(path.clone());
    }
    if term.row().is_some_and(|items| items.len() <= WIDTH_LIMIT) && path.len() < DEPTH_LIMIT {
        for (index, item) in term.items().enumerate() {
            path.push(index);
            find_numbers(item, path, found);
            path.pop();
        }
    }
}

fn probe(species: &Species, path: Option<&[usize]>) -> Probe {
    let weight = Name::new("n");
    let mut outliner = Outliner { weight, variables: 0 };
    let pattern = Pattern::build(|heap| {
        let context = outliner.item(heap, species.context(), inside(path, 0), Atoms::All);
        let term = outliner.composite(heap, species.term(), inside(path, 1), Atoms::All);
        heap.composite(&[context, term])
    });
    let context = pattern.term().item(0);
    let context = if context.value == Value::UNIT { String::new() } else { print::brief_item(context) };
    let party = format!("{context}| {}", print::brief(pattern.term().item(1)));
    let shape = party.trim_start_matches("| ");
    let number = path.and_then(|path| species.party.term().at(path)?.value.as_number());
    let name = if number.is_some() { format!("n in {shape}") } else { shape.to_owned() };
    let text = if number.is_some() { format!("n * {party}") } else { party.clone() };
    let weight = if number.is_some() { Weight::Variable(weight) } else { Weight::Number(1) };
    Probe { observable: Observable { name, summands: vec![Summand { pattern, weight }] }, text, number }
}

/// The rest of a path, if it leads through the item with some index.
fn inside(path: Option<&[usize]>, index: usize) -> Option<&[usize]> {
    path?.strip_prefix(&[index])
}

/// Which atoms of a composite are part of its shape. The others are data, and may change.
#[derive(Clone, Copy, PartialEq)]
enum Atoms {
    All,
    First,
}

/// Makes the pattern of a term's shape, which keeps only the composites on the way to one number.
struct Outliner {
    weight: Name,
    variables: usize,
}

impl Outliner {
    fn composite(&mut self, heap: &mut Heap, term: Term, path: Option<&[usize]>, atoms: Atoms) -> Value {
        if term.row().is_none() {
            return self.item(heap, term, path, atoms);
        }
        let mut items = Vec::new();
        for (index, item) in term.items().enumerate() {
            items.push(self.item(heap, item, inside(path, index), if index == 0 { Atoms::All } else { atoms }));
        }
        heap.composite(&items)
    }

    fn item(&mut self, heap: &mut Heap, item: Term, path: Option<&[usize]>, atoms: Atoms) -> Value {
        let is_name = item.value == Value::UNIT || (item.value.as_atom().is_some() && item.value != Value::NIL);
        match path {
            Some([]) => Value::variable(Variable { name: self.weight, slot: 0, copied: false }),
            Some(_) => self.composite(heap, item, path, Atoms::First),
            None if is_name && atoms == Atoms::All => item.value,
            None => self.anything(),
        }
    }

    fn anything(&mut self) -> Value {
        let name = match LETTERS.get(self.variables) {
            Some(&letter) => char::from(letter).to_string(),
            None => format!("x{}", self.variables),
        };
        self.variables += 1;
        Value::variable(Variable { name: Name::new(&name), slot: self.variables, copied: false })
    }
}
