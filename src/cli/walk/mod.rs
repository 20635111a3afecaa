//! `walk`, `walk sweep`, `walk merge` and `walk view`

mod batch;
mod flags;
mod report;
mod sharding;

use std::path::PathBuf;

use super::console::{Console, ExitVerdict, Failure};
use super::export::Export;
use super::view::{self, Walks};
use crate::physics::walk::Walk;
use crate::physics::walk::passage::Distribution;
use crate::physics::walk::shards::{Merger, Shard};
use crate::physics::walk::sweep::Sweep;
use flags::{Times, WalkFlags};
use report::Curve;

/// The arguments of `walk`.
#[derive(clap::Args)]
#[command(args_conflicts_with_subcommands = true)]
pub struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    flags: WalkFlags,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Work out every combination of some parameters: each may be a list `1,2,5` or a range `1..10`, `0.1..1:10` or `1e-3..1:20log`
    Sweep {
        #[command(flatten)]
        flags: Box<WalkFlags>,
        /// Do only every Nth walk from the Ith on, and print a shard for `walk merge` [default: from Slurm's job array, unless CSV or SVG is asked for]
        #[arg(long, value_name = "I/N")]
        shard: Option<String>,
    },
    /// Put the shards of a sweep together
    Merge {
        /// One file for each shard
        #[arg(value_name = "FILE", required = true)]
        shards: Vec<PathBuf>,
        #[command(flatten)]
        export: Export,
    },
    /// Export a view of the Walk panel
    #[command(subcommand)]
    View(view::Arguments<Walks>),
}

/// Works out one walk, a sweep, or a merge.
pub fn main(arguments: &Arguments, console: &mut Console) -> Result<ExitVerdict, Failure> {
    match &arguments.command {
        None => one_walk(&arguments.flags, console),
        Some(Command::Sweep { flags, shard }) => sweep(flags, shard.as_deref(), console),
        Some(Command::View(view)) => view.main(console).map(|()| ExitVerdict::Success),
        Some(Command::Merge { shards, export }) => {
            export.check()?;
            let sweep = merge(shards).map_err(Failure::Usage)?;
            report::sweep(&sweep, export, console)?;
            Ok(ExitVerdict::Success)
        }
    }
}

fn one_walk(flags: &WalkFlags, console: &mut Console) -> Result<ExitVerdict, Failure> {
    let plan = flags.plan().map_err(Failure::Usage)?;
    if plan.walks.len() > 1 {
        return Err(Failure::Usage("a list or range needs `walk sweep`".into()));
    }
    let walk = plan.walks[0];
    let times = flags.times().map_err(Failure::Usage)?;
    if times.is_some() {
        Distribution::check(&walk).map_err(Failure::Usage)?;
    }
    flags.export.check()?;
    let saved = flags.batch.saved().map_err(Failure::Usage)?;
    let mut sweep = Sweep::new(plan, Shard::WHOLE);
    flags.batch.prepare(&mut sweep, saved).map_err(Failure::Usage)?;
    if let Some(signal) = flags.batch.run(&mut sweep, console)? {
        return Ok(ExitVerdict::Signal(signal));
    }
    let curve = times.map(|times| curve(&walk, times)).transpose().map_err(Failure::Usage)?;
    report::one_walk(&sweep, curve.as_ref(), &flags.export, console)?;
    Ok(ExitVerdict::Success)
}

fn curve(walk: &Walk, times: Times) -> Result<Curve, String> {
    let mut distribution = Distribution::of(walk)?;
    let points = match &times {
        Times::Auto => distribution.curve(),
        Times::Listed(times) => times.iter().map(|&time| distribution.at(time)).collect(),
    };
    Ok(Curve { times, points })
}

fn sweep(flags: &WalkFlags, shard: Option<&str>, console: &mut Console) -> Result<ExitVerdict, Failure> {
    let plan = flags.plan().map_err(Failure::Usage)?;
    if flags.times().map_err(Failure::Usage)?.is_some() {
        return Err(Failure::Usage("--times is for one walk; a sweep takes --spread".into()));
    }
    flags.export.check()?;
    let saved = flags.batch.saved().map_err(Failure::Usage)?;
    let saved_shard = saved.as_ref().map(|saved| saved.shard);
    let assignment = sharding::assign(shard, flags.export.form(), saved_shard, console).map_err(Failure::Usage)?;
    let mut sweep = Sweep::new(plan, Shard::WHOLE);
    if let Some(assignment) = &assignment {
        sweep.shard = assignment.shard;
        sweep.tasks = assignment.tasks;
    }
    flags.batch.prepare(&mut sweep, saved).map_err(Failure::Usage)?;
    if let Some(signal) = flags.batch.run(&mut sweep, console)? {
        return Ok(ExitVerdict::Signal(signal));
    }
    match assignment {
        Some(_) => report::shard(&sweep, &flags.export, console)?,
        None => report::sweep(&sweep, &flags.export, console)?,
    }
    Ok(ExitVerdict::Success)
}

fn merge(paths: &[PathBuf]) -> Result<Sweep, String> {
    let (first, others) = paths.split_first().ok_or("there are no shards")?;
    let mut merger = Merger::new(first.display().to_string(), batch::read(first)?)?;
    for path in others {
        merger.add(path.display().to_string(), batch::read(path)?)?;
    }
    merger.finish()
}
