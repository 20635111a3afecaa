//! `type-mismatch`, `too-general` and `not-total`: what narrowing finds with a declared isotype.

use super::Checker;
use super::mismatches::{Claim, Objection};
use crate::alethe::analysis::naming::spelling;
use crate::alethe::analysis::stall::StallCause;
use crate::alethe::isotypes::budget::{DECLARATION_SIZE, Spent};
use crate::alethe::isotypes::narrowing::{InputOutcome, InputVerdict, IsotypeSource, Narrowing};
use crate::alethe::isotypes::types::{Isotype, Smallest, Unusable};
use crate::alethe::program::typing::DeclaredIsotype;
use crate::base::{Code, Diagnostic, Direction};

/// What the search of one direction has seen, besides what it has warned of.
struct Survey<'a> {
    search: Narrowing<'a>,
    has_halted: bool,
    has_objected: bool,
    first_stall: Option<InputOutcome>,
}

impl Checker<'_> {
    /// Warns of each named type that has the name of an earlier one, and another meaning.
    pub fn check_named_types(&mut self) {
        let program = self.rules.program;
        for (index, named) in program.typings.named_types.iter().enumerate() {
            let earlier = self.types.rival(index).filter(|&rival| rival < index && !program.is_built_in(named.span));
            if let Some(earlier) = earlier {
                let message = format!("there is a type called `{}` already", spelling(named.name));
                let warning = Diagnostic::warning(Code::DuplicateType, named.span, message)
                    .related(self.types.get(earlier).span, "declared here")
                    .hint("give one of them another name; until then, isotypes that use the name are not tested");
                self.findings.warn(warning);
            }
        }
    }

    /// What a declaration claims, unless it cannot be tested.
    pub fn meaning(&mut self, declared: &DeclaredIsotype) -> Result<Option<Isotype>, Spent> {
        self.runner.budget.spend(1)?;
        let meaning = self.types.isotype(declared);
        self.runner.budget.spend(meaning.as_ref().map_or(DECLARATION_SIZE, |isotype| isotype.grammar.size()))?;
        if let Err(Unusable::TooLarge) = meaning {
            self.findings
                .note_limit(declared.span, "the types of this isotype are too large for it to be tested".into());
        }
        Ok(meaning.ok())
    }

    /// Tests each isotype that the user's files declare, in both directions.
    pub fn check_declarations(&mut self) {
        let program = self.rules.program;
        let go_on = self.go_on;
        let own = program.typings.isotypes.iter().filter(|declared| !program.is_built_in(declared.span));
        for declared in own.take_while(|_| go_on()) {
            self.budgeted(declared.span, |checker| checker.check_declaration(declared));
        }
    }

    fn check_declaration(&mut self, declared: &DeclaredIsotype) -> Result<(), Spent> {
        // No stub can take the place of a particular relation.
        if declared.conditions.iter().any(|condition| condition.name().is_some() || !condition.is_infix) {
            return Ok(());
        }
        let Some(isotype) = self.meaning(declared)? else { return Ok(()) };
        let claim = Claim { declared, isotype: &isotype };
        let smallest = Smallest::of(&isotype.grammar);
        let search = |direction| Narrowing::new(&isotype, &smallest, direction, IsotypeSource::Declared);
        let surveys =
            [self.survey(claim, search(Direction::Forward))?, self.survey(claim, search(Direction::Backward))?];

        let shows_nothing_fits =
            |survey: &Survey| survey.search.is_exhausted() && !survey.has_halted && !survey.has_objected;
        if surveys.iter().all(shows_nothing_fits)
            && let Some(survey) = surveys.iter().find(|survey| survey.first_stall.is_some())
            && let Some(outcome) = &survey.first_stall
        {
            self.object(claim, Objection::NothingFits, &survey.search, outcome)?;
        }
        Ok(())
    }

    fn survey<'s>(&mut self, claim: Claim, search: Narrowing<'s>) -> Result<Survey<'s>, Spent> {
        let totality = claim.declared.totality;
        let is_total = search.direction().pick(totality.forward, totality.backward) && !claim.has_conditions();
        let mut survey = Survey { search, has_halted: false, has_objected: false, first_stall: None };
        while let Some(outcome) = survey.search.next(&mut self.runner)? {
            survey.has_halted |= matches!(outcome.verdict, InputVerdict::Answered | InputVerdict::Strays(_));
            let objection = match &outcome.verdict {
                InputVerdict::Answered => continue,
                InputVerdict::Stalls(stall) | InputVerdict::LooksInside(stall, _) if self.findings.explains(stall) => {
                    survey.has_objected = true;
                    continue;
                }
                InputVerdict::Strays(_) => Objection::WrongType,
                InputVerdict::LooksInside(..) => Objection::TooGeneral,
                InputVerdict::Stalls(stall) if stall.report.cause == StallCause::Passed => Objection::WrongType,
                InputVerdict::Stalls(_) if is_total => Objection::NotTotal,
                InputVerdict::Stalls(_) => {
                    survey.first_stall.get_or_insert(outcome);
                    continue;
                }
            };
            survey.has_objected |= self.object(claim, objection, &survey.search, &outcome)?;
        }
        Ok(survey)
    }

    /// Warns that an outcome goes against a declaration, if it holds up. Gives whether there is such a warning now.
    fn object(
        &mut self,
        claim: Claim,
        objection: Objection,
        search: &Narrowing,
        outcome: &InputOutcome,
    ) -> Result<bool, Spent> {
        if !self.findings.has_room_for(objection.code(), claim.declared.span) {
            return Ok(true);
        }
        // No query can hold a stub, so an isotype with conditions gets no witness.
        let witness = if claim.has_conditions() { None } else { search.witness(outcome, &mut self.runner)? };
        if witness.is_none() && !claim.has_conditions() {
            return Ok(false);
        }
        let warning = self.objection(claim, objection, search, outcome, witness.as_ref());
        self.findings.warn(warning);
        Ok(true)
    }
}
