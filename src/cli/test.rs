//! `test`

use std::path::PathBuf;

use serde_json::json;
use signal_hook::consts::SIGINT;

use super::console::{Console, Failure, Verdict, place_json};
use super::limits::{Limits, round_trip};
use super::run::{report, row};
use crate::debug::outcome::{Ending, Status, summary};
use crate::machine::Session;

/// The arguments of `test`.
#[derive(clap::Args)]
pub struct Arguments {
    /// The program, whose saved queries are the tests. One followed by `-- stalls` or `-- mismatch` must do that
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Print the results as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    limits: Limits,
}

/// Runs each saved query there and back.
pub fn main(arguments: &Arguments, console: &mut Console) -> Result<Verdict, Failure> {
    let Some(code) = console.runnable(&arguments.files, arguments.json)? else { return Ok(Verdict::Rejected) };
    let sources = &code.program.sources;
    let (mut rows, mut passed, mut failed, mut verdict) = (Vec::new(), 0, 0, Verdict::Success);
    for span in code.program.root_queries() {
        let (mut result, passes, outcome, details) =
            match arguments.limits.start(&code, sources, span, &Session::default()) {
                Err(error) => {
                    console.diagnostics([&*error], sources);
                    (json!({"query": sources.text(span), "reason": error.message}), false, error.message, Vec::new())
                }
                Ok(mut machine) => {
                    let start = machine.portrait();
                    let ending = arguments.limits.run(&mut machine);
                    let promised = Status::promised_by(&machine.query().remark);
                    let as_promised = ending.status(&machine) == promised;
                    let outcome = summary(&machine, ending);
                    let mut result =
                        if arguments.json { row(&mut machine, ending) } else { json!({"query": machine.query().text}) };
                    let mut details = if as_promised { Vec::new() } else { report(&mut machine, ending) };
                    if !as_promised && promised != Status::Halted {
                        details.push(format!("its comment says `{}`", machine.query().remark));
                    }
                    let returned = if ending == Ending::Interrupted { None } else { round_trip(&mut machine, &start) };
                    match returned {
                        None => verdict = Verdict::Signal(SIGINT),
                        Some(false) => details.push("stepping back did not find the starting state".into()),
                        Some(true) => {}
                    }
                    result["round_trip"] = json!(returned);
                    (result, as_promised && returned == Some(true), outcome, details)
                }
            };
        *(if passes { &mut passed } else { &mut failed }) += 1;
        if arguments.json {
            result["place"] = place_json(sources, span);
            result["passed"] = json!(passes);
            rows.push(result);
        } else {
            console.verdict_word(if passes { "ok    " } else { "FAILED" }, passes)?;
            console.line(format!(
                " {}  {}  ⇒ {outcome}",
                sources.place(span),
                result["query"].as_str().unwrap_or_default()
            ))?;
            console.lines(details.iter().map(|line| format!("       {line}")))?;
            console.flush()?;
        }
        if verdict != Verdict::Success {
            break;
        }
    }
    if arguments.json {
        console.json(&rows.into())?;
    } else if passed + failed == 0 {
        console.line("0 passed, 0 failed: there are no saved queries; write one as `--? QUERY`")?;
    } else {
        console.lines([String::new(), format!("{passed} passed, {failed} failed")])?;
    }
    Ok(verdict.max(Verdict::of(failed == 0)))
}
