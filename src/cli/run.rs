//! `run`

use std::io::Write;
use std::path::PathBuf;

use signal_hook::consts::SIGINT;

use super::console::{Console, Failure, Verdict, diagnostics_json};
use super::limits::{Limits, Return, round_trip, travel};
use super::results::{self, Object, Output, Spool, Terms};
use crate::debug::outcome::{Ending, Status};
use crate::machine::{Machine, Session};
use crate::program::{Direction, Query};
use crate::syntax::{Diagnostic, Sources};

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

    // Whether the rows stand alone or under `results` is known only once every query has been read.
    let mut rows = Rows::default();
    let (mut session, mut errors, mut verdict) = (Session::default(), Vec::new(), Verdict::Success);
    for (index, &span) in spans.iter().enumerate() {
        let mut machine = match arguments.limits.start(&code, &sources, span, &session) {
            Ok(machine) => machine,
            Err(error) => {
                if arguments.json {
                    errors.push(*error);
                } else {
                    console.diagnostics([&*error], &sources);
                }
                verdict = Verdict::Rejected;
                continue;
            }
        };
        let (ending, ticks) = match arguments.brownian {
            Some(bias) => {
                let (ending, ticks) = arguments.limits.jitter(&mut machine, bias);
                (ending, Some(ticks))
            }
            None => (arguments.limits.run(&mut machine), None),
        };
        let halted = ending.status(&machine) == Status::Halted;
        let binds = halted && shares_session && index + 1 < spans.len();
        let last_step = machine.steps();
        let returned = if arguments.json {
            rows.add(&mut machine, ending, ticks, arguments.round_trip)?
        } else {
            if spans.len() > 1 {
                console.lines((index > 0).then(String::new).into_iter().chain([machine.query().text.clone()]))?;
            }
            write_plain(&mut machine, ending, ticks, arguments.round_trip, console)?
        };
        console.flush()?;
        verdict = verdict.max(Verdict::of(halted && returned != Some(Return::Astray)));
        // After a round trip the query is run again. That takes time, where a copy of its results would take memory.
        let is_interrupted = ending == Ending::Interrupted
            || returned == Some(Return::Interrupted)
            || (binds && travel(&mut machine, Direction::Forward, last_step) == Ending::Interrupted);
        if is_interrupted {
            verdict = Verdict::Signal(SIGINT);
            break;
        }
        if binds {
            session.bind(machine);
        }
    }
    if arguments.json {
        rows.finish(&errors, &sources, console)?;
    }
    Ok(verdict)
}

fn write_plain(
    machine: &mut Machine,
    ending: Ending,
    ticks: Option<u64>,
    goes_back: bool,
    console: &mut Console,
) -> Result<Option<Return>, Failure> {
    results::report(machine, ending, "", console)?;
    if let Some(ticks) = ticks {
        console.line(format!("{ticks} ticks for {} steps", machine.steps()))?;
    }
    let returned = goes_back.then(|| round_trip(machine));
    match returned {
        Some(Return::Exact) => console.line("stepped back to the exact start")?,
        Some(Return::Astray) => console.line("stepped back, but not to the starting state")?,
        Some(Return::Interrupted) | None => {}
    }
    Ok(returned)
}

/// The JSON rows so far.
#[derive(Default)]
struct Rows {
    text: Spool,
    count: usize,
    terms: Terms,
}

impl Rows {
    fn add(
        &mut self,
        machine: &mut Machine,
        ending: Ending,
        ticks: Option<u64>,
        goes_back: bool,
    ) -> Result<Option<Return>, Failure> {
        if self.count > 0 {
            self.text.write_all(b",")?;
        }
        self.count += 1;
        let mut row = Object::open(&mut self.text)?;
        results::fields(machine, ending, &self.terms, &mut row)?;
        if let Some(ticks) = ticks {
            row.field("ticks", ticks)?;
        }
        let returned = goes_back.then(|| round_trip(machine));
        if let Some(is_exact) = returned.and_then(Return::is_exact) {
            row.field("round_trip", is_exact)?;
        }
        row.close()?;
        Ok(returned)
    }

    fn finish(self, errors: &[Diagnostic], sources: &Sources, console: &mut Console) -> Result<(), Failure> {
        let mut out = Output(console);
        if !errors.is_empty() {
            write!(out, "{{\"diagnostics\":[")?;
            for (index, error) in errors.iter().enumerate() {
                let row = diagnostics_json(std::slice::from_ref(error), sources)["diagnostics"][0].take();
                write!(out, "{}{row}", if index == 0 { "" } else { "," })?;
            }
            write!(out, "],\"results\":")?;
        }
        write!(out, "[")?;
        self.text.send(&mut out)?;
        writeln!(out, "]{}", if errors.is_empty() { "" } else { "}" })?;
        self.terms.finish(console);
        Ok(())
    }
}
