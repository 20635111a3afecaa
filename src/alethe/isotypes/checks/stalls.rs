//! `wrong-kind`, `missing-case` and the notes: what narrowing finds with a definition's inferred isotype.

use super::Checker;
use super::findings::with_witness;
use crate::alethe::analysis::naming::spelling;
use crate::alethe::analysis::stall::StallCause;
use crate::alethe::isotypes::budget::Spent;
use crate::alethe::isotypes::constructor::is_local;
use crate::alethe::isotypes::inference::Definition;
use crate::alethe::isotypes::narrowing::{
    Culprit, Fault, FoundStall, Input, InputVerdict, IsotypeSource, Narrowing, Witness,
};
use crate::alethe::isotypes::notation;
use crate::alethe::isotypes::types::{Isotype, Smallest};
use crate::alethe::program::name_of;
use crate::base::{Code, Diagnostic, Direction, Severity, Span};

/// Which inputs of a relation have no answer.
#[derive(Clone, Debug)]
pub struct Coverage {
    /// What was found left to right, and right to left.
    pub gaps: [Gap; 2],
    /// The note `uncovered` or `partial`, if either applies.
    pub note: Option<Diagnostic>,
}

/// What a search of one direction found.
#[derive(Clone, Debug, PartialEq)]
pub enum Gap {
    /// This query has no answer, and no smaller one was found.
    Unanswered(String),
    /// Every input that was tried has an answer.
    NoneFound,
    /// It was not searched, for this reason.
    Untried(&'static str),
}

impl Coverage {
    /// That of a relation which was not searched.
    pub fn untried(reason: &'static str) -> Coverage {
        Coverage { gaps: [Gap::Untried(reason), Gap::Untried(reason)], note: None }
    }
}

impl Default for Coverage {
    fn default() -> Coverage {
        Coverage::untried("the limit on work was reached")
    }
}

/// The smallest witnesses of one direction.
#[derive(Default)]
struct SmallestWitnesses {
    /// Of any stall.
    any: Option<Witness>,
    /// Of an input that matches none of the relation's own rules.
    uncovered: Option<Witness>,
    /// How many runs have halted.
    answers: usize,
}

/// A stall that the program has brought on itself.
struct Mistake {
    code: Code,
    culprit: Culprit,
}

impl Checker<'_> {
    /// Searches both directions of a definition, and warns of stalls that its input is not to blame for.
    pub fn check_definition(&mut self, definition: &Definition, isotype: &Isotype) -> Coverage {
        let first = self.rules.program.rule(definition.rules[0]);
        if first.magic.is_some() {
            return Coverage::untried("its meaning is built in");
        }
        if definition.rules.iter().any(|&rule| self.findings.is_dead(rule)) {
            return Coverage::untried("one of its rules can never succeed");
        }
        let warned = (!first.is_partial).then_some(first.span);
        let Some(found) = self.budgeted(first.span, |checker| checker.search_both_ways(isotype, warned)) else {
            return Coverage::default();
        };
        let name = definition.name().map_or("this relation".into(), |name| format!("`{}`", spelling(name)));
        Coverage { note: note(&name, first.span, &found), gaps: found.map(SmallestWitnesses::gap) }
    }

    /// Searches both directions of the runs between two `!` patterns, with no warnings.
    pub fn coverage(&mut self, isotype: &Isotype) -> Result<Coverage, Spent> {
        Ok(Coverage { note: None, gaps: self.search_both_ways(isotype, None)?.map(SmallestWitnesses::gap) })
    }

    /// `warned` is the head of the definition, if it is to get warnings.
    fn search_both_ways(&mut self, isotype: &Isotype, warned: Option<Span>) -> Result<[SmallestWitnesses; 2], Spent> {
        self.runner.budget.spend(isotype.grammar.size())?;
        let smallest = Smallest::of(&isotype.grammar);
        let search = |direction| Narrowing::new(isotype, &smallest, direction, IsotypeSource::Inferred);
        Ok([self.search(search(Direction::Forward), warned)?, self.search(search(Direction::Backward), warned)?])
    }

    fn search(&mut self, mut search: Narrowing, warned: Option<Span>) -> Result<SmallestWitnesses, Spent> {
        let mut found = SmallestWitnesses::default();
        while let Some(outcome) = search.next(&mut self.runner)? {
            let InputVerdict::Stalls(stall) = &outcome.verdict else {
                found.answers += 1;
                continue;
            };
            let is_uncovered = stall.sites.is_empty();
            let mistake = warned.and_then(|_| mistake(stall, &outcome.input, search.direction()));
            let mistake = mistake.filter(|_| !self.findings.explains(stall));
            if mistake.is_none() && found.any.is_some() && (!is_uncovered || found.uncovered.is_some()) {
                continue;
            }
            let Some(witness) = search.witness(&outcome, &mut self.runner)?.filter(|found| found.can_be_run) else {
                continue;
            };
            if let Some((mistake, definition)) = mistake.zip(warned) {
                self.warn_of(&mistake, witness.stall().unwrap_or(stall), &witness, definition);
            }
            if is_uncovered {
                found.uncovered.get_or_insert_with(|| witness.clone());
            }
            found.any.get_or_insert(witness);
        }
        Ok(found)
    }

