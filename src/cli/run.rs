//! `run`

use std::path::PathBuf;

use serde_json::{Value, json};
use signal_hook::consts::SIGINT;

use super::console::{Console, Failure, Verdict, diagnostics_json};
use super::limits::{Limits, round_trip};
use crate::debug::explain::explain;
use crate::debug::listing;
use crate::debug::outcome::{Ending, Status};
use crate::machine::session::Bindings;
use crate::machine::{Machine, Session};
use crate::program::{Query, print};

/// The arguments of `run`.
#[derive(clap::Args)]
pub struct Arguments {
    /// The program
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// A query. Later ones can use the variables of earlier ones. With none, each saved query runs alone
    #[arg(short, long = "query", value_name = "QUERY")]
    queries: Vec<String>,
    /// Step back to step 0 afterwards, and check that it is the starting state
    #[arg(long)]
    round_trip: bool,
    /// Run as a molecule would, stepping forwards with probability (1 + B)/2, and count the ticks
    #[arg(long, value_name = "B", value_parser = |text: &str| crate::physics::walk::BIAS.parse(text))]
    brownian: Option<f64>,
    /// Print the results as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    limits: Limits,
}

/// Runs queries and prints their results.
pub fn main(arguments: &Arguments, console: &mut Console) -> Result<Verdict, Failure> {
    let Some(code) = console.runnable(&arguments.files, arguments.json)? else { return Ok(Verdict::Rejected) };
    let mut sources = code.program.sources.clone();
    let mut spans: Vec<_> = arguments.queries.iter().map(|text| Query::typed(&mut sources, text)).collect();
    let shares_session = !spans.is_empty();
    if !shares_session {
        spans.extend(code.program.root_queries());
    }
    if spans.is_empty() {
        console.remark("nothing to run: give a query with -q, or save one in the file as `--? QUERY`");
    }

    let (mut session, mut rows, mut errors, mut verdict) =
        (Session::default(), Vec::new(), Vec::new(), Verdict::Success);
    for (index, &span) in spans.iter().enumerate() {
        let mut machine = match arguments.limits.start(&code, &sources, span, &session) {
            Ok(machine) => machine,
            Err(error) => {
                console.diagnostics([&*error].into_iter().filter(|_| !arguments.json), &sources);
                errors.push(*error);
                verdict = Verdict::Rejected;
                continue;
            }
        };
        let start = arguments.round_trip.then(|| machine.portrait());
        let jittered = arguments.brownian.map(|bias| arguments.limits.jitter(&mut machine, bias));
        let ending = jittered.map_or_else(|| arguments.limits.run(&mut machine), |(ending, _)| ending);
        let halted = ending.status(&machine) == Status::Halted;
        if let Some(bindings) = machine.bindings().filter(|_| halted && shares_session && index + 1 < spans.len()) {
            session.bind(&bindings);
        }
        if arguments.json {
            rows.push(row(&mut machine, ending));
        } else {
            if spans.len() > 1 {
                console.lines((index > 0).then(String::new).into_iter().chain([machine.query().text.clone()]))?;
            }
            console.lines(report(&mut machine, ending))?;
        }
        match (jittered, rows.last_mut()) {
            (Some((_, ticks)), Some(row)) => row["ticks"] = json!(ticks),
            (Some((_, ticks)), None) => console.line(format!("{ticks} ticks for {} steps", machine.steps()))?,
            (None, _) => {}
        }
        let returned = start.map(|start| round_trip(&mut machine, &start));
        match (returned.flatten(), rows.last_mut()) {
            (Some(exact), Some(row)) => row["round_trip"] = json!(exact),
            (Some(true), None) => console.line("stepped back to the exact start")?,
            (Some(false), None) => console.line("stepped back, but not to the starting state")?,
            (None, _) => {}
        }
        console.flush()?;
        verdict = verdict.max(Verdict::of(halted && returned != Some(Some(false))));
        if ending == Ending::Interrupted || returned == Some(None) {
            verdict = Verdict::Signal(SIGINT);
            break;
        }
    }
    if arguments.json && errors.is_empty() {
        console.json(&rows.into())?;
    } else if arguments.json {
        let mut output = diagnostics_json(&errors, &sources);
        output["results"] = rows.into();
        console.json(&output)?;
    }
    Ok(verdict)
}

/// Bindings as an object of printed values.
pub fn bindings_json(bindings: Bindings) -> Value {
    bindings.into_iter().map(|(name, value)| (name, print::item(value))).collect()
}

/// The JSON for a query that has ended.
pub fn row(machine: &mut Machine, ending: Ending) -> Value {
    let status = ending.status(machine);
    let mut row = json!({
        "query": machine.query().text,
        "status": status.name(),
        "term": machine.top().map(|(term, _)| print::whole(term)),
        "bindings": bindings_json(machine.bindings().filter(|_| status == Status::Halted).unwrap_or_default()),
        "steps": machine.steps(),
        "rewrites": machine.rewrites(),
    });
    if let Some(explanation) = explain(machine, ending, 0) {
        row["reason"] = json!(explanation.reason);
    }
    row
}

/// The final term and bindings of a query that has ended, or what went wrong.
pub fn report(machine: &mut Machine, ending: Ending) -> Vec<String> {
    let status = ending.status(machine);
    let options = if status == Status::Limit { print::Options::WHOLE.within(400) } else { print::Options::WHOLE };
    let mut lines: Vec<String> = machine.top().map(|(term, _)| print::text(term, options)).into_iter().collect();
    match explain(machine, ending, 100) {
        None => lines.extend(listing::bindings(&machine.bindings().unwrap_or_default(), print::Options::ITEM)),
        Some(explanation) => {
            lines.push(format!("{} at step {}: {}", status.name(), machine.steps(), explanation.reason));
            lines.extend(listing::explanation(&machine.code().program, &explanation));
        }
    }
    lines
}
