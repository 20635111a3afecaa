//! Every combination of some parameters' values, and what is worked out at each.

use serde_json::{Map, Value, json};

use crate::cli::console::{Console, Failure};
use crate::cli::export::{Export, Form};
use crate::figures::views::ViewSubject;
use crate::figures::{Families, Recipe};
use crate::physics::quantity::{Quantity, USUAL_FIGURES, distinguishing_figures, figures};
use crate::physics::range;
use crate::plot::{Axis, Figure, Span};

/// The most points in one sweep.
const SWEEP_LIMIT: usize = 200_000;

/// Some parameters, each with its values. The first changes fastest.
pub struct ParameterGrid {
    subcommand: String,
    sides: Vec<Side>,
}

struct Side {
    quantity: Quantity,
    values: Vec<f64>,
}

/// One combination.
#[derive(Clone, Copy)]
pub struct GridPoint<'a> {
    grid: &'a ParameterGrid,
    index: usize,
}

/// What has been worked out over a grid.
pub struct Results<'a> {
    grid: &'a ParameterGrid,
    /// For each point, its parameters and then its results.
    rows: Vec<Value>,
}

impl ParameterGrid {
    /// One with no parameters yet, for a subcommand of `scale`.
    pub fn new(subcommand: &str) -> ParameterGrid {
        ParameterGrid { subcommand: format!("scale {subcommand}"), sides: Vec::new() }
    }

    /// A figure with this grid as its recipe.
    fn signed(&self, mut figure: Figure) -> Figure {
        let mut recipe = Recipe::new(&self.subcommand);
        for Side { quantity, values } in &self.sides {
            recipe.values(ViewSubject::Scaling, quantity, values);
        }
        recipe.sign(&mut figure);
        Figure { typeset: true, ..figure }
    }

    /// Adds a parameter, with the text of its flag.
    pub fn add(&mut self, quantity: Quantity, text: Option<&str>) -> Result<(), Failure> {
        let text = text.ok_or_else(|| Failure::Usage(format!("--{} is needed", quantity.name)))?;
        let values = range::values(&quantity, text).map_err(Failure::Usage)?;
        self.sides.push(Side { quantity, values });
        Ok(())
    }

    /// How many combinations there are.
    pub fn size(&self) -> usize {
        self.sides.iter().map(|side| side.values.len()).fold(1, usize::saturating_mul)
    }

    /// The combination of each parameter's first value.
    pub fn first_point(&self) -> GridPoint<'_> {
        GridPoint { grid: self, index: 0 }
    }

    pub fn first_values(&self) -> &[f64] {
        &self.sides[0].values
    }

    fn points(&self) -> impl Iterator<Item = GridPoint<'_>> {
        (0..self.size()).map(|index| GridPoint { grid: self, index })
    }

    /// Works out some fields at each point.
    pub fn work(&self, fields: impl Fn(GridPoint) -> Result<Value, String>) -> Result<Results<'_>, Failure> {
        let size = self.size();
        if size > SWEEP_LIMIT {
            return Err(Failure::Usage(format!("this sweep has {size} points, and the limit is {SWEEP_LIMIT}")));
        }
        let mut rows = Vec::new();
        for point in self.points() {
            let given = point.values().map(|(quantity, value)| (quantity.name.replace('-', "_"), json!(value)));
            let mut row: Map<String, Value> = given.collect();
            if let Value::Object(found) = fields(point).map_err(Failure::Usage)? {
                row.extend(found);
            }
            rows.push(Value::Object(row));
        }
        Ok(Results { grid: self, rows })
    }
}

impl<'a> GridPoint<'a> {
    /// Each parameter, with its value here.
    pub fn values(self) -> impl Iterator<Item = (&'a Quantity, f64)> {
        let mut rest = self.index;
        self.grid.sides.iter().map(move |side| {
            let value = side.values[rest % side.values.len()];
            rest /= side.values.len();
            (&side.quantity, value)
        })
    }

    /// The value of one of its parameters.
    pub fn value(self, wanted: &Quantity) -> f64 {
        self.values().find(|&(quantity, _)| quantity == wanted).map_or(f64::NAN, |(_, value)| value)
    }
}

impl Results<'_> {
    /// Prints them. One point by itself is an object in JSON, and is `described` in text.
    pub fn print(
        &self,
        export: &Export,
        console: &mut Console,
        described: impl FnOnce(&Value) -> String,
        figure: impl FnOnce() -> Figure,
    ) -> Result<(), Failure> {
        match (&self.rows[..], export.form()) {
            ([row], Form::Json) => export.write(console, &format!("{row}\n")),
            ([row], Form::Text) => export.write(console, &described(row)),
            _ => export.table(console, &self.rows, self.grid.sides.len(), || self.grid.signed(figure())),
        }
    }

    /// Prints results that come to one field.
    pub fn print_field(&self, title: &str, field: &str, export: &Export, console: &mut Console) -> Result<(), Failure> {
        let described = |row: &Value| format!("{title}  {}\n", figures(row[field].as_f64().unwrap_or(f64::NAN), 8));
        self.print(export, console, described, || self.figure(title, &[field]))
    }

    /// Some fields against the parameter with the most values, with a curve for each setting of the others.
    pub fn figure(&self, title: &str, fields: &[&str]) -> Figure {
        let sides = &self.grid.sides;
        let along = sides.iter().rev().max_by_key(|side| side.values.len()).unwrap_or(&sides[0]).quantity;
        let mut settings = vec![String::new(); self.rows.len()];
        for Side { quantity, values } in sides.iter().filter(|side| side.quantity != along && side.values.len() > 1) {
            let digits = distinguishing_figures(values.iter().copied(), USUAL_FIGURES);
            for (setting, point) in settings.iter_mut().zip(self.grid.points()) {
                *setting += &format!(", {} {}", quantity.name, figures(point.value(quantity), digits));
            }
        }
        let mut families = Families::default();
        for ((point, row), setting) in self.grid.points().zip(&self.rows).zip(settings) {
            for field in fields {
                let value = row[field].as_f64().unwrap_or(f64::NAN);
                families.curve(format!("{field}{setting}")).points.push((point.value(&along), value));
            }
        }
        let points = || families.series.iter().flat_map(|series| &series.points);
        let x = axis_for(along.name, points().map(|&(x, _)| x));
        let y = axis_for(title, points().map(|&(_, y)| y));
        Figure::new(title, x, y, families.series)
    }
}

/// An axis that is logarithmic if its values span two decades.
fn axis_for(label: &str, values: impl Iterator<Item = f64>) -> Axis {
    let log = Span::holding(values).is_some_and(|span| span.least > 0.0 && span.most >= 100.0 * span.least);
    Axis { log, ..Axis::linear(label) }
}
