//! `scale rate`, `scale slowdown` and `scale resources`

use serde_json::{Value, json};

use super::console::{Console, Failure, Verdict};
use super::export::{Export, Form};
use crate::figures::Families;
use crate::figures::scaling::rate_curves;
use crate::physics::gravity::{COMPACTNESS, HOLLOW, Shell};
use crate::physics::quantity::{Quantity, USUAL_FIGURES, distinguishing_figures, figures, number, with_unit};
use crate::physics::range;
use crate::physics::rates::{self, Material, PARAMETERS, PRESET_NAMES, RADIUS};
use crate::physics::resources::{self, ALPHA, AREA, BETA, BIAS, SIZE};
use crate::plot::{Axis, Figure};

/// The most points in one sweep.
const SWEEP_LIMIT: usize = 200_000;

/// The arguments of `scale`.
#[derive(clap::Args)]
#[command(
    after_help = "A value may have a unit, as in 10nm or '2.7 AU'. A list 1,2,5 or a range 1..1e9:50log makes a sweep."
)]
pub struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    /// The quantum, reversible and irreversible rates of a machine
    #[command(allow_negative_numbers = true)]
    Rate(Box<Rate>),
    /// How much gravity slows a shell's clocks
    #[command(allow_negative_numbers = true)]
    Slowdown {
        /// Its Schwarzschild radius over its radius, up to 8/9
        #[arg(long, value_name = "X")]
        v_s: String,
        /// Its inner radius over its outer
        #[arg(long = "v-0", value_name = "Y", default_value = "0")]
        v_0: String,
        #[command(flatten)]
        export: Export,
    },
    /// A measure of resource sharing
    #[command(allow_negative_numbers = true)]
    Resources(Resources),
}

#[derive(clap::Args)]
struct Rate {
    /// The machine's outer radius
    #[arg(long, value_name = "R", allow_hyphen_values = true)]
    radius: String,
    /// The values of the parameters that are not given
    #[arg(long, value_name = "NAME", default_value = PRESET_NAMES[0], value_parser = PRESET_NAMES)]
    preset: String,
    /// In kg/m³
    #[arg(long)]
    density: Option<String>,
    /// In K
    #[arg(long)]
    temperature: Option<String>,
    /// The power that the surface sheds, in W/m²
    #[arg(long)]
    flux: Option<String>,
    /// The side of one computing particle, in m
    #[arg(long)]
    particle_size: Option<String>,
    /// A particle's steps in both directions, in Hz
    #[arg(long)]
    gross_rate: Option<String>,
    /// The bits that an irreversible step erases
    #[arg(long)]
    bits_erased: Option<String>,
    #[command(flatten)]
    export: Export,
}

#[derive(clap::Args)]
struct Resources {
    /// What to work out
    #[arg(value_parser = MEASURES.map(|(name, ..)| name))]
    quantity: String,
    /// The bias
    #[arg(long)]
    bias: Option<String>,
    /// A carrier's capacity, or a chain's length
    #[arg(long)]
    n: Option<String>,
    /// The share of a compartment that is membrane
    #[arg(long)]
    area: Option<String>,
    /// The rate of the driven reaction
    #[arg(long)]
    alpha: Option<String>,
    /// The rate of its reverse
    #[arg(long)]
    beta: Option<String>,
    #[command(flatten)]
    export: Export,
}

type Measure = (&'static str, &'static [Quantity], fn(&[f64]) -> Result<f64, String>);

const MEASURES: [Measure; 7] = [
    ("free_availability", &[BIAS], |given| Ok(resources::free_availability(given[0]))),
    ("unbounded_min_load", &[BIAS], |given| Ok(resources::unbounded_min_load(given[0]))),
    ("bounded_availability", &[BIAS, SIZE], |given| Ok(resources::bounded_availability(given[0], given[1]))),
    ("isobaric_availability", &[BIAS, SIZE, AREA], |given| {
        Ok(resources::isobaric_availability(given[0], given[1], given[2]))
    }),
    ("chain_current", &[BIAS, SIZE, ALPHA, BETA], |given| {
        Ok(resources::chain_current(given[0], given[1], given[2], given[3]))
    }),
    ("chain_best_n", &[BIAS, ALPHA, BETA], |given| {
        resources::chain_lengths(given[0], given[1], given[2]).map(|lengths| lengths.best)
    }),
    ("active_fraction", &[BIAS, ALPHA, BETA], |given| Ok(resources::active_fraction(given[0], given[1], given[2]))),
];

