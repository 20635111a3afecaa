//! `walk`, `walk sweep` and `walk merge`

mod batch;
mod sharding;

use std::path::PathBuf;

use serde_json::{Value, json};

use super::console::{Console, Failure, Verdict};
use super::export::{Export, Form};
use crate::figures::walks::{self, VARIED};
use crate::physics::quantity::{Quantity, Unit, figures};
use crate::physics::range;
use crate::physics::walk::formulas::formulas;
use crate::physics::walk::shards::{Merger, Shard};
use crate::physics::walk::simulation::Goal;
use crate::physics::walk::sweep::{Plan, Row, Sweep, WALK_LIMIT};
use crate::physics::walk::{BIAS, DIMENSION, DISTANCE, Start, WIDTH, Walk};

const STEPS: Quantity = Quantity { name: "steps", unit: Unit::Count, range: (1.0, 1e18) };
const PRECISION: Quantity = Quantity { name: "precision", unit: Unit::Pure, range: (1e-7, 1.0) };

/// How many of the fields of a row say which walk it is.
const PARAMETER_FIELDS: usize = 6;

/// The arguments of `walk`.
#[derive(clap::Args)]
#[command(args_conflicts_with_subcommands = true)]
pub struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    job: Job,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Work out every combination of some parameters: each may be a list `1,2,5` or a range `1..10`, `0.1..1:10` or `1e-3..1:20log`
    Sweep {
        #[command(flatten)]
        job: Box<Job>,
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
}

#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
struct Job {
    /// The shape of the space
    #[arg(long, default_value = "simplex", value_parser = ["simplex", "recessive"])]
    geometry: String,
    /// The number of computers, from 1 to 4
    #[arg(long, default_value = "2")]
    dim: String,
    /// How much likelier a step forwards is than one back, in (0, 1]
    #[arg(long)]
    bias: Option<String>,
    /// The width of the constriction
    #[arg(long, default_value = "1")]
    width: String,
    /// How many layers out the walk starts
    #[arg(long)]
    distance: Option<String>,
    /// uniform, reflective, boundary, centre, or a state such as 3,0,2
    #[arg(long, default_value = "uniform")]
    start: String,
    /// Solve or simulate
    #[arg(long, default_value = "exact", value_parser = ["exact", "simulate"])]
    method: String,
    /// Simulate this many steps in all, burn-in included
    #[arg(long, value_name = "N", conflicts_with = "precision")]
    steps: Option<String>,
    /// Simulate until the standard error is at most this share of the result
    #[arg(long, value_name = "REL", default_value = "0.01")]
    precision: String,
    /// A seed gives the same result with any threads and on any processor
    #[arg(long, default_value_t = 0)]
    seed: u64,
    #[command(flatten)]
    batch: batch::Batch,
    #[command(flatten)]
    export: Export,
}

impl Job {
    fn plan(&self) -> Result<Plan, String> {
        let needed = |quantity: &Quantity, text: &Option<String>| {
            range::values(quantity, text.as_ref().ok_or(format!("--{} is needed", quantity.name))?)
        };
        let biases = needed(&BIAS, &self.bias)?;
        let recessive = self.geometry == "recessive";
        let (dims, widths, starts) = if recessive {
            (vec![2.0], vec![0.0], vec![Start::Diagonal])
        } else {
            let starts = Start::parse_list(&self.start)?;
            (range::values(&DIMENSION, &self.dim)?, range::values(&WIDTH, &self.width)?, starts)
        };
        let distances = match (&self.distance, &starts[..], &widths[..]) {
            (None, [Start::Point(point)], [width]) => {
                vec![
                    Some(f64::from(point.iter().sum::<i32>()) - width + 1.0)
                        .filter(|distance| (DISTANCE.range.0..=DISTANCE.range.1).contains(distance))
                        .ok_or(format!(
                            "the start's coordinates must add up to the width or more, by less than {}",
                            DISTANCE.range.1
                        ))?,
                ]
            }
            _ => needed(&DISTANCE, &self.distance)?,
        };
        let counts = [starts.len(), dims.len(), biases.len(), widths.len(), distances.len()];
        let count = counts.into_iter().fold(1, usize::saturating_mul);
        if count > WALK_LIMIT {
            return Err(format!("this sweep has {count} walks, and the limit is {WALK_LIMIT}"));
        }
        let mut walks = Vec::new();
        for (&start, &dim) in starts.iter().flat_map(|start| dims.iter().map(move |dim| (start, dim))) {
            for (&bias, &width) in biases.iter().flat_map(|bias| widths.iter().map(move |width| (bias, width))) {
                for distance in distances.iter().map(|&distance| distance as usize) {
                    walks.push(if recessive {
                        Walk::recessive(bias, distance)
                    } else {
                        Walk::simplex(dim as usize, bias, width as usize, distance, start)?
                    });
                }
            }
        }
        let goal = || match &self.steps {
            Some(steps) => STEPS.parse(steps).map(|steps| Goal::Steps(steps as u64)),
            None => PRECISION.parse(&self.precision).map(Goal::Precision),
        };
        Ok(Plan { walks, simulate: (self.method == "simulate").then(goal).transpose()?.map(|goal| (goal, self.seed)) })
    }
}

