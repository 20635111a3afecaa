//! The parts into which a sweep is split, and putting them together again.

use std::collections::BTreeMap;
use std::fmt;

use serde::{Deserialize, Serialize};

use super::sweep::{Sweep, SweepPlan, SweepRow};

/// The most missing shards that are named.
const NAMED_LIMIT: usize = 20;

/// One of some equal parts of a plan. It takes every so many walks.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(from = "(usize, usize)", into = "(usize, usize)")]
pub struct Shard {
    /// Which it is, from 0.
    pub index: usize,
    pub count: usize,
}

/// How the tasks of a job array are numbered, where a task's number is not its shard's.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Tasks {
    /// The task that does shard 0.
    pub first: u32,
    /// The difference from one task to the next.
    pub step: u32,
}

impl Shard {
    /// The whole of a plan.
    pub const WHOLE: Shard = Shard { index: 0, count: 1 };

    /// Reads `I/N`. Some schedulers count from 0 and some from 1, so N/N is 0/N.
    pub fn parse(text: &str) -> Result<Shard, String> {
        let numbers = text.split_once('/').map(|(index, count)| (index.parse::<usize>(), count.parse::<usize>()));
        match numbers {
            Some((Ok(index), Ok(count))) if count > 0 && index <= count => Ok(Shard { index: index % count, count }),
            _ => Err(format!("`{text}` is not a shard: write I/N, with I from 0 to N − 1 or from 1 to N")),
        }
    }
}

impl From<(usize, usize)> for Shard {
    fn from((index, count): (usize, usize)) -> Shard {
        Shard { index, count }
    }
}

impl From<Shard> for (usize, usize) {
    fn from(shard: Shard) -> (usize, usize) {
        (shard.index, shard.count)
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}/{}", self.index, self.count)
    }
}

/// Shards of one plan, gathered one at a time so that only one copy of the plan is kept.
pub struct Merger {
    first_name: String,
    plan: SweepPlan,
    count: usize,
    tasks: Option<Tasks>,
    /// The shards so far, by index.
    found: BTreeMap<usize, Found>,
}

/// A shard that has been taken in.
struct Found {
    name: String,
    rows: Vec<SweepRow>,
}

impl Merger {
    /// Begins with one shard, and a name to call it by.
    pub fn new(name: String, sweep: Sweep) -> Result<Merger, String> {
        let mut merger = Merger {
            first_name: name.clone(),
            plan: sweep.plan.clone(),
            count: sweep.shard.count,
            tasks: None,
            found: BTreeMap::new(),
        };
        merger.add(name, sweep)?;
        Ok(merger)
    }

    /// Takes in another.
    pub fn add(&mut self, name: String, sweep: Sweep) -> Result<(), String> {
        let first_name = &self.first_name;
        if let Some(difference) = sweep.plan.difference(&self.plan) {
            return Err(format!("{name} and {first_name} are shards of different sweeps: their {difference} differ"));
        }
        if sweep.shard.count != self.count {
            return Err(format!(
                "{name} is one of {} shards, but {first_name} is one of {}; a task that is redone by itself needs \
                 --shard I/{}",
                sweep.shard.count,
                self.count,
                self.count.max(sweep.shard.count)
            ));
        }
        if !sweep.is_done() {
            return Err(format!("{name} is not finished"));
        }
        self.tasks = self.tasks.or(sweep.tasks);
        if let Some(Found { name: other, .. }) = self.found.get(&sweep.shard.index) {
            return Err(format!("{} is repeated: {other} and {name}", self.called(sweep.shard.index)));
        }
        self.found.insert(sweep.shard.index, Found { name, rows: sweep.rows });
        Ok(())
    }

    /// A shard, by the number that the user knows it by.
    fn called(&self, index: usize) -> String {
        let shard = Shard { index, count: self.count };
        match self.tasks {
            Some(Tasks { first, step }) => {
                format!("array task {} (--shard {shard})", u128::from(first) + index as u128 * u128::from(step))
            }
            None if index == 0 => format!("shard {shard} (or {0}/{0})", self.count),
            None => format!("shard {shard}"),
        }
    }

    /// The whole sweep, if no shard is missing.
    pub fn finish(self) -> Result<Sweep, String> {
        let missing = self.count - self.found.len();
        if missing > 0 {
            let absent = (0..self.count).filter(|index| !self.found.contains_key(index));
            let mut names: Vec<String> = absent.take(NAMED_LIMIT).map(|index| self.called(index)).collect();
            if missing > NAMED_LIMIT {
                names.push(format!("and {} more", missing - NAMED_LIMIT));
            }
            let verb = if missing == 1 { "is" } else { "are" };
            return Err(format!("{} {verb} missing, out of {}", names.join(", "), self.count));
        }
        let row = |place: usize| self.found[&(place % self.count)].rows[place / self.count];
        let rows = (0..self.plan.walks.len()).map(row).collect();
        let mut sweep = Sweep::new(self.plan, Shard::WHOLE);
        sweep.rows = rows;
        Ok(sweep)
    }
}
