//! Limits on work. They count work and never time, so results repeat.

/// The rules of the largest program whose warnings are looked for unasked. The other budgets would cover only the start
/// of a larger one, and still take longer than all the rest of its check.
pub const RULES_CHECKED_UNASKED: usize = 20_000;

/// The unifications that Flow may make.
pub const FLOW_UNIFICATIONS: usize = 200_000;

/// The parts of types that Shapes may make, join and print, in all.
pub const SHAPES_WORK: usize = 20_000_000;

/// The same for one definition, with those that it is the first to use.
pub const DEFINITION_WORK: usize = 1_000_000;

/// The calls that Shapes resolves for one definition. The rest are left as conditions.
pub const CALLS_PER_DEFINITION: usize = 500;

/// The types and alternatives of one declaration, with all the named types that it uses.
pub const DECLARATION_SIZE: usize = 100_000;

/// The machine steps and comparisons that Search may make for all definitions together.
pub const SEARCH_WORK: usize = 4_000_000;

/// The same for all declarations. It is more, since the user has asked for those to be tested.
pub const DECLARED_SEARCH_WORK: usize = 30_000_000;

/// The runs that Search makes in one direction of a definition.
pub const RUNS_PER_DIRECTION: usize = 40;

/// The same for a declaration.
pub const RUNS_PER_DECLARED_DIRECTION: usize = 400;

/// The rewrites after which Search drops a run.
pub const REWRITES_PER_RUN: usize = 60;

/// The further rewrites that the runs in one direction of a declaration share. Without them, a relation whose smallest
/// input takes a long run would not be tested at all.
pub const SPARE_DECLARED_REWRITES: usize = 3000;

/// What is left of one limit.
#[derive(Debug)]
pub struct Budget {
    /// `None` once more has been asked for than there was.
    left: Option<usize>,
}

/// A budget ran out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Spent;

impl Budget {
    /// A budget of some units of work.
    pub fn of(units: usize) -> Budget {
        Budget { left: Some(units) }
    }

    /// Pays for some work. Once this has failed, it always fails.
    pub fn spend(&mut self, units: usize) -> Result<(), Spent> {
        self.left = self.left.and_then(|left| left.checked_sub(units));
        self.left.map(drop).ok_or(Spent)
    }

    /// The units that are left.
    pub fn left(&self) -> usize {
        self.left.unwrap_or(0)
    }

    /// Whether it has run out.
    pub fn is_spent(&self) -> bool {
        self.left.is_none()
    }
}
