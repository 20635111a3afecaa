//! Limits on work. They count work and never time, so results repeat.
//!
//! Each definition has a share of its own, so it is checked wherever it stands and however long its program is. One
//! that needs more draws on a reserve, which keeps the whole in proportion to the program.

/// What one piece of work may take, and what all together may take beyond that.
#[derive(Clone, Copy)]
pub struct Shares {
    pub each: usize,
    pub reserve: usize,
}

/// The unifications of one question to the abstract interpreter.
pub const UNIFICATIONS: Shares = Shares { each: 1000, reserve: 200_000 };

/// The parts of types that inference makes, joins and prints for a definition.
pub const INFERENCE: Shares = Shares { each: 20_000, reserve: 20_000_000 };

/// The most of that for one definition, with those that it is the first to use.
pub const DEFINITION_WORK: usize = 1_000_000;

/// What each rule of a definition adds to both, so that a table of any length is typed.
pub const RULE_WORK: usize = 100;

/// The calls that inference resolves for one definition. The rest are left as conditions.
pub const CALLS_PER_DEFINITION: usize = 500;

/// The types and alternatives of one declaration, with all the named types that it uses.
pub const DECLARATION_SIZE: usize = 100_000;

/// The machine steps and comparisons of the searches of a definition.
pub const SEARCH: Shares = Shares { each: 40_000, reserve: 4_000_000 };

/// The same for a declaration. It is more, since the user has asked for that to be tested.
pub const DECLARED_SEARCH: Shares = Shares { each: 400_000, reserve: 30_000_000 };

/// The runs that a search makes in one direction of a definition.
pub const RUNS_PER_DIRECTION: usize = 40;

/// The same for a declaration.
pub const RUNS_PER_DECLARED_DIRECTION: usize = 400;

/// The rewrites after which a search drops a run.
pub const REWRITES_PER_RUN: usize = 60;

/// The further rewrites that the runs in one direction of a declaration share. Without them, a relation whose smallest
/// input takes a long run would not be tested at all.
pub const SPARE_DECLARED_REWRITES: usize = 3000;

/// What is left of one limit.
#[derive(Debug)]
pub struct Budget {
    /// `None` once more has been asked for than there was.
    left: Option<usize>,
    /// What each piece of work is given afresh.
    share: usize,
    /// What was left when the present piece began, before it was given that.
    reserve: usize,
}

/// A budget ran out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Spent;

impl Budget {
    /// A budget of some units of work.
    pub fn of(units: usize) -> Budget {
        Budget { left: Some(units), share: 0, reserve: units }
    }

    pub fn shared(Shares { each, reserve }: Shares) -> Budget {
        Budget { left: Some(reserve + each), share: each, reserve }
    }

    /// Begins the next piece of work. What the last one left of its share is not kept.
    pub fn renew(&mut self) {
        self.reserve = self.reserve.min(self.left());
        self.left = Some(self.reserve + self.share);
    }

    /// Adds to the present piece of work, unless that has run out already.
    pub fn grant(&mut self, units: usize) {
        self.left = self.left.map(|left| left + units);
    }

    /// Pays for some work. Once this has failed, it fails until the budget is renewed.
    pub fn spend(&mut self, units: usize) -> Result<(), Spent> {
        self.left = self.left.and_then(|left| left.checked_sub(units));
        self.left.map(drop).ok_or(Spent)
    }

    /// The units that are left.
    pub fn left(&self) -> usize {
        self.left.unwrap_or(0)
    }
}
