//! Infix rules grouped into definitions. One name has several if they take foreign arguments, as `+` does.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::alethe::isotypes::constructor::{Constructor, Kind, fields, is_local};
use crate::alethe::isotypes::rules::Rules;
use crate::alethe::program::{RuleId, Term, Value};
use crate::base::FileId;

/// A longer run of rules is a table, which one foreign row does not cut.
const LONGEST_CUT_RUN: usize = 8;

/// A run is compared with only this many definitions of its name.
const OVERLOADS_COMPARED: usize = 64;

/// Names a definition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct DefinitionId(pub usize);

/// One overload of a relation.
#[derive(Debug)]
pub struct Definition {
    /// Its name and arities.
    pub shape: DefinitionShape,
    /// Its rules, in source order.
    pub rules: Vec<RuleId>,
    /// What the heads have at each argument: the fields of the name, then the left side's, then the right's.
    pub columns: Vec<ArgumentColumn>,
}

/// A relation's name and arities.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct DefinitionShape {
    /// The constructor of its infix.
    pub name: Constructor,
    /// The numbers of items in its two sides.
    pub lengths: [usize; 2],
}

/// What some rules have at one argument.
#[derive(Debug, Default)]
pub struct ArgumentColumn {
    constructors: FxHashSet<Constructor>,
    /// The kinds of their constructors.
    pub kinds: FxHashSet<Kind>,
    pub has_variable: bool,
}

/// All the definitions of a program, in the order of their first rules.
pub struct Overloads {
    definitions: Vec<Definition>,
    by_shape: FxHashMap<DefinitionShape, Vec<DefinitionId>>,
}

/// A file's top level, or one rule's body.
#[derive(PartialEq, Eq, Hash)]
struct Block {
    file: FileId,
    parent: Option<RuleId>,
}

impl Overloads {
    /// Groups a program's rules.
    pub fn of(rules: &Rules) -> Overloads {
        let mut overloads = Overloads { definitions: Vec::new(), by_shape: FxHashMap::default() };
        for run in runs(rules) {
            let namesakes = overloads.by_shape.entry(run.shape).or_default();
            let mut compared = namesakes.iter().take(OVERLOADS_COMPARED);
            match compared.find(|id| !overloads.definitions[id.0].is_foreign_to(&run)) {
                Some(id) => overloads.definitions[id.0].absorb(run),
                None => {
                    namesakes.push(DefinitionId(overloads.definitions.len()));
                    overloads.definitions.push(run);
                }
            }
        }
        overloads
    }

    pub fn get(&self, id: DefinitionId) -> &Definition {
        &self.definitions[id.0]
    }

    pub fn all(&self) -> impl ExactSizeIterator<Item = (DefinitionId, &Definition)> {
        self.definitions.iter().enumerate().map(|(index, definition)| (DefinitionId(index), definition))
    }

    /// The definitions that have a name and arities.
    pub fn with_shape(&self, shape: DefinitionShape) -> &[DefinitionId] {
        self.by_shape.get(&shape).map_or(&[], Vec::as_slice)
    }
}

/// The runs of neighbouring rules that have one shape. A rule's body does not part it from the next.
fn runs(rules: &Rules) -> Vec<Definition> {
    let mut runs = Vec::<Definition>::new();
    let mut latest = FxHashMap::default();
    for (id, rule) in rules.all() {
        let Some(single) = Definition::of_rule(rules, id) else { continue };
        let block = Block { file: rule.span.file, parent: rules.parent(id) };
        match latest.get(&block).map(|&index: &usize| &mut runs[index]) {
            Some(run) if run.shape == single.shape && !run.is_ended_by(&single) => run.absorb(single),
            _ => {
                latest.insert(block, runs.len());
                runs.push(single);
            }
        }
    }
    runs
}

impl Definition {
    fn of_rule(rules: &Rules, rule: RuleId) -> Option<Definition> {
        let infix = rules.infix(rule)?;
        let sides = rule.sides().map(|side| rules.side(side).term());
        let shape = DefinitionShape { name: Constructor::of(infix)?, lengths: sides.map(|side| side.items().len()) };
        let between_ends = sides.iter().flat_map(|side| side.items().take(side.items().len() - 1).skip(1));
        Some(Definition {
            shape,
            rules: vec![rule],
            columns: fields(infix).chain(between_ends).map(ArgumentColumn::of).collect(),
        })
    }

    /// The atom that names it.
    pub fn name(&self) -> Option<Value> {
        self.shape.name.atom()
    }

    /// Whether a query could call it.
    pub fn is_public(&self) -> bool {
        !self.name().is_some_and(is_local)
    }

    fn absorb(&mut self, other: Definition) {
        self.rules.extend(other.rules);
        for (ours, theirs) in self.columns.iter_mut().zip(other.columns) {
            ours.constructors.extend(theirs.constructors);
            ours.kinds.extend(theirs.kinds);
            ours.has_variable |= theirs.has_variable;
        }
    }

    fn is_foreign_to(&self, other: &Definition) -> bool {
        self.columns.iter().zip(&other.columns).any(|(ours, theirs)| ours.is_foreign_to(theirs.kinds.iter().copied()))
    }

    /// Whether this has both cases for numbers or for lists at some argument, where the next rule has something else.
    fn is_ended_by(&self, next: &Definition) -> bool {
        let is_whole = |column: &ArgumentColumn| {
            column.constructors.len() == 2 && column.kinds.len() == 1 && !column.kinds.contains(&Kind::Character)
        };
        let mut pairs = self.columns.iter().zip(&next.columns);
        self.rules.len() < LONGEST_CUT_RUN
            && pairs.any(|(ours, theirs)| is_whole(ours) && ours.is_foreign_to(theirs.kinds.iter().copied()))
    }
}

impl ArgumentColumn {
    fn of(argument: Term) -> ArgumentColumn {
        let constructor = Constructor::of(argument);
        ArgumentColumn {
            constructors: constructor.into_iter().collect(),
            kinds: constructor.into_iter().map(Constructor::kind).collect(),
            has_variable: constructor.is_none(),
        }
    }

    /// Whether both have constructors, and share no kind.
    pub fn is_foreign_to(&self, kinds: impl Iterator<Item = Kind>) -> bool {
        are_foreign(&self.kinds, kinds)
    }
}

/// Whether two types both have constructors, and share no kind.
pub fn are_foreign(ours: &FxHashSet<Kind>, theirs: impl Iterator<Item = Kind>) -> bool {
    let mut theirs = theirs.peekable();
    !ours.is_empty() && theirs.peek().is_some() && theirs.all(|kind| !ours.contains(&kind))
}
