//! The flags that say which walks to work out, and how.

use super::batch::Batch;
use crate::cli::export::Export;
use crate::physics::quantity::{Quantity, Unit};
use crate::physics::range;
use crate::physics::walk::simulation::Goal;
use crate::physics::walk::sweep::{Extras, Sampling, SweepPlan, WALK_LIMIT};
use crate::physics::walk::{BIAS, DIMENSION, DISTANCE, Start, WIDTH, Walk};

const STEPS: Quantity = Quantity { name: "steps", unit: Unit::Count, least: 1.0, most: 1e18 };
const PRECISION: Quantity = Quantity { name: "precision", unit: Unit::Pure, least: 1e-7, most: 1.0 };

const TIME: Quantity = Quantity { name: "each of --times", unit: Unit::Pure, least: f64::MIN_POSITIVE, most: 1e300 };

/// The most times in one curve.
const TIME_LIMIT: usize = 1000;

/// The times at which a distribution is wanted.
pub enum Times {
    /// Those that cover it.
    Auto,
    /// These.
    Listed(Vec<f64>),
}

/// The flags that `walk` and `walk sweep` share.
#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub struct WalkFlags {
    /// The shape of the space
    #[arg(long, value_enum, default_value = "simplex")]
    geometry: Shape,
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
    #[arg(long, value_enum, default_value = "exact")]
    method: Method,
    /// Also find the standard deviations, and the times by which 10, 50, 90 and 99% have arrived
    #[arg(long)]
    spread: bool,
    /// Also find the mean time of the continuous walk, where that is offered
    #[arg(long)]
    continuum: bool,
    /// For one walk: the survival and its density at up to 1,000 times, written as for a sweep, or `auto` for 200 that cover it
    #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
    times: Option<String>,
    /// Simulate this many steps in all, burn-in included
    #[arg(long, value_name = "N", conflicts_with = "precision")]
    steps: Option<String>,
    /// Simulate until the standard error is at most this share of the result
    #[arg(long, value_name = "REL", default_value = "0.01")]
    precision: String,
    /// A seed gives the same result with any threads and on any processor
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// How the work is run.
    #[command(flatten)]
    pub batch: Batch,
    /// Where its result goes.
    #[command(flatten)]
    pub export: Export,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Shape {
    Simplex,
    Recessive,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Method {
    Exact,
    Simulate,
}

impl Times {
    /// As the flag takes them.
    pub fn argument(&self) -> String {
        match self {
            Times::Auto => "auto".into(),
            Times::Listed(times) => range::written(&TIME, times),
        }
    }
}

impl WalkFlags {
    /// What they ask for.
    pub fn plan(&self) -> Result<SweepPlan, String> {
        let biases = needed(&BIAS, self.bias.as_deref())?;
        let walks = match self.geometry {
            Shape::Simplex => self.simplex_walks(&biases)?,
            Shape::Recessive => self.recessive_walks(&biases)?,
        };
        let extras = Extras { spread: self.spread, continuum: self.continuum };
        let simulate = match self.method {
            Method::Exact => None,
            Method::Simulate if !extras.is_empty() || self.times.is_some() => {
                return Err("--spread, --times and --continuum need --method exact".into());
            }
            Method::Simulate => Some(Sampling { goal: self.goal()?, seed: self.seed }),
        };
        Ok(SweepPlan { walks, simulate, extras })
    }

    /// The times of the curve, if one is asked for.
    pub fn times(&self) -> Result<Option<Times>, String> {
        let text = match self.times.as_deref().map(str::trim) {
            None => return Ok(None),
            Some("auto") => return Ok(Some(Times::Auto)),
            Some(text) => text,
        };
        // A range such as 1..10 means its whole numbers, as it does for a distance.
        let whole = Quantity { unit: Unit::Count, ..TIME };
        let times =
            range::values(&TIME, text).or_else(|complaint| range::values(&whole, text).map_err(|_| complaint))?;
        if times.len() > TIME_LIMIT {
            return Err(format!("--times has {} values, and takes from 1 to {TIME_LIMIT}", times.len()));
        }
        Ok(Some(Times::Listed(times)))
    }

    fn goal(&self) -> Result<Goal, String> {
        match &self.steps {
            Some(steps) => Ok(Goal::Steps(STEPS.parse(steps)? as u64)),
            None => Ok(Goal::Precision(PRECISION.parse(&self.precision)?)),
        }
    }

    fn recessive_walks(&self, biases: &[f64]) -> Result<Vec<Walk>, String> {
        let distances = needed(&DISTANCE, self.distance.as_deref())?;
        check_count(&[biases.len(), distances.len()])?;
        let mut walks = Vec::new();
        for &bias in biases {
            walks.extend(distances.iter().map(|&distance| Walk::recessive(bias, distance as usize)));
        }
        Ok(walks)
    }

    fn simplex_walks(&self, biases: &[f64]) -> Result<Vec<Walk>, String> {
        let starts = Start::parse_list(&self.start)?;
        let dims = range::values(&DIMENSION, &self.dim)?;
        let widths = range::values(&WIDTH, &self.width)?;
        let distances = match (&self.distance, &starts[..], &widths[..]) {
            (None, [Start::Point(point)], [width]) => vec![distance_of(point, *width)?],
            _ => needed(&DISTANCE, self.distance.as_deref())?,
        };
        check_count(&[starts.len(), dims.len(), biases.len(), widths.len(), distances.len()])?;
        let mut walks = Vec::new();
        for &start in &starts {
            for &dim in &dims {
                for &bias in biases {
                    for &width in &widths {
                        for &distance in &distances {
                            walks.push(Walk::simplex(dim as usize, bias, width as usize, distance as usize, start)?);
                        }
                    }
                }
            }
        }
        Ok(walks)
    }
}

/// The values of a flag that has no default.
fn needed(quantity: &Quantity, text: Option<&str>) -> Result<Vec<f64>, String> {
    range::values(quantity, text.ok_or(format!("--{} is needed", quantity.name))?)
}

/// How many layers out a state lies.
fn distance_of(point: &[i32], width: f64) -> Result<f64, String> {
    let most = DISTANCE.most;
    DISTANCE
        .check(f64::from(point.iter().sum::<i32>()) - width + 1.0)
        .map_err(|_| format!("the start's coordinates must add up to the width or more, by less than {most}"))
}

/// Refuses too many walks, given how many values each parameter has.
fn check_count(counts: &[usize]) -> Result<(), String> {
    let count = counts.iter().copied().fold(1, usize::saturating_mul);
    if count > WALK_LIMIT {
        return Err(format!("this sweep has {count} walks, and the limit is {WALK_LIMIT}"));
    }
    Ok(())
}
