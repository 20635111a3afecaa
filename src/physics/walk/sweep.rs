//! Many walks as one job, which can be split into shards, put aside and taken up again.

use serde::{Deserialize, Serialize};

use super::passage::{Distribution, Spread};
use super::shards::{Shard, Tasks};
use super::simulation::{Goal, Simulation};
use super::{Geometry, Walk, continuum};

/// The version of the format of checkpoints and shards.
const VERSION: u32 = 1;

/// The most walks in one sweep.
pub const WALK_LIMIT: usize = 100_000;

/// What is to be worked out. Shards and checkpoints belong together only if their plans are equal.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SweepPlan {
    pub walks: Vec<Walk>,
    /// How they are simulated, or `None` for the solver.
    pub simulate: Option<Sampling>,
    /// What the solver is to find besides the mean.
    #[serde(default, skip_serializing_if = "Extras::is_empty")]
    pub extras: Extras,
}

/// What the solver can find besides the mean.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Extras {
    /// The deviations and quantiles.
    pub spread: bool,
    /// The mean of the continuous walk.
    pub continuum: bool,
}

impl Extras {
    /// Whether nothing is asked for.
    pub fn is_empty(&self) -> bool {
        *self == Extras::default()
    }
}

/// How the walks of a plan are simulated. It is stored as a pair.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(from = "(Goal, u64)", into = "(Goal, u64)")]
pub struct Sampling {
    /// When each simulation is done.
    pub goal: Goal,
    /// What their seeds follow from.
    pub seed: u64,
}

impl From<(Goal, u64)> for Sampling {
    fn from((goal, seed): (Goal, u64)) -> Sampling {
        Sampling { goal, seed }
    }
}

impl From<Sampling> for (Goal, u64) {
    fn from(sampling: Sampling) -> (Goal, u64) {
        (sampling.goal, sampling.seed)
    }
}

/// The result for one walk.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct SweepRow {
    /// The mean first-passage time, unless no walker was absorbed or only the continuum could be found.
    pub mfpt: Option<f64>,
    /// A simulation's standard error, unless few were.
    pub stderr: Option<f64>,
    /// A simulation's steps, burn-in included.
    pub walker_steps: Option<u64>,
    /// The deviations and quantiles, if they were asked for.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub spread: Option<Spread>,
    /// The mean of the continuous walk, if that was asked for and is offered.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub continuum: Option<f64>,
}

/// One shard of a plan, at some point on its way. Written out, it is both a checkpoint and a shard's result.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sweep {
    pub version: u32,
    /// The whole job.
    pub plan: SweepPlan,
    pub shard: Shard,
    /// The numbers of the job array that it was inferred from, unless they are the shards' own.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub tasks: Option<Tasks>,
    /// The results so far.
    pub rows: Vec<SweepRow>,
    simulation: Option<Simulation>,
}

impl SweepRow {
    /// What the solver gave, if anything.
    pub fn solved(mfpt: Option<f64>) -> SweepRow {
        SweepRow { mfpt, ..SweepRow::default() }
    }
}

impl SweepPlan {
    /// What differs between two plans, in the plural, if anything does.
    pub fn difference(&self, other: &SweepPlan) -> Option<&'static str> {
        match (self.simulate, other.simulate) {
            _ if self.walks != other.walks => Some("walks"),
            (None, Some(_)) | (Some(_), None) => Some("methods"),
            (Some(own), Some(other)) if own.goal != other.goal => Some("steps or precisions"),
            (Some(own), Some(other)) if own.seed != other.seed => Some("seeds"),
            _ if self.extras != other.extras => Some("columns"),
            _ => None,
        }
    }

    fn simulation(&self, index: usize) -> Result<Option<Simulation>, String> {
        let Some(Sampling { goal, seed }) = self.simulate else { return Ok(None) };
        // A walk's seed depends on its place in the whole plan, so sharding changes nothing.
        let own_seed = seed.wrapping_add((index as u64).wrapping_mul(0xd1b5_4a32_d192_ed03));
        Simulation::new(self.walks[index], goal, own_seed).map(Some)
    }

    /// Whether a walk is beyond the solver, and the continuum is to stand in for it.
    fn is_continuum_only(&self, walk: &Walk) -> bool {
        self.extras.continuum && walk.geometry == Geometry::Recessive && walk.check_solvable().is_err()
    }

    fn check_solvable(&self, walk: &Walk) -> Result<(), String> {
        if self.extras.spread {
            return Distribution::check(walk);
        }
        match walk.check_solvable() {
            Err(_) if self.is_continuum_only(walk) => Ok(()),
            Err(refusal) if walk.geometry == Geometry::Recessive => {
                Err(format!("{refusal}; --continuum gives the continuous walk's mean, which has no such limit"))
            }
            checked => checked,
        }
    }

    fn solve(&self, walk: &Walk) -> Result<SweepRow, String> {
        let mut row = SweepRow::default();
        if !self.is_continuum_only(walk) {
            row.mfpt = Some(walk.solve()?);
        }
        if self.extras.spread {
            row.spread = Some(Distribution::of(walk)?.spread());
        }
        if self.extras.continuum {
            row.continuum = continuum::mean(walk);
        }
        Ok(row)
    }

    fn about(&self, index: usize, complaint: String) -> String {
        let Walk { dim, bias, width, distance, .. } = self.walks[index];
        if self.walks.len() == 1 {
            complaint
        } else {
            format!("at dim {dim}, bias {bias}, width {width}, distance {distance}: {complaint}")
        }
    }
}

