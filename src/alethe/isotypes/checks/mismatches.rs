//! How a run goes against a declared isotype, in words.

use super::Checker;
use super::findings::with_witness;
use crate::alethe::analysis::naming::spelling;
use crate::alethe::analysis::stall::StallCause;
use crate::alethe::isotypes::budget::Budget;
use crate::alethe::isotypes::constructor::Constructor;
use crate::alethe::isotypes::inference::{DefinitionId, DefinitionShape, are_foreign, arguments};
use crate::alethe::isotypes::narrowing::{Ending, FoundStall, InputOutcome, InputVerdict, Narrowing, Witness};
use crate::alethe::isotypes::notation;
use crate::alethe::isotypes::types::{Isotype, Misfit, SetId, TypeName, TypePrinter};
use crate::alethe::program::typing::DeclaredIsotype;
use crate::alethe::program::{Term, Value};
use crate::base::spelling::{Tolerance, nearest};
use crate::base::wording::counted;
use crate::base::{Code, Diagnostic};

/// The work that printing one type for a message may take.
const PRINTING_WORK: usize = 2000;

/// A declaration, and what it means.
#[derive(Clone, Copy)]
pub struct Claim<'a> {
    /// The declaration.
    pub declared: &'a DeclaredIsotype,
    /// Its types.
    pub isotype: &'a Isotype,
}

/// What can be wrong with a declaration.
#[derive(Clone, Copy, PartialEq)]
pub enum Objection {
    /// A result, or a stub's argument, has the wrong type.
    WrongType,
    /// Every input has been accounted for, and none halts.
    NothingFits,
    /// A pattern needs a constructor where the type is a variable.
    TooGeneral,
    /// A total direction has no answer.
    NotTotal,
}

impl Objection {
    /// The code of its warning.
    pub fn code(self) -> Code {
        match self {
            Objection::WrongType | Objection::NothingFits => Code::TypeMismatch,
            Objection::TooGeneral => Code::TooGeneral,
            Objection::NotTotal => Code::NotTotal,
        }
    }
}

impl Claim<'_> {
    /// Whether it is tested with stubs.
    pub fn has_conditions(self) -> bool {
        !self.declared.conditions.is_empty()
    }
}

