//! An ambiguity, and what to say of it.

use super::Corner;
use crate::alethe::program::pattern::matches;
use crate::alethe::program::{Pattern, Program, print};
use crate::base::wording::counted;
use crate::base::{Code, Diagnostic};

/// The most rule sides that one diagnostic marks beyond those of its triangle.
const RIVALS_SHOWN: usize = 6;

/// Three patterns that one term matches, at least two of them rule sides.
#[derive(Clone, Debug)]
pub struct Triangle {
    /// The white corners in source order, then the black one, if any.
    pub corners: [Corner; 3],
    /// The other corners of the triangles that share two rules with this one, or with each other. All are one mistake.
    pub others: Vec<Corner>,
    /// The most general such term.
    pub witness: Pattern,
    /// Whether all its rule sides are marked as ambiguous on purpose.
    pub allowed: bool,
}

/// What goes wrong at a triangle's witness.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cause {
    /// Two left sides match.
    TwoFutures,
    /// Two right sides match.
    TwoPasts,
    /// A left and a right side match a halting term.
    UnclearStart,
}

impl Triangle {
    /// What goes wrong at the witness.
    pub fn cause(&self) -> Cause {
        let count = |index| {
            self.corners.iter().filter(|corner| corner.side().is_some_and(|side| side.index() == index)).count()
        };
        match (count(0), count(1)) {
            (2.., _) => Cause::TwoFutures,
            (_, 2..) => Cause::TwoPasts,
            _ => Cause::UnclearStart,
        }
    }

    /// Whether a corner is a halting pattern.
    pub fn is_halting(&self) -> bool {
        self.corners[2].side().is_none()
    }

    /// The cause in plain words.
    pub fn explanation(&self) -> &'static str {
        match (self.cause(), self.is_halting()) {
            (Cause::TwoFutures, true) => "A run may start at this term, and two rules could take its first step.",
            (Cause::TwoPasts, true) => "A run may end at this term, and going back could undo either of two rules.",
            (Cause::TwoFutures, false) => "Whichever rule leads to this term, two others could take the next step.",
            (Cause::TwoPasts, false) => "Going back from this term, either of two rules could have produced it.",
            (Cause::UnclearStart, _) => {
                "A run may start or end at this term, but a left and a right side both match it: \
                 it could as well be the middle of a run."
            }
        }
    }

    /// What to change.
    pub fn remedy(&self) -> &'static str {
        let in_soup = self.corners.iter().any(|corner| matches!(corner, Corner::White(white) if white.concurrent));
        match self.cause() {
            _ if in_soup => {
                "give each reaction a party of its own; or, if they are to compete, name what they compete for in a \
                 `--! shared` line, or mark each rule `--! ambiguous`"
            }
            Cause::TwoFutures => "make the left sides differ; or mark each rule `--! ambiguous` for a random choice",
            Cause::TwoPasts => "make the results differ: keep in them something that tells which rule ran",
            Cause::UnclearStart => "let the halting term match one side only; a loop can count its turns from Z",
        }
    }

    /// What two rules seem to count on, that other languages would give them.
    fn misconception(&self, program: &Program) -> Option<&'static str> {
        let [first, second, _] = self.corners;
        let rules = [program.rule(first.side()?.rule()), program.rule(second.side()?.rule())];
        if self.cause() != Cause::TwoFutures
            || rules[0].concurrent
            || !matches(second.pattern(program), first.pattern(program))
        {
            return None;
        }
        if !matches(first.pattern(program), second.pattern(program)) {
            return Some(
                "rules have no order, so the later must itself leave out what the earlier takes, as `(S n)` leaves out `Z`",
            );
        }
        let are_guarded = rules.iter().all(|rule| !rule.sub_rules.is_empty());
        are_guarded.then_some(
            "a sub-rule is no guard: work the test out first, and pass its result to a relation that branches on it",
        )
    }

    pub(super) fn diagnostic(&self, program: &Program) -> Diagnostic {
        let witness = print::brief(self.witness.term());
        let message = format!("`{witness}` has {}", self.cause().name());
        let label =
            |corner: Corner| format!("{} `{}` matches it", corner.role(), print::brief(corner.pattern(program)));
        let mut corners = self.corners;
        // The place to change is the user's own.
        corners.sort_by_key(|corner| program.is_built_in(corner.span(program)));
        let [first, second, third] = corners;
        let mut error = Diagnostic::error(Code::Ambiguous, first.declaration(program), message)
            .label(label(first))
            .related(second.declaration(program), label(second))
            .related(third.declaration(program), label(third))
            .hint(self.explanation())
            .hint(self.remedy());
        error.hints.extend(self.misconception(program).map(String::from));
        let rivals: Vec<Corner> = self.others.iter().copied().filter(|corner| corner.side().is_some()).collect();
        for &rival in rivals.iter().take(RIVALS_SHOWN) {
            let pattern = print::brief(rival.pattern(program));
            error = error.related(rival.declaration(program), format!("{} `{pattern}` overlaps too", rival.role()));
        }
        if let more @ 1.. = rivals.len().saturating_sub(RIVALS_SHOWN) {
            error = error.hint(format!(
                "the same goes for {} that {} not shown",
                counted(more, "more rule"),
                if more == 1 { "is" } else { "are" }
            ));
        }
        let in_full = print::Options { garbage: true, ..print::Options::WHOLE };
        Diagnostic { witness: Some(print::text(self.witness.term(), in_full)), ..error }
    }
}

impl Cause {
    /// `two futures`, `two pasts` or `an unclear start`.
    pub fn name(self) -> &'static str {
        match self {
            Cause::TwoFutures => "two futures",
            Cause::TwoPasts => "two pasts",
            Cause::UnclearStart => "an unclear start",
        }
    }
}