/// Works out one walk, a sweep, or a merge.
pub fn main(arguments: &Arguments, console: &mut Console) -> Result<Verdict, Failure> {
    let job = match &arguments.command {
        Some(Command::Merge { shards, export }) => {
            export.check()?;
            let sweep = merge(shards).map_err(Failure::Usage)?;
            remark_on_few_absorptions(&sweep, console);
            return print_sweep(&sweep, export, console);
        }
        Some(Command::Sweep { job, .. }) => job,
        None => &arguments.job,
    };
    let plan = job.plan().map_err(Failure::Usage)?;
    if arguments.command.is_none() && plan.walks.len() > 1 {
        return Err(Failure::Usage("a list or range needs `walk sweep`".into()));
    }
    job.export.check()?;
    let saved = job.batch.saved().map_err(Failure::Usage)?;
    let assignment = match &arguments.command {
        Some(Command::Sweep { shard, .. }) => {
            let saved_shard = saved.as_ref().map(|saved| saved.shard);
            sharding::assign(shard.as_deref(), job.export.form(), saved_shard, console).map_err(Failure::Usage)?
        }
        _ => None,
    };
    let mut sweep = Sweep::new(plan, assignment.as_ref().map_or(Shard::WHOLE, |assignment| assignment.shard));
    sweep.tasks = assignment.as_ref().and_then(|assignment| assignment.tasks);
    job.batch.prepare(&mut sweep, saved).map_err(Failure::Usage)?;
    if let Some(signal) = job.batch.run(&mut sweep, console)? {
        return Ok(Verdict::Signal(signal));
    }
    remark_on_few_absorptions(&sweep, console);
    match (assignment, &arguments.command, job.export.form()) {
        (Some(_), ..) => job.export.write(console, &(sweep.to_json() + "\n"))?,
        (_, None, Form::Json | Form::Text) => print_one(&sweep.plan.walks[0], &sweep.rows[0], &job.export, console)?,
        _ => return print_sweep(&sweep, &job.export, console),
    }
    Ok(Verdict::Success)
}

fn merge(paths: &[PathBuf]) -> Result<Sweep, String> {
    let (first, others) = paths.split_first().ok_or("there are no shards")?;
    let mut merger = Merger::new(first.display().to_string(), batch::read(first)?)?;
    for path in others {
        merger.add(path.display().to_string(), batch::read(path)?)?;
    }
    merger.finish()
}

fn remark_on_few_absorptions(sweep: &Sweep, console: &mut Console) {
    if sweep.rows.iter().any(|row| row.walker_steps.is_some() && row.stderr.is_none()) {
        console.remark("note: too few walkers were absorbed for an error bar; give more --steps");
    }
}

fn row_json(walk: &Walk, row: &Row) -> Value {
    let Walk { geometry, dim, bias, width, distance, .. } = walk;
    let penalty = row.mfpt.map(|time| time - walk.free_time());
    let mut json = json!({"geometry": geometry, "dim": dim, "bias": bias, "width": width, "distance": distance, "start": walk.start_name(), "mfpt": row.mfpt, "penalty": penalty});
    if let Some(steps) = row.walker_steps {
        (json["stderr"], json["walker_steps"]) = (json!(row.stderr), json!(steps));
    }
    json
}

fn print_one(walk: &Walk, row: &Row, export: &Export, console: &mut Console) -> Result<(), Failure> {
    if export.form() == Form::Json {
        let mut json = row_json(walk, row);
        json["formulas"] =
            formulas(walk).iter().map(|formula| (formula.name.replace([' ', '-'], "_"), formula.value)).collect();
        return export.write(console, &format!("{json}\n"));
    }
    let error = row.stderr.map(|error| format!(" ± {}", figures(error, 2))).unwrap_or_default();
    let mut lines = vec![(
        "mean first-passage time",
        row.mfpt.map_or("unknown: no walker was absorbed".into(), |time| figures(time, 8) + &error),
    )];
    lines.extend(row.mfpt.map(|time| ("penalty", figures(time - walk.free_time(), 8) + &error)));
    lines.extend(row.walker_steps.map(|steps| ("walker steps", steps.to_string())));
    lines.extend(
        formulas(walk)
            .iter()
            .map(|formula| (formula.name, format!("{:<14}{}", figures(formula.value, 8), formula.text))),
    );
    export.write(console, &lines.iter().map(|(name, value)| format!("{name:<25}{value}\n")).collect::<String>())
}

fn print_sweep(sweep: &Sweep, export: &Export, console: &mut Console) -> Result<Verdict, Failure> {
    let rows: Vec<(Walk, Row)> = sweep.plan.walks.iter().copied().zip(sweep.rows.iter().copied()).collect();
    let figure = || {
        let variety = |(_, value): &walks::Varied| {
            rows.iter().map(|(walk, _)| value(walk).to_bits()).collect::<std::collections::HashSet<_>>().len()
        };
        walks::sweep(&rows, VARIED.into_iter().rev().max_by_key(variety).unwrap_or(VARIED[0]), false).figure
    };
    let table: Vec<Value> = rows.iter().map(|(walk, row)| row_json(walk, row)).collect();
    export.table(console, &table, PARAMETER_FIELDS, figure)?;
    Ok(Verdict::Success)
}
