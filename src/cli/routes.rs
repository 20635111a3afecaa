//! `routes`

use std::path::PathBuf;

use serde_json::{Value, json};

use super::console::{Console, ExitVerdict, Failure, place_json};
use crate::alethe::analysis::Route;
use crate::alethe::inspect::listing;
use crate::alethe::program::{Program, Rule};

#[derive(clap::Args)]
pub struct Arguments {
    /// The program
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Print the routes as JSON
    #[arg(long)]
    json: bool,
    /// Print each rule's graph of knowledge states for Graphviz
    #[arg(long, conflicts_with = "json")]
    dot: bool,
    /// Include the rules of the standard library
    #[arg(long)]
    library: bool,
}

/// Prints the route of each rule that has sub-rules.
pub fn main(arguments: &Arguments, console: &mut Console) -> Result<ExitVerdict, Failure> {
    let Some(code) = console.runnable(&arguments.files, arguments.json)? else { return Ok(ExitVerdict::Rejected) };
    let program = &code.program;
    let with_sub_rules = program
        .declared_rules()
        .filter(|(_, rule)| !rule.sub_rules.is_empty() && (arguments.library || !program.is_built_in(rule.span)));
    let routes = with_sub_rules.filter_map(|(id, rule)| Some((rule, code.analysis.routes.get(id).as_ref().ok()?)));
    if arguments.dot {
        console.lines(crate::alethe::analysis::dot::routes(program, routes.map(|(rule, route)| (rule, &**route))))?;
    } else if arguments.json {
        console.json(&routes.map(|(rule, route)| row(program, rule, route)).collect())?;
    } else {
        console.lines(routes.flat_map(|(rule, route)| listing::route(program, rule, route)))?;
    }
    Ok(ExitVerdict::Success)
}

fn row(program: &Program, rule: &Rule, route: &Route) -> Value {
    let mut row = place_json(&program.sources, rule.span);
    let half_costs = route.score.half_costs;
    row["cost"] = if half_costs.is_multiple_of(2) { json!(half_costs / 2) } else { json!(route.score.cost()) };
    let runs = route
        .runs(rule)
        .map(|(sub, direction)| json!({"sub": sub + 1, "direction": direction.pick("forward", "backward")}));
    row["route"] = runs.collect();
    if route.score.copies > 0 {
        row["copies"] = route.copied().iter().map(|&slot| rule.variables[slot].to_string()).collect();
    }
    row
}
