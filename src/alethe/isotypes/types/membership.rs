//! Whether a value, which may have holes, belongs to a type.

use rustc_hash::FxHashSet;

use super::{Alternative, Breadth, Grammar, SetId};
use crate::alethe::isotypes::constructor::{Constructor, Kind, fields};
use crate::alethe::program::{Pattern, Term, Value};

/// After this many comparisons, a value gets the benefit of the doubt.
const COMPARISONS: usize = 5000;

/// The same for what lies deeper than this.
const DEPTH_LIMIT: usize = 200;

/// Whether a value belongs to a type.
#[derive(Debug)]
pub enum Fit {
    /// It does, whatever is in its holes.
    Yes,
    /// That depends on what is in this hole.
    Depends(Value),
    /// It does not.
    No(Misfit),
}

/// A part of a value that is not of the type declared for it.
#[derive(Clone, Debug)]
pub struct Misfit {
    /// The part.
    pub found: Pattern,
    /// The type.
    pub wanted: SetId,
}

/// Tests values against the sets of one grammar.
pub struct Membership<'a> {
    grammar: &'a Grammar,
    /// The type of each hole, by its number. With `None` the values are whole, and a type variable holds anything.
    holes: Option<&'a [SetId]>,
    /// Pairs of types of which the first is being shown to lie within the second.
    assumed: FxHashSet<[SetId; 2]>,
    /// The comparisons so far.
    pub work: usize,
}

impl<'a> Membership<'a> {
    /// For values with holes. A type variable holds only the holes of that type.
    pub fn with_holes(grammar: &'a Grammar, holes: &'a [SetId]) -> Membership<'a> {
        Membership { holes: Some(holes), ..Membership::without_holes(grammar) }
    }

    /// For whole values.
    pub fn without_holes(grammar: &'a Grammar) -> Membership<'a> {
        Membership { grammar, holes: None, assumed: FxHashSet::default(), work: 0 }
    }

    /// Whether each item of a whole term belongs to its type. `None` if their numbers differ.
    pub fn whole(&mut self, term: Term, sets: &[SetId]) -> Option<Fit> {
        (term.items().len() == sets.len()).then(|| self.all(term.items(), sets, 0))
    }

    fn all<'t>(&mut self, values: impl Iterator<Item = Term<'t>>, sets: &[SetId], depth: usize) -> Fit {
        let mut verdict = Fit::Yes;
        for (value, &set) in values.zip(sets) {
            match self.one(value, set, depth) {
                misfit @ Fit::No(_) => return misfit,
                fit if matches!(verdict, Fit::Yes) => verdict = fit,
                _ => {}
            }
        }
        verdict
    }

    fn is_over_budget(&mut self, depth: usize) -> bool {
        self.work += 1;
        self.work > COMPARISONS || depth > DEPTH_LIMIT
    }

    fn one(&mut self, value: Term, set: SetId, depth: usize) -> Fit {
        let wanted = &self.grammar[set];
        let holds_anything =
            wanted.breadth >= Breadth::Unknown || (self.holes.is_none() && !wanted.variables.is_empty());
        if holds_anything || self.is_over_budget(depth) {
            return Fit::Yes;
        }
        let misfit = || Fit::No(Misfit { found: Pattern::of(value), wanted: set });
        let Some(constructor) = Constructor::of(value) else {
            let Some((number, holes)) = value.value.as_hole().zip(self.holes) else { return Fit::Yes };
            return match holes[number] {
                ours if self.is_within(ours, set, depth) => Fit::Yes,
                ours if self.grammar[ours].variable_name.is_some() => misfit(),
                _ => Fit::Depends(value.value),
            };
        };
        if wanted.breadth == Breadth::Characters && constructor.kind() == Kind::Character {
            return Fit::Yes;
        }
        let mut verdict = None;
        for alternative in wanted.alternatives.iter().filter(|alternative| alternative.constructor == constructor) {
            verdict = Some(match (self.all(fields(value), &alternative.fields, depth + 1), verdict) {
                (Fit::Yes, _) => return Fit::Yes,
                (_, Some(depends @ Fit::Depends(_))) | (depends @ Fit::Depends(_), _) => depends,
                // The misfit inside one alternative says little if there are others.
                (Fit::No(_), Some(_)) => misfit(),
                (inner, None) => inner,
            });
        }
        verdict.unwrap_or_else(misfit)
    }

    /// Whether every value of one set is plainly in another. Nothing is held against `Any`.
    fn is_within(&mut self, inner: SetId, outer: SetId, depth: usize) -> bool {
        let ours = &self.grammar[inner];
        let theirs = &self.grammar[outer];
        if inner == outer || theirs.breadth >= Breadth::Unknown || self.is_over_budget(depth) {
            return true;
        }
        if !self.assumed.insert([inner, outer]) {
            return true;
        }
        let is_held = |alternative: &Alternative| {
            let is_character = alternative.constructor.kind() == Kind::Character;
            let holds_it = |other: &Alternative| {
                let mut pairs = alternative.fields.iter().zip(&other.fields);
                other.constructor == alternative.constructor
                    && pairs.all(|(&inner, &outer)| self.is_within(inner, outer, depth + 1))
            };
            (is_character && theirs.breadth == Breadth::Characters) || theirs.alternatives.iter().any(holds_it)
        };
        let is_within = ours.variables.iter().all(|variable| theirs.variables.contains(variable))
            && ours.alternatives.iter().all(is_held);
        self.assumed.remove(&[inner, outer]);
        is_within
    }
}
