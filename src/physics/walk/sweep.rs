//! Many walks as one job, which can be split into shards, put aside and taken up again.

use serde::{Deserialize, Serialize};

use super::Walk;
use super::simulation::{Goal, Simulation};

/// The version of the format of checkpoints and shards.
pub const VERSION: u32 = 1;

/// What is to be worked out. Shards and checkpoints belong together only if their plans are equal.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Plan {
    /// The walks.
    pub walks: Vec<Walk>,
    /// The goal of each simulation and their seed, or `None` for the solver.
    pub simulate: Option<(Goal, u64)>,
}

/// The result for one walk.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Row {
    /// The mean first-passage time, unless no walker was absorbed.
    pub mfpt: Option<f64>,
    /// A simulation's standard error, unless few were.
    pub stderr: Option<f64>,
    /// A simulation's steps, burn-in included.
    pub walker_steps: Option<u64>,
}

/// One shard of a plan, at some point on its way. Written out, it is both a checkpoint and a shard's result.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sweep {
    /// The format's version.
    pub version: u32,
    /// The whole job.
    pub plan: Plan,
    /// Which shard this is, from 0, and of how many. It takes every so many walks.
    pub shard: (usize, usize),
    /// The results so far.
    pub rows: Vec<Row>,
    simulation: Option<Simulation>,
}

impl Plan {
    fn simulation(&self, index: usize) -> Result<Option<Simulation>, String> {
        // A walk's seed depends on its place in the whole plan, so sharding changes nothing.
        let seed_for = |seed: u64| seed.wrapping_add((index as u64).wrapping_mul(0xd1b5_4a32_d192_ed03));
        self.simulate.map(|(goal, seed)| Simulation::new(self.walks[index], goal, seed_for(seed))).transpose()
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
    pub fn new(plan: Plan, shard: (usize, usize)) -> Sweep {
        Sweep { version: VERSION, plan, shard, rows: Vec::new(), simulation: None }
    }

    /// The places in the plan of this shard's walks.
    fn places(&self) -> impl ExactSizeIterator<Item = usize> + use<> {
        (self.shard.0..self.plan.walks.len()).step_by(self.shard.1.max(1))
    }

    /// Whether every walk of the shard has its result.
    pub fn is_done(&self) -> bool {
        self.rows.len() >= self.places().len()
    }

    /// How much is done, from 0 to 1.
    pub fn progress(&self) -> f64 {
        (self.rows.len() as f64 + self.simulation.as_ref().map_or(0.0, Simulation::progress))
            / self.places().len().max(1) as f64
    }

    /// Takes up a checkpoint's work, if it is of this very job.
    pub fn resume(&mut self, saved: Sweep) -> Result<(), String> {
        if (&saved.plan, saved.shard) != (&self.plan, self.shard) {
            return Err("it is for other parameters".into());
        }
        let fresh = saved.places().nth(saved.rows.len()).and_then(|index| self.plan.simulation(index).ok()?);
        if saved.rows.len() > saved.places().len()
            || saved.simulation.as_ref().is_some_and(|begun| !fresh.is_some_and(|fresh| begun.continues(&fresh)))
        {
            return Err("it is damaged".into());
        }
        *self = saved;
        Ok(())
    }

    /// Solves one walk, or simulates about `work` steps.
    pub fn advance(&mut self, work: u64) -> Result<(), String> {
        let Some(index) = self.places().nth(self.rows.len()) else { return Ok(()) };
        let begun =
            self.simulation.take().map_or_else(|| self.plan.simulation(index), |simulation| Ok(Some(simulation)));
        let Some(mut simulation) = begun.map_err(|complaint| self.plan.about(index, complaint))? else {
            let mfpt = self.plan.walks[index].solve().map_err(|complaint| self.plan.about(index, complaint))?;
            self.rows.push(Row { mfpt: Some(mfpt), stderr: None, walker_steps: None });
            return Ok(());
        };
        simulation.advance(work);
        if simulation.is_done() {
            let estimate = simulation.estimate();
            let (mfpt, stderr) = (estimate.map(|estimate| estimate.mean), estimate.and_then(|estimate| estimate.error));
            self.rows.push(Row { mfpt, stderr, walker_steps: Some(simulation.walker_steps()) });
        } else {
            self.simulation = Some(simulation);
        }
        Ok(())
    }

    /// Puts together every shard of one plan. Each comes with a name to call it by.
    pub fn merge(shards: &[(String, Sweep)]) -> Result<Sweep, String> {
        let (first_name, first) = shards.first().ok_or("there are no shards")?;
        let (count, mut found) = (first.shard.1, std::collections::BTreeMap::new());
        for (name, shard) in shards {
            if shard.plan != first.plan || shard.shard.1 != count || shard.shard.0 >= count {
                return Err(format!("{name} and {first_name} are shards of different sweeps"));
            }
            if !shard.is_done() {
                return Err(format!("{name} is not finished"));
            }
            if let Some((other, _)) = found.insert(shard.shard.0, (name, shard)) {
                return Err(format!("shard {}/{count} is repeated: {other} and {name}", shard.shard.0));
            }
        }
        if let Some(missing) = (0..count).find(|index| !found.contains_key(index)) {
            let alias = if missing == 0 { format!(", or {count}/{count},") } else { String::new() };
            return Err(format!("shard {missing}/{count}{alias} is missing; {} of {count} are here", found.len()));
        }
        let rows = (0..first.plan.walks.len()).map(|index| found[&(index % count)].1.rows[index / count]).collect();
        Ok(Sweep { rows, ..Sweep::new(first.plan.clone(), (0, 1)) })
    }
}
