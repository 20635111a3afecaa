//! What `walk` prints.

use serde_json::{Value, json};

use super::flags::Times;
use crate::cli::console::{Console, Failure};
use crate::cli::export::{Export, Form, text_table};
use crate::figures::walks::sweep::{self, SweptWalk};
use crate::figures::walks::times;
use crate::physics::quantity::figures;
use crate::physics::walk::formulas::{FormulaKind, formulas};
use crate::physics::walk::passage::{CurvePoint, Spread};
use crate::physics::walk::sweep::{Extras, Sweep, SweepRow};
use crate::physics::walk::{Walk, continuum};

/// How many of the fields of a row say which walk it is.
const PARAMETER_FIELDS: usize = 6;

/// One walk's distribution at some times.
pub struct Curve {
    pub times: Times,
    /// The distribution at each.
    pub points: Vec<CurvePoint>,
}

/// Prints a sweep of one walk, with the formulas that apply to it and any curve of its distribution.
pub fn one_walk(done: &Sweep, curve: Option<&Curve>, export: &Export, console: &mut Console) -> Result<(), Failure> {
    let walk = &done.plan.walks[0];
    let row = &done.rows[0];
    let curve_rows = |curve: &Curve| curve.points.iter().map(|point| json!(point)).collect::<Vec<_>>();
    let text = match (export.form(), curve) {
        (Form::Csv | Form::Svg, None) => return sweep(done, export, console),
        (Form::Csv | Form::Svg, Some(curve)) => {
            return export.table(console, &curve_rows(curve), 1, || {
                times::curve_figure(walk, row, &curve.points, &curve.times.argument())
            });
        }
        (Form::Text, None) => describe(walk, row),
        (Form::Text, Some(curve)) => describe(walk, row) + "\n" + &text_table(&curve_rows(curve), 1),
        (Form::Json, _) => {
            let mut json = row_json(walk, row, done.plan.extras);
            json["formulas"] = formulas_json(walk);
            if let Some(curve) = curve {
                json["curve"] = json!(curve.points);
            }
            format!("{json}\n")
        }
    };
    remark_on_gaps(done, console);
    export.write(console, &text)
}

/// Prints a shard for `walk merge`.
pub fn shard(done: &Sweep, export: &Export, console: &mut Console) -> Result<(), Failure> {
    remark_on_gaps(done, console);
    export.write(console, &(done.to_json() + "\n"))
}

/// Prints a whole sweep, as a table or a figure.
pub fn sweep(done: &Sweep, export: &Export, console: &mut Console) -> Result<(), Failure> {
    remark_on_gaps(done, console);
    let swept: Vec<SweptWalk> =
        done.plan.walks.iter().zip(&done.rows).map(|(&walk, &row)| SweptWalk { walk, row }).collect();
    let table: Vec<Value> = swept.iter().map(|swept| row_json(&swept.walk, &swept.row, done.plan.extras)).collect();
    export.table(console, &table, PARAMETER_FIELDS, || sweep::figure(&swept, done.plan.simulate))
}

/// Says why some values are missing, if any are.
fn remark_on_gaps(done: &Sweep, console: &mut Console) {
    if done.rows.iter().any(|row| row.walker_steps.is_some() && row.stderr.is_none()) {
        console.remark("note: too few walkers were absorbed for an error bar; give more --steps");
    }
    if done.plan.extras.continuum && done.rows.iter().any(|row| row.continuum.is_none()) {
        console.remark(format!("note: {}", continuum::WHERE_OFFERED));
    }
    if done.plan.simulate.is_none() && done.rows.iter().any(|row| row.mfpt.is_none()) {
        console.remark("note: where a walk is beyond the solver, only the continuum's mean is given");
    }
}

fn row_json(walk: &Walk, row: &SweepRow, extras: Extras) -> Value {
    let mut json = json!({
        "geometry": walk.geometry,
        "dim": walk.dim,
        "bias": walk.bias,
        "width": walk.width,
        "distance": walk.distance,
        "start": walk.start_name(),
        "mfpt": row.mfpt,
        "penalty": row.mfpt.map(|time| time - walk.free_time()),
    });
    if let Some(steps) = row.walker_steps {
        json["stderr"] = json!(row.stderr);
        json["walker_steps"] = json!(steps);
    }
    if let Value::Object(fields) = json!(row.spread) {
        for (name, value) in fields {
            json[name] = value;
        }
    }
    if extras.continuum {
        json["continuum"] = json!(row.continuum);
    }
    json
}

fn formulas_json(walk: &Walk) -> Value {
    formulas(walk).iter().map(|formula| (formula.kind.name().replace([' ', '-'], "_"), formula.value)).collect()
}

fn describe(walk: &Walk, row: &SweepRow) -> String {
    let mut text = String::new();
    let mut line = |name: &str, value: String| text += &format!("{name:<25}{value}\n");
    let error = row.stderr.map(|error| format!(" ± {}", figures(error, 2))).unwrap_or_default();
    match row.mfpt {
        Some(time) => {
            line("mean first-passage time", figures(time, 8) + &error);
            line("penalty", figures(time - walk.free_time(), 8) + &error);
        }
        None if row.walker_steps.is_none() => line("mean first-passage time", "unknown: beyond the solver".into()),
        None => line("mean first-passage time", "unknown: no walker was absorbed".into()),
    }
    if let Some(steps) = row.walker_steps {
        line("walker steps", steps.to_string());
    }
    if let Some(Spread { sd_steps, sd_time, t10, t50, t90, t99 }) = row.spread {
        line("deviation of steps", figures(sd_steps, 8));
        line("deviation of time", figures(sd_time, 8));
        line("10% have arrived by", figures(t10, 7));
        line("50% (the median) by", figures(t50, 7));
        line("90% by", figures(t90, 7));
        line("99% by", figures(t99, 7));
    }
    // The recessive walk's is among its formulas.
    if let (Some(time), None) = (row.continuum, FormulaKind::Continuum.value(walk)) {
        line("continuum", figures(time, 6));
    }
    for formula in formulas(walk) {
        line(formula.kind.name(), format!("{:<14}{}", figures(formula.value, 8), formula.text));
    }
    text
}
