//! Named, weighted sums over the parties of a soup.

use super::pattern::compare;
use super::sugar::{Expander, VariableSlots};
use super::{Name, Pattern, Term};
use crate::alethe::syntax::marks::{self, parse_observable};
use crate::alethe::syntax::tree;
use crate::base::{Diagnostic, Sources, Span};

/// A sum over every party that matches some patterns.
#[derive(Clone, Debug, PartialEq)]
pub struct Observable {
    /// What it is called.
    pub name: String,
    /// What it adds up. A party that matches several counts in each.
    pub summands: Vec<Summand>,
}

/// One pattern of an observable.
#[derive(Clone, Debug, PartialEq)]
pub struct Summand {
    /// The composite of a context and a term.
    pub pattern: Pattern,
    /// What each party that matches counts for.
    pub weight: Weight,
}

/// What a party counts for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Weight {
    /// Always this.
    Number(u64),
    /// The number that this variable of the pattern matches, or 0 if it matches anything else.
    Variable(Name),
}

impl Observable {
    /// Reads `NAME: PARTIES`.
    pub fn read(sources: &Sources, span: Span) -> Result<Observable, Box<Diagnostic>> {
        let written = parse_observable(&sources[span.file].text, span)?;
        let summands = written.summands.iter().map(|summand| Summand::of(summand, sources));
        Ok(Observable { name: sources.text(written.name).into(), summands: summands.collect::<Result<_, _>>()? })
    }

    /// The error for declaring it at a place, when another of its name came first.
    pub fn named_twice(&self, here: Span, first: Span) -> Diagnostic {
        Diagnostic::syntax(here, format!("there is an observable called `{}` already", self.name))
            .related(first, "declared here")
            .hint("give it another name; or make one sum of both, with `;` between the parties")
    }

    /// Joins a list, in the place of the one that has its name if there is one.
    pub fn join(self, observables: &mut Vec<Observable>) {
        match observables.iter_mut().find(|other| other.name == self.name) {
            Some(namesake) => *namesake = self,
            None => observables.push(self),
        }
    }

    /// What one party adds. A party is the composite of its context and its term.
    pub fn weight_of(&self, party: Term) -> u64 {
        self.summands.iter().map(|summand| summand.weight_of(party)).fold(0, u64::saturating_add)
    }
}

impl Summand {
    fn of(written: &marks::Summand, sources: &Sources) -> Result<Summand, Box<Diagnostic>> {
        let pattern = pattern(&written.party)?;
        let weight = match written.weight {
            marks::WrittenWeight::Number(number) => Weight::Number(number),
            marks::WrittenWeight::Variable(span) => {
                let name = Name::new(sources.text(span));
                if !pattern.term().variables().any(|variable| variable.name == name) {
                    let error = Diagnostic::syntax(span, format!("the weight `{name}` is not in its pattern"));
                    return Err(error.hint("a weight names a number in the party, as in `n * | Count n`").into());
                }
                Weight::Variable(name)
            }
        };
        Ok(Summand { pattern, weight })
    }

    fn weight_of(&self, party: Term) -> u64 {
        let mut found = 0;
        let matches = compare(self.pattern.term(), party, &mut |ours, theirs| {
            if self.weight == Weight::Variable(ours.value.as_variable()?.name) {
                found = theirs.value.as_number().unwrap_or(0);
            }
            Some(true)
        });
        match self.weight {
            _ if !matches => 0,
            Weight::Number(number) => number,
            Weight::Variable(_) => found,
        }
    }
}

/// The composite of the context and the term of a party in a mark.
pub(super) fn pattern(written: &tree::Party) -> Result<Pattern, Box<Diagnostic>> {
    let mut variables = VariableSlots::of(written.span);
    let mut diagnostics = Vec::new();
    let mut expander = Expander::outside(written.span, &mut variables, &mut diagnostics);
    let party = expander.party(written);
    if let Some(error) = diagnostics.into_iter().next() {
        return Err(error.into());
    }
    variables.occurrences.sort_unstable();
    if let Some(&[first, second]) = variables.occurrences.windows(2).find(|pair| pair[0].slot == pair[1].slot) {
        let message = format!("`{}` occurs twice in one pattern", variables.names[first.slot]);
        let error = Diagnostic::syntax(second.span, message).related(first.span, "first here");
        return Err(error.hint("a variable matches anything, so give each a name of its own").into());
    }
    Ok(party.paired())
}
