//! Terms that cannot be built.

use super::Warner;
use crate::alethe::analysis::Route;
use crate::alethe::analysis::naming::is_like_arithmetic;
use crate::alethe::analysis::stall::{StallCause, StallReport};
use crate::alethe::analysis::symptom::{Stuck, Symptom, SymptomSubject};
use crate::alethe::program::{Heap, Party, Pattern, Rule, Term, Value, name_of, print};
use crate::base::{Code, Diagnostic, Span};

/// The most composites of one term that are reported.
const STUCK_LIMIT: usize = 8;

/// What building a whole pattern gives.
pub struct Built {
    /// The term, with a variable for each composite that may run or that stalls.
    pub term: Pattern,
    /// The composites that stall, innermost first.
    pub stuck: Vec<Pattern>,
    /// Whether its infix stalls. That is left in the term, and is not among the others.
    pub has_stuck_infix: bool,
}

/// Warns of a head that `Dup` hides, or that has a composite which cannot be built.
pub fn head(warner: &mut Warner, rule: &Rule, _: &Route) {
    let parties = || rule.sides.iter().flatten();
    let is_hidden = |party: &&Party| warner.reach.is_always_dup(party.term.term());
    if !rule.concurrent
        && let Some(party) = parties().find(is_hidden)
    {
        let message =
            format!("the built-in `Dup` comes first, so no run starts with `{}`", print::brief(party.term.term()));
        let hint = "`data` is all that a value needs to be copied; for a copy of your own, use another name";
        return warner.warn(Diagnostic::warning(Code::HiddenByDup, rule.span, message).hint(hint));
    }
    for party in parties() {
        let mut built = warner.built(&party.term);
        if built.has_stuck_infix {
            built.stuck.extend(built.term.term().infix().map(Pattern::of));
        }
        warner.warn_of_composites(built.stuck, party.span, rule.span);
    }
}

/// Warns of a number that is past the limit.
pub fn huge_numbers(warner: &mut Warner, rule: &Rule, _: &Route) {
    let is_past = |party: &&Party| [&party.context, &party.term].iter().any(|part| part.term().has_number_past_limit());
    if let Some(party) = rule.all_parties().find(is_past) {
        let message = "a number here reaches the limit of 2^62, so building it ends the run";
        warner.warn(Diagnostic::warning(Code::TooLarge, party.span, message).hint("`(S n)` is the number after `n`"));
    }
}

impl Warner<'_> {
    fn is_data(&mut self, part: Term) -> bool {
        let Some(&[first, ref rest @ ..]) = part.row().filter(|items| items[0].as_atom().is_some()) else {
            return false;
        };
        let kind = (first, 1 + rest.len());
        if !self.data.contains_key(&kind) {
            let any = Pattern::build(|heap| heap.composite(&[vec![first], vec![Value::ANYTHING; rest.len()]].concat()));
            let is_data =
                self.analysis.overlaps.halting.first_match(any.term()).is_some() && !self.reach.may_run(any.term());
            self.data.insert(kind, is_data);
        }
        self.data[&kind]
    }

    /// Whether a composite is such as `(n + 1)`, which could be halting only if `n` were a name such as `Cons`.
    pub fn is_arithmetic(&self, part: Term) -> bool {
        if !is_like_arithmetic(part) {
            return false;
        }
        let halting = self.analysis.overlaps.halting.overlap_list(part, usize::MAX).into_iter();
        halting.map(|index| &self.program.halting[index as usize]).all(|halting| {
            self.program.is_built_in(halting.span) || halting.pattern.term().item(0).value.as_atom().is_some()
        })
    }

    /// What building a whole pattern gives.
    pub fn built(&mut self, whole: &Pattern) -> Built {
        let mut built = Built { term: whole.clone(), stuck: Vec::new(), has_stuck_infix: false };
        let whole = whole.term();
        if whole.parts().skip(1).all(|part| part.row().is_none() || self.is_data(part)) {
            return built;
        }
        let infix = whole.infix_place();
        built.term = Pattern::build(|heap| {
            let mut items = Vec::new();
            for (place, item) in whole.items().enumerate() {
                let mut nested = |heap: &mut Heap, part: Value| self.nested(heap.term(part), &mut built.stuck);
                if Some(place) != infix || item.row().is_none() {
                    items.push(heap.import_with(item, &mut nested));
                    continue;
                }
                let arguments: Vec<Value> = item.items().map(|inner| heap.import_with(inner, &mut nested)).collect();
                let infix = heap.composite(&arguments);
                built.has_stuck_infix = !self.reach.may_start(heap.term(infix));
                let runs = !built.has_stuck_infix && self.reach.may_run(heap.term(infix));
                items.push(if runs { Value::ANYTHING } else { infix });
            }
            heap.composite(&items)
        });
        built
    }

    /// What a part of a term is once it has been built. If it stalls, it is added to `stuck`.
    fn nested(&mut self, part: Term, stuck: &mut Vec<Pattern>) -> Value {
        if part.row().is_none() || self.is_data(part) {
            return part.value;
        }
        if self.reach.may_start(part) && !self.is_arithmetic(part) {
            return if self.reach.may_run(part) { Value::ANYTHING } else { part.value };
        }
        let is_alike =
            |other: &Pattern| name_of(other.term()) == name_of(part) && other.term().length() == part.length();
        if stuck.len() < STUCK_LIMIT && !stuck.iter().any(is_alike) {
            stuck.push(Pattern::of(part));
        }
        Value::ANYTHING
    }

    /// Warns of the composites that stall in the side at `span`.
    pub fn warn_of_composites(&mut self, stuck: Vec<Pattern>, span: Span, within: Span) {
        for term in stuck {
            let message =
                format!("`{}` matches no halting pattern, so building it stalls", print::brief_item(term.term()));
            let diagnostic = Diagnostic::warning(Code::NeverHalting, span, message)
                .hint("whatever stands in parentheses must be declared, usually by `data`");
            self.warn(Symptom {
                diagnostic,
                subject: SymptomSubject::Stuck(Stuck { report: StallReport::new(StallCause::Composite, term), within }),
            });
        }
    }
}