impl Checker<'_> {
    /// The definitions that a declared isotype is about: those of its shape, less any whose heads are foreign to it.
    pub fn definitions_declared(&self, isotype: &Isotype) -> Vec<DefinitionId> {
        let sides = &isotype.relation.sides;
        let Some(name) = sides[0].first().and_then(|&name| isotype.grammar[name].only_alternative()) else {
            return Vec::new();
        };
        let namesakes = self
            .overloads
            .with_shape(DefinitionShape { name: name.constructor, lengths: sides.each_ref().map(Vec::len) });
        let takes_them = |id: &DefinitionId| {
            let mut pairs = self.overloads.get(*id).columns.iter().zip(arguments(&name.fields, sides));
            !pairs.any(|(column, set)| are_foreign(&column.kinds, isotype.grammar[set].kinds()))
        };
        namesakes.iter().copied().filter(|id| namesakes.len() == 1 || takes_them(id)).collect()
    }

    /// The warning for an outcome that goes against a declaration.
    pub(super) fn objection(
        &mut self,
        claim: Claim,
        objection: Objection,
        search: &Narrowing,
        outcome: &InputOutcome,
        witness: Option<&Witness>,
    ) -> Diagnostic {
        let way = search.direction().pick("left to right", "right to left");
        let mut warning = Diagnostic::warning(objection.code(), claim.declared.span, "");
        match &outcome.verdict {
            InputVerdict::Answered => {}
            InputVerdict::Strays(misfit) => {
                warning.message = format!("{way}, {}", self.stray(claim, search, misfit.as_ref()));
                if let Some(Witness { start, ending: Ending::Halted(end), .. }) = witness {
                    warning.label =
                        format!("but {} holds", notation::relation(start.term(), end.term(), search.direction()));
                }
            }
            InputVerdict::LooksInside(stall, hole) => {
                let variable = self.type_text(claim, search.type_of(*hole));
                warning.message =
                    format!("`{variable}` stands for any type, but a rule needs a particular value there");
                let pattern = stall.pattern_that_needs(*hole).and_then(|missed| missed.span);
                if let Some(pattern) = pattern {
                    warning = warning.related(pattern, format!("this looks inside a value of type `{variable}`"));
                }
            }
            InputVerdict::Stalls(stall) if stall.report.cause == StallCause::Passed => {
                warning.message = "a relation is called with arguments that no condition of this isotype allows".into();
                warning = self.at_site(warning, stall, "it is called here".into());
            }
            InputVerdict::Stalls(_) if objection == Objection::NothingFits => {
                warning.message = "no input of this isotype has an answer, in either direction".into();
                if let Some(stall) = witness.and_then(Witness::stall) {
                    warning = self.with_stall(warning, stall);
                }
            }
            InputVerdict::Stalls(stall) => {
                let stall = witness.and_then(Witness::stall).unwrap_or(stall);
                warning.message = format!("this is declared total {way}, but some inputs have no answer");
                warning = self.with_stall(warning, stall);
                let sign = search.direction().pick('>', '<');
                warning
                    .hints
                    .push(format!("give that input a rule, or narrow its type; or take the `{sign}` off the `::`"));
            }
        }
        self.with_advice(claim, warning, witness)
    }

    fn stray(&self, claim: Claim, search: &Narrowing, misfit: Option<&Misfit>) -> String {
        let Some(Misfit { found, wanted }) = misfit else {
            return "a run ends with another number of items than this declares".into();
        };
        let found = match Constructor::of(found.term()) {
            Some(constructor) => {
                let is_exact = claim.isotype.grammar[*wanted].kinds().any(|kind| kind == constructor.kind());
                notation::constructor(constructor, is_exact)
            }
            None => format!("a value of type `{}`", self.type_text(claim, search.type_of(found.term().value))),
        };
        format!("a run gives {found} where this declares `{}`", self.type_text(claim, Some(*wanted)))
    }

    fn type_text(&self, claim: Claim, set: Option<SetId>) -> String {
        let mut budget = Budget::of(PRINTING_WORK);
        let text = set.and_then(|set| TypePrinter::new(self.types, &claim.isotype.grammar, &mut budget).set(set).ok());
        text.unwrap_or_else(|| "…".into())
    }

    /// A warning that says where a run stalls.
    pub(super) fn with_stall(&self, warning: Diagnostic, stall: &FoundStall) -> Diagnostic {
        let term = notation::side(stall.report.term.term());
        let label = match stall.report.cause {
            StallCause::Unequal if stall.sites.is_empty() => return warning,
            StallCause::Composite if stall.sites.is_empty() => return warning.label(format!("{term} is not halting")),
            _ if stall.sites.is_empty() => return warning.label(format!("no rule takes {term}")),
            _ if stall.place().is_some_and(|place| self.rules.program.is_built_in(place)) => {
                "it stalls inside this".into()
            }
            StallCause::Unequal => "two values that should be equal differ here".into(),
            StallCause::Result => format!("this ends as {term}, which does not fit"),
            StallCause::Stuck => format!("this builds {term}, which no rule takes"),
            _ => format!("{term} has no answer"),
        };
        self.at_site(warning, stall, label)
    }

    /// Points at the innermost place in the user's files at which a stall is waiting.
    fn at_site(&self, warning: Diagnostic, stall: &FoundStall, label: String) -> Diagnostic {
        match stall.sites.iter().rfind(|site| !self.rules.program.is_built_in(site.span)) {
            Some(site) => warning.related(site.span, label),
            None => warning,
        }
    }

    /// Adds the witness, and what is likely to be wrong with the declaration itself.
    fn with_advice(&mut self, claim: Claim, mut warning: Diagnostic, witness: Option<&Witness>) -> Diagnostic {
        let definitions = self.definitions_declared(claim.isotype);
        let slip =
            self.misnamed_type(claim).or_else(|| self.misnamed_relation(claim).filter(|_| definitions.is_empty()));
        if let Some(slip) = slip {
            warning.hints = vec![slip];
        } else if warning.code != Code::NotTotal {
            warning.hints.extend(self.isotypes_hint("its rules have the isotype", &definitions));
        }
        match witness {
            Some(witness) => with_witness(warning, witness),
            None => warning,
        }
    }

    /// A hint about an atom that stands for itself, and was probably meant as the name of a type.
    fn misnamed_type(&self, claim: Claim) -> Option<String> {
        let grammar = &claim.isotype.grammar;
        let literal = grammar.sets().iter().filter(|set| set.names.is_empty()).filter_map(|set| set.only_alternative());
        let is_unknown = |atom: &Value| Some(*atom) != claim.declared.relation.name() && !self.is_in_a_rule(*atom);
        let atom = literal.filter_map(|only| only.constructor.atom()).take(100).find(is_unknown)?;
        let text = spelling(atom);
        if let Some(&index) = self.types.with_name(atom, false).first() {
            let takes = counted(self.types.get(index).parameters.len(), "argument");
            return Some(format!("the type `{text}` takes {takes}; with another number, it is a plain atom"));
        }
        let declared = self.rules.program.typings.named_types.iter().map(|named| named.name);
        let names = declared.chain([TypeName::Char, TypeName::Any].map(|name| self.types.atom(name))).map(spelling);

        Some(match nearest(&text, names, Tolerance::Usual) {
            Some(name) => {
                format!("no type is called `{text}`, so it stands for that atom alone; did you mean `{name}`?")
            }
            None => format!("no type is called `{text}`, so it stands for that atom alone; `:: data` names a type"),
        })
    }

    fn is_in_a_rule(&self, atom: Value) -> bool {
        let holds_it = |term: Term| term.parts().any(|part| part.value == atom);
        let program = self.rules.program;
        let mut parties = program.rules.iter().flat_map(|rule| rule.sides.iter().flatten());
        atom.as_number().is_some()
            || program.halting.iter().any(|halting| holds_it(halting.pattern.term()))
            || parties.any(|party| holds_it(party.term.term()))
    }

    /// A hint about an infix declaration whose name and arities no rule has.
    fn misnamed_relation(&mut self, claim: Claim) -> Option<String> {
        let relation = &claim.declared.relation;
        let name = relation.name().filter(|_| relation.is_infix)?;
        let namesakes = self.overloads.all().filter(|(_, definition)| definition.name() == Some(name));
        let namesakes: Vec<DefinitionId> = namesakes.map(|(id, _)| id).collect();
        let text = spelling(name);
        if !namesakes.is_empty() {
            return self
                .isotypes_hint(&format!("no rule of `{text}` has this shape; its rules have the isotype"), &namesakes);
        }
        let similar = self.rules.code.analysis.names(self.rules.program).similar(name);
        let advice = similar.map(|similar| format!("; did you mean `{similar}`?")).unwrap_or_default();
        Some(format!("no infix rule is called `{text}`{advice}"))
    }
}