/// Some parameters, each with its values.
struct Grid(Vec<(Quantity, Vec<f64>)>);

impl Grid {
    fn new(given: impl IntoIterator<Item = (Quantity, Option<String>)>) -> Result<Grid, String> {
        let read = |(quantity, text): (Quantity, Option<String>)| {
            Ok((quantity, range::values(&quantity, &text.ok_or(format!("--{} is needed", quantity.name))?)?))
        };
        let grid = Grid(given.into_iter().map(read).collect::<Result<_, String>>()?);
        let size = grid.0.iter().map(|(_, values)| values.len()).fold(1, usize::saturating_mul);
        if size > SWEEP_LIMIT {
            return Err(format!("this sweep has {size} points, and the limit is {SWEEP_LIMIT}"));
        }
        Ok(grid)
    }

    /// Every combination, with the first parameter changing fastest.
    fn points(&self) -> Vec<Vec<f64>> {
        let extend = |points: Vec<Vec<f64>>, (_, values): &(Quantity, Vec<f64>)| {
            values.iter().flat_map(|&value| points.iter().map(move |point| [&point[..], &[value]].concat())).collect()
        };
        self.0.iter().fold(vec![Vec::new()], extend)
    }

    /// For each point, its parameters and then the fields that `work` gives.
    fn rows(&self, work: impl Fn(&[f64]) -> Result<Value, String>) -> Result<Vec<Value>, String> {
        let row = |point: Vec<f64>| {
            let given = self
                .0
                .iter()
                .zip(&point)
                .map(|((quantity, _), &value)| (quantity.name.replace('-', "_"), json!(value)));
            Ok(given.chain(work(&point)?.as_object().cloned().unwrap_or_default()).collect())
        };
        self.points().into_iter().map(row).collect()
    }

    /// Some fields against the parameter with the most values, with a curve for each setting of the others.
    fn figure(&self, title: &str, rows: &[Value], fields: &[&str]) -> Figure {
        let along = (0..self.0.len()).rev().max_by_key(|&index| self.0[index].1.len()).unwrap_or(0);
        let others: Vec<(usize, usize)> = (0..self.0.len())
            .filter(|&index| index != along && self.0[index].1.len() > 1)
            .map(|index| (index, distinguishing_figures(self.0[index].1.iter().copied(), USUAL_FIGURES)))
            .collect();
        let mut families = Families::default();
        for (point, row) in self.points().iter().zip(rows) {
            let setting = |&(index, count): &(usize, usize)| {
                format!(", {} {}", self.0[index].0.name, figures(point[index], count))
            };
            let settings: String = others.iter().map(setting).collect();
            for field in fields {
                let value = row[field].as_f64().unwrap_or(f64::NAN);
                families.curve(format!("{field}{settings}")).points.push((point[along], value));
            }
        }
        let series = families.series;
        let axis = |label: &str, part: fn(&(f64, f64)) -> f64| {
            let (least, most) = series
                .iter()
                .flat_map(|series| &series.points)
                .map(part)
                .fold((f64::MAX, 0.0f64), |(least, most), value| (least.min(value), most.max(value)));
            Axis { log: least > 0.0 && most >= 100.0 * least, ..Axis::linear(label) }
        };
        Figure::new(title, axis(self.0[along].0.name, |point| point.0), axis(title, |point| point.1), series)
    }
}

/// Works out one point or a sweep.
pub fn main(arguments: &Arguments, console: &mut Console) -> Result<Verdict, Failure> {
    let export = match &arguments.command {
        Command::Rate(rate) => &rate.export,
        Command::Slowdown { export, .. } | Command::Resources(Resources { export, .. }) => export,
    };
    export.check()?;
    let (grid, rows, title, fields) = work(&arguments.command).map_err(Failure::Usage)?;
    let figure = || match (&arguments.command, &grid.points()[..]) {
        (Command::Rate(_), [first, ..]) if rows.len() == grid.0[0].1.len() => {
            rate_curves(&material(first), &grid.0[0].1)
        }
        _ => grid.figure(title, &rows, fields),
    };
    match (&rows[..], export.form(), &arguments.command) {
        ([row], Form::Json, _) => export.write(console, &format!("{row}\n")),
        ([_], Form::Text, Command::Rate(_)) => export.write(console, &describe(&grid.points()[0])),
        ([row], Form::Text, _) => {
            export.write(console, &format!("{title}  {}\n", figures(row[fields[0]].as_f64().unwrap_or(f64::NAN), 8)))
        }
        _ => export.table(console, &rows, grid.0.len(), figure),
    }
    .map(|()| Verdict::Success)
}

