//! What `walk` prints.

use serde_json::{Value, json};

use crate::cli::console::{Console, Failure};
use crate::cli::export::{Export, Form};
use crate::figures::walks::sweep::{self, SweptWalk};
use crate::physics::quantity::figures;
use crate::physics::walk::Walk;
use crate::physics::walk::formulas::formulas;
use crate::physics::walk::sweep::{Row, Sweep};

/// How many of the fields of a row say which walk it is.
const PARAMETER_FIELDS: usize = 6;

/// Prints a sweep of one walk, with the formulas that apply to it.
pub fn one_walk(done: &Sweep, export: &Export, console: &mut Console) -> Result<(), Failure> {
    let walk = &done.plan.walks[0];
    let row = &done.rows[0];
    let text = match export.form() {
        Form::Csv | Form::Svg => return sweep(done, export, console),
        Form::Text => describe(walk, row),
        Form::Json => {
            let mut json = row_json(walk, row);
            json["formulas"] = formulas_json(walk);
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
    let table: Vec<Value> = swept.iter().map(|swept| row_json(&swept.walk, &swept.row)).collect();
    export.table(console, &table, PARAMETER_FIELDS, || sweep::figure(&swept))
}

/// Says why some values are missing, if any are.
fn remark_on_gaps(done: &Sweep, console: &mut Console) {
    if done.rows.iter().any(|row| row.walker_steps.is_some() && row.stderr.is_none()) {
        console.remark("note: too few walkers were absorbed for an error bar; give more --steps");
    }
}

fn row_json(walk: &Walk, row: &Row) -> Value {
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
    json
}

fn formulas_json(walk: &Walk) -> Value {
    formulas(walk).iter().map(|formula| (formula.kind.name().replace([' ', '-'], "_"), formula.value)).collect()
}

fn describe(walk: &Walk, row: &Row) -> String {
    let mut text = String::new();
    let mut line = |name: &str, value: String| text += &format!("{name:<25}{value}\n");
    let error = row.stderr.map(|error| format!(" ± {}", figures(error, 2))).unwrap_or_default();
    match row.mfpt {
        Some(time) => {
            line("mean first-passage time", figures(time, 8) + &error);
            line("penalty", figures(time - walk.free_time(), 8) + &error);
        }
        None => line("mean first-passage time", "unknown: no walker was absorbed".into()),
    }
    if let Some(steps) = row.walker_steps {
        line("walker steps", steps.to_string());
    }
    for formula in formulas(walk) {
        line(formula.kind.name(), format!("{:<14}{}", figures(formula.value, 8), formula.text));
    }
    text
}