impl Sweep {
    /// A shard with nothing done.
    pub fn new(plan: SweepPlan, shard: Shard) -> Sweep {
        Sweep { version: VERSION, plan, shard, tasks: None, rows: Vec::new(), simulation: None }
    }

    /// Reads a checkpoint or a shard.
    pub fn from_json(text: &str) -> Result<Sweep, String> {
        #[derive(Deserialize)]
        struct Versioned {
            version: u64,
        }
        if text.trim().is_empty() {
            return Err("it is empty, as the output of a job that failed or has yet to finish would be".into());
        }
        let not_ours = |error: serde_json::Error| format!("it is not a checkpoint or shard ({error})");
        let Versioned { version } = serde_json::from_str(text).map_err(not_ours)?;
        if version > VERSION.into() {
            return Err(format!("version {version} needs a later aleph-tui"));
        }
        let sweep: Sweep = serde_json::from_str(text).map_err(not_ours)?;
        match sweep.damage() {
            Some(damage) => Err(format!("it is damaged: {damage}")),
            None => Ok(sweep),
        }
    }

    /// What is impossible about a sweep that was read, if anything is.
    fn damage(&self) -> Option<&'static str> {
        if !(1..=WALK_LIMIT).contains(&self.plan.walks.len()) || !self.plan.walks.iter().all(Walk::is_valid) {
            return Some("its walks are out of range");
        }
        if self.shard.index >= self.shard.count {
            return Some("its shard is out of range");
        }
        if self.rows.len() > self.places().len() {
            return Some("it has more results than walks");
        }
        let begun = self.simulation.as_ref()?;
        let fresh = self.places().nth(self.rows.len()).and_then(|index| self.plan.simulation(index).ok()?);
        (!fresh.is_some_and(|fresh| begun.continues(&fresh))).then_some("its simulation does not fit its walk")
    }

    /// It as a checkpoint or a shard.
    pub fn to_json(&self) -> String {
        // Nothing in it can fail to be written: it has no maps, and its numbers are plain.
        serde_json::to_string(self).unwrap_or_default()
    }

    /// Fails now, and not after hours of work, if a walk that is still to do is out of reach.
    pub fn check(&self) -> Result<(), String> {
        self.places().skip(self.rows.len()).try_for_each(|index| {
            let walk = &self.plan.walks[index];
            let checked = match self.plan.simulate {
                Some(sampling) => Simulation::check(walk, sampling.goal),
                None => self.plan.check_solvable(walk),
            };
            checked.map_err(|complaint| self.plan.about(index, complaint))
        })
    }

    /// The places in the plan of this shard's walks.
    fn places(&self) -> impl ExactSizeIterator<Item = usize> + use<> {
        (self.shard.index..self.plan.walks.len()).step_by(self.shard.count.max(1))
    }

    /// Whether every walk of the shard has its result.
    pub fn is_done(&self) -> bool {
        self.rows.len() >= self.places().len()
    }

    /// How much is done, from 0 to 1.
    pub fn progress(&self) -> f64 {
        let in_hand = self.simulation.as_ref().map_or(0.0, Simulation::progress);
        (self.rows.len() as f64 + in_hand) / self.places().len().max(1) as f64
    }

    /// Takes up a checkpoint's work, if it is of this very job.
    pub fn resume(&mut self, saved: Sweep) -> Result<(), String> {
        if let Some(difference) = saved.plan.difference(&self.plan) {
            return Err(format!("it is for other parameters: the {difference} differ"));
        }
        if saved.shard != self.shard {
            let part = |shard| if shard == Shard::WHOLE { "the whole sweep".into() } else { format!("shard {shard}") };
            return Err(format!("it is for {}, and this is {}", part(saved.shard), part(self.shard)));
        }
        *self = Sweep { tasks: saved.tasks.or(self.tasks), ..saved };
        Ok(())
    }

    /// Solves one walk, or simulates about `work` steps.
    pub fn advance(&mut self, work: u64) -> Result<(), String> {
        let Some(index) = self.places().nth(self.rows.len()) else { return Ok(()) };
        self.advance_walk(index, work).map_err(|complaint| self.plan.about(index, complaint))
    }

    fn advance_walk(&mut self, index: usize, work: u64) -> Result<(), String> {
        if self.simulation.is_none() {
            self.simulation = self.plan.simulation(index)?;
        }
        let Some(simulation) = &mut self.simulation else {
            self.rows.push(self.plan.solve(&self.plan.walks[index])?);
            return Ok(());
        };
        simulation.advance(work);
        if simulation.is_done() {
            let estimate = simulation.estimate();
            self.rows.push(SweepRow {
                mfpt: estimate.map(|estimate| estimate.mean),
                stderr: estimate.and_then(|estimate| estimate.error),
                walker_steps: Some(simulation.walker_steps()),
                ..SweepRow::default()
            });
            self.simulation = None;
        }
        Ok(())
    }
}