fn material(point: &[f64]) -> Material {
    std::array::from_fn(|index| point[index + 1]).into()
}

/// The parameters, the rows, what they show, and the fields that show it.
type Worked = (Grid, Vec<Value>, &'static str, &'static [&'static str]);

fn work(command: &Command) -> Result<Worked, String> {
    match command {
        Command::Rate(rate) => {
            let given = [
                &rate.density,
                &rate.temperature,
                &rate.flux,
                &rate.particle_size,
                &rate.gross_rate,
                &rate.bits_erased,
            ];
            let values = given
                .into_iter()
                .zip(rates::preset(&rate.preset).unwrap_or_default())
                .map(|(given, usual)| given.clone().or(Some(usual.to_string())));
            let grid =
                Grid::new([(RADIUS, Some(rate.radius.clone()))].into_iter().chain(PARAMETERS.into_iter().zip(values)))?;
            let rows = grid.rows(|point| {
                let rates::Rates { regime, quantum, irreversible, reversible, bias, shell, slowdown, .. } = material(point).rates(point[0]);
                Ok(json!({"regime": regime, "quantum": quantum, "irreversible": irreversible, "reversible": reversible, "bias": bias, "v_s": shell.compactness, "f": slowdown}))
            })?;
            Ok((grid, rows, "operations/s", &["reversible", "irreversible", "quantum"]))
        }
        Command::Slowdown { v_s, v_0, .. } => {
            let grid = Grid::new([(COMPACTNESS, Some(v_s.clone())), (HOLLOW, Some(v_0.clone()))])?;
            let rows =
                grid.rows(|point| Ok(json!({"f": Shell { compactness: point[0], hollow: point[1] }.slowdown()})))?;
            Ok((grid, rows, "slowdown", &["f"]))
        }
        Command::Resources(Resources { quantity, bias, n, area, alpha, beta, .. }) => {
            let (name, needs, measure) =
                MEASURES.into_iter().find(|(name, ..)| name == quantity).unwrap_or(MEASURES[0]);
            let flags = [(BIAS, bias), (SIZE, n), (AREA, area), (ALPHA, alpha), (BETA, beta)].into_iter();
            let grid = Grid::new(
                flags
                    .filter(|(flag, _)| needs.iter().any(|need| need.name == flag.name))
                    .map(|(flag, text)| (flag, text.clone())),
            )?;
            let rows = grid.rows(|point| measure(point).map(|value| json!({"quantity": name, "value": if name == "chain_best_n" { json!(value as u64) } else { json!(value) }})))?;
            Ok((grid, rows, name, &["value"]))
        }
    }
}

fn describe(point: &[f64]) -> String {
    let (radius, material) = (point[0], material(point));
    let rates = material.rates(radius);
    let given = [RADIUS]
        .into_iter()
        .chain(PARAMETERS)
        .zip(point)
        .map(|(quantity, &value)| (quantity.name, quantity.show(value)));
    let found = [
        ("regime", format!("{}: {}", rates.regime, crate::figures::scaling::REGIMES[rates.regime - 1].0)),
        ("quantum", with_unit(rates.quantum, "operations/s")),
        ("irreversible", with_unit(rates.irreversible, "operations/s")),
        ("reversible", with_unit(rates.reversible, "operations/s")),
        ("bias", number(rates.bias)),
        ("net step", with_unit(material.net_step_time(&rates), "s")),
        ("power", with_unit(material.power(radius), "W")),
        ("mass", with_unit(rates.mass, "kg")),
        ("v_s", number(rates.shell.compactness)),
        ("f", number(rates.slowdown)),
    ];
    given.chain(found).map(|(name, value)| format!("{name:<15}{value}\n")).collect()
}
