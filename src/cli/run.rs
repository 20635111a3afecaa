//! `run`

use std::io::Write;
use std::path::PathBuf;

use signal_hook::consts::SIGINT;

use super::console::{Console, ExitVerdict, Failure, diagnostics_json};
use super::limits::{Ended, Limits, Return, round_trip, travel};
use super::results::{self, Object, Output, Spool, Terms};
use crate::alethe::inspect::outcome::Ending;
use crate::alethe::machine::QueryVariables;
use crate::alethe::program::Query;
use crate::base::{Diagnostic, Direction, Sources, Span, Status};
use crate::debug::{Execution, SharedProgram};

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

pub fn main(arguments: &Arguments, console: &mut Console) -> Result<ExitVerdict, Failure> {
    let Some(program) = console.runnable_in_either(&arguments.files, arguments.json)? else {
        return Ok(ExitVerdict::Rejected);
    };
    let mut sources = program.sources().clone();
    let mut spans: Vec<_> = arguments.queries.iter().map(|text| Query::typed(&mut sources, text)).collect();
    let shares_variables = !spans.is_empty();
    if !shares_variables {
        spans.extend(program.root_queries());
    }
    if spans.is_empty() {
        let sign = program.language().saved_query_sign();
        console.remark(format!("nothing to run: give a query with -q, or save one in the file as `{sign} QUERY`"));
    }

    let mut runner = Runner {
        arguments,
        program: &program,
        sources: &sources,
        variables: QueryVariables::default(),
        json: arguments.json.then(JsonReport::default),
    };
    let mut verdict = ExitVerdict::Success;
    for (index, &span) in spans.iter().enumerate() {
        let turn = Turn {
            is_first: index == 0,
            is_alone: spans.len() == 1,
            binds: shares_variables && index + 1 < spans.len(),
        };
        verdict = verdict.max(runner.run(span, turn, console)?);
        if verdict == ExitVerdict::Signal(SIGINT) {
            break;
        }
    }
    if let Some(report) = runner.json {
        report.finish(&sources, console)?;
    }
    Ok(verdict)
}

struct Runner<'a> {
    arguments: &'a Arguments,
    program: &'a SharedProgram,
    sources: &'a Sources,
    variables: QueryVariables,
    /// What has been found so far, if JSON is wanted.
    json: Option<JsonReport>,
}

/// Where a query stands among the others.
#[derive(Clone, Copy)]
struct Turn {
    is_first: bool,
    is_alone: bool,
    /// Whether a later one may use its variables.
    binds: bool,
}

impl Runner<'_> {
    fn run(&mut self, span: Span, turn: Turn, console: &mut Console) -> Result<ExitVerdict, Failure> {
        let Arguments { limits, brownian, round_trip: goes_back, .. } = self.arguments;
        let mut machine = match limits.start(self.program, self.sources, span, &self.variables) {
            Ok(machine) => machine,
            Err(error) => {
                match &mut self.json {
                    Some(report) => report.unreadable.push(*error),
                    None => console.diagnostics([&*error], self.sources),
                }
                return Ok(ExitVerdict::Rejected);
            }
        };
        if !goes_back && brownian.is_none() {
            machine.never_go_back();
        }
        let ended = match *brownian {
            Some(bias) => limits.jitter(&mut *machine, bias),
            None => Ended { ending: limits.run(&mut *machine), ticks: None },
        };
        let halted = machine.status(ended.ending) == Status::Halted;
        let last_step = machine.steps();
        let returned = match &mut self.json {
            Some(report) => report.add(&mut *machine, ended, *goes_back)?,
            None => {
                write_heading(&*machine, turn, console)?;
                write_plain(&mut *machine, ended, *goes_back, console)?
            }
        };
        console.flush()?;
        if ended.ending == Ending::Interrupted || returned == Some(Return::Interrupted) {
            return Ok(ExitVerdict::Signal(SIGINT));
        }
        if halted && turn.binds && machine.alethe().is_some() {
            // After a round trip the query is run again. That takes time, where a copy of its result would take memory.
            if travel(&mut *machine, Direction::Forward, last_step) == Ending::Interrupted {
                return Ok(ExitVerdict::Signal(SIGINT));
            }
            machine.bind_in(&mut self.variables);
        }
        Ok(ExitVerdict::of(halted && returned.is_none_or(|returned| returned == Return::Exact)))
    }
}

fn write_heading(machine: &dyn Execution, turn: Turn, console: &mut Console) -> Result<(), Failure> {
    if !turn.is_first {
        console.line("")?;
    }
    if !turn.is_alone {
        console.line(machine.query_text())?;
    }
    Ok(())
}

fn write_plain(
    machine: &mut dyn Execution,
    ended: Ended,
    goes_back: bool,
    console: &mut Console,
) -> Result<Option<Return>, Failure> {
    results::report(machine, ended.ending, "", console)?;
    if let Some(ticks) = ended.ticks {
        console.line(format!("{ticks} ticks for {} steps", machine.steps()))?;
    }
    let returned = goes_back.then(|| round_trip(machine));
    match returned {
        Some(Return::Exact) => console.line("stepped back to the exact start")?,
        Some(Return::Astray) => console.line("stepped back, but not to the starting state")?,
        Some(Return::Limited(limit)) => {
            console.line(format!("stepping back reached {}", limit.describe(machine.memory_limit())))?;
        }
        Some(Return::Interrupted) | None => {}
    }
    Ok(returned)
}

/// The JSON so far. Whether the rows stand alone or under `results` is known only once every query has been read.
#[derive(Default)]
struct JsonReport {
    rows: Spool,
    has_rows: bool,
    /// The errors of the queries that could not be read.
    unreadable: Vec<Diagnostic>,
    terms: Terms,
}

impl JsonReport {
    fn add(&mut self, machine: &mut dyn Execution, ended: Ended, goes_back: bool) -> Result<Option<Return>, Failure> {
        if self.has_rows {
            self.rows.write_all(b",")?;
        }
        self.has_rows = true;
        let mut row = Object::open(&mut self.rows)?;
        results::fields(machine, ended.ending, &self.terms, &mut row)?;
        if let Some(ticks) = ended.ticks {
            row.field("ticks", ticks)?;
        }
        let returned = goes_back.then(|| round_trip(machine));
        if let Some(is_exact) = returned.and_then(Return::is_exact) {
            row.field("round_trip", is_exact)?;
        }
        row.close()?;
        Ok(returned)
    }

    fn finish(self, sources: &Sources, console: &mut Console) -> Result<(), Failure> {
        let mut out = Output(console);
        if self.unreadable.is_empty() {
            write!(out, "[")?;
            self.rows.send(&mut out)?;
            writeln!(out, "]")?;
        } else {
            let diagnostics = &diagnostics_json(&self.unreadable, sources)["diagnostics"];
            write!(out, "{{\"diagnostics\":{diagnostics},\"results\":[")?;
            self.rows.send(&mut out)?;
            writeln!(out, "]}}")?;
        }
        self.terms.finish(console);
        Ok(())
    }
}