    fn warn_of(&mut self, mistake: &Mistake, stall: &FoundStall, witness: &Witness, definition: Span) {
        let program = self.rules.program;
        let own_site = stall.sites.iter().rfind(|site| !program.is_built_in(site.span)).map(|site| site.span);
        let span = own_site.filter(|_| own_site == stall.place()).unwrap_or(definition);
        let name = self.public_name(stall);
        let found = notation::found(&mistake.culprit);
        let wanted = notation::wanted(&mistake.culprit);
        let message = match (mistake.culprit.fault(), stall.report.cause) {
            (Fault::Forgotten, _) => format!("no rule of {name} takes {found}, which the program itself gives it"),
            (_, StallCause::Result) => format!("{name} can give {found} where {wanted} is wanted"),
            (_, StallCause::Stuck) => format!("this can build {found} where the rules that could follow take {wanted}"),
            _ => format!("{name} can be given {found} where it takes {wanted}"),
        };
        let label = match stall.report.cause {
            StallCause::Result => format!("it ends as {}", notation::side(stall.report.term.term())),
            _ => format!("{} has no answer", notation::side(stall.report.term.term())),
        };
        let mut warning = Diagnostic::warning(mistake.code, span, message);
        match own_site {
            Some(site) if site == span && own_site == stall.place() => warning.label = label,
            Some(site) => {
                warning = warning.related(site, "it stalls inside this");
                self.findings.mark_site(site);
            }
            None => {}
        }
        if mistake.culprit.fault() == Fault::Forgotten {
            warning.hints.push(format!("its rules take {wanted} there; add one for {found}"));
        }
        let line = program.place(definition);
        warning.hints.push(format!("if the stall is meant, write `--! partial` above {line}"));
        self.findings.warn(with_witness(warning, witness));
    }

    /// The name of a stalled term. The library's local names would tell the user nothing, so their owners speak for them.
    fn public_name(&self, stall: &FoundStall) -> String {
        let is_in_library = stall.place().is_some_and(|span| self.rules.program.is_built_in(span));
        if is_in_library && name_of(stall.report.term.term()).is_some_and(is_local) {
            let mut names = stall.sites.iter().rev().filter_map(|site| self.rules.name(site.rule));
            if let Some(owner) = names.find(|&name| !is_local(name)) {
                return format!("`{}`", spelling(owner));
            }
        }
        notation::name(stall.report.term.term())
    }
}

impl SmallestWitnesses {
    fn gap(self) -> Gap {
        match self.any {
            Some(witness) => Gap::Unanswered(witness.query),
            None if self.answers == 0 => Gap::Untried("that takes a relation, a file, a choice or a long run"),
            None => Gap::NoneFound,
        }
    }
}

/// The mistake that a stall shows, if the constructor that was refused cannot have come from the input.
fn mistake(stall: &FoundStall, input: &Input, direction: Direction) -> Option<Mistake> {
    let culprit = stall.culprit().filter(|_| !stall.sites.is_empty())?;
    let mut choices = input.choices.iter();
    let code = match culprit.fault() {
        Fault::Partial => None,
        Fault::WrongKind => {
            let is_chosen =
                choices.any(|choice| choice.mixes_kinds && choice.constructor.kind() == culprit.found.kind());
            (!is_chosen).then_some(Code::WrongKind)
        }
        Fault::Forgotten => {
            let is_at_start =
                matches!(stall.report.cause, StallCause::Start | StallCause::Unmoved | StallCause::Composite)
                    && direction == Direction::Forward;
            (is_at_start && choices.all(|choice| choice.constructor != culprit.found)).then_some(Code::MissingCase)
        }
    };
    Some(Mistake { code: code?, culprit })
}

fn note(name: &str, span: Span, found: &[SmallestWitnesses; 2]) -> Option<Diagnostic> {
    let note = |code, message, witness| with_witness(Diagnostic::new(Severity::Note, code, span, message), witness);
    if let [Some(witness), Some(_)] = found.each_ref().map(|direction| direction.uncovered.as_ref()) {
        return Some(note(Code::Uncovered, format!("in both directions, some input fits no rule of {name}"), witness));
    }
    let (witness, way) = match found.each_ref().map(|direction| direction.any.as_ref()) {
        [Some(witness), _] => (witness, "left to right"),
        [None, Some(witness)] => (witness, "right to left"),
        [None, None] => return None,
    };
    Some(note(Code::Partial, format!("{way}, some inputs of {name} have no answer"), witness))
}
