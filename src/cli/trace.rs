//! `trace`

use std::fmt;
use std::io::Write;
use std::path::PathBuf;
use std::sync::atomic::Ordering;

use signal_hook::consts::SIGINT;

use super::console::{Console, ExitVerdict, Failure, diagnostics_json, place_json};
use super::limits::{INTERRUPTED, Limits, Meter};
use super::results::{self, Object, Output, Terms};
use crate::alethe::inspect::outcome::Ending;
use crate::alethe::machine::QueryVariables;
use crate::alethe::program::Query;
use crate::alethe::program::print::Options;
use crate::base::origin::Holder;
use crate::base::{Direction, Sources};
use crate::debug::frames::StepSummary;
use crate::debug::motion::STRIDE;
use crate::debug::seek::{Arrival, Goal, InLibrary};
use crate::debug::terms::NamedTerm;
use crate::debug::{Execution, Session};

#[derive(clap::Args)]
pub struct Arguments {
    /// The program
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// The query
    #[arg(short, long)]
    query: String,
    /// The first step to print, or `end`
    #[arg(long, value_name = "N", default_value = "0", value_parser = step_number)]
    from: u64,
    /// The last step to print, or `end`. If it is before the first, the trace runs backwards
    #[arg(long, value_name = "M", default_value = "end", value_parser = step_number)]
    to: u64,
    /// Print one JSON value for each state
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    limits: Limits,
}

const END: u64 = u64::MAX;

fn step_number(text: &str) -> Result<u64, &'static str> {
    if text == "end" { Ok(END) } else { text.parse().map_err(|_| "expected a step number, or `end`") }
}

/// Prints the states from one step to another.
pub fn main(arguments: &Arguments, console: &mut Console) -> Result<ExitVerdict, Failure> {
    let Some(program) = console.runnable_in_either(&arguments.files, arguments.json)? else {
        return Ok(ExitVerdict::Rejected);
    };
    let mut sources = program.sources().clone();
    let span = Query::typed(&mut sources, &arguments.query);
    let machine = match arguments.limits.start(&program, &sources, span, &QueryVariables::default()) {
        Ok(machine) => machine,
        Err(error) if arguments.json => {
            console.json(&diagnostics_json(&[*error], &sources))?;
            return Ok(ExitVerdict::Rejected);
        }
        Err(error) => {
            console.diagnostics([&*error], &sources);
            return Ok(ExitVerdict::Rejected);
        }
    };
    let mut tracer = Tracer { session: Session::new(program, machine, 0), sources, json: arguments.json, console };
    let last = arguments.limits.last_step();
    let ending = tracer.go_to(arguments.from.min(last));
    if ending == Ending::Interrupted {
        return Ok(ExitVerdict::Signal(SIGINT));
    }
    let reached = tracer.session.machine().steps();
    if reached < arguments.from && arguments.from != END {
        tracer.console.remark(format!("note: the run ends at step {reached}, before step {}", arguments.from));
    }
    if arguments.to < reached {
        let verdict = tracer.judge(ending, last);
        return Ok(tracer.print_until(Direction::Backward, arguments.to)?.max(verdict));
    }
    let printed = tracer.print_until(Direction::Forward, arguments.to.min(last))?;
    let ending = tracer.session.ending_here();
    Ok(printed.max(tracer.judge(ending, last)))
}

struct Tracer<'a> {
    session: Session,
    /// The program's texts, and the query's.
    sources: Sources,
    json: bool,
    console: &'a mut Console,
}

impl Tracer<'_> {
    /// Goes to a step, or as near as it can, without printing.
    fn go_to(&mut self, step: u64) -> Ending {
        let mut meter = Meter::start();
        self.session.seek(Goal::Step(step), InLibrary::Stop);
        loop {
            match self.session.advance(STRIDE) {
                Some(Arrival::Stopped(stop)) => return Ending::Stopped(stop),
                Some(_) => return self.session.ending_here(),
                None if !meter.allows(self.session.machine()) => return Ending::Interrupted,
                None => {}
            }
        }
    }

    /// Says what went wrong, if the session is at the end of a run that did not halt and match.
    fn judge(&mut self, ending: Ending, last: u64) -> ExitVerdict {
        let step = self.session.machine().steps();
        let has_ended = ending != Ending::StepLimit || step == last;
        let Some(explanation) = self.session.explain(ending, 0).filter(|_| has_ended) else {
            return ExitVerdict::Success;
        };
        self.console.remark(format!("{} at step {step}: {}", self.session.status(ending).name(), explanation.reason));
        ExitVerdict::Rejected
    }

    fn print_until(&mut self, direction: Direction, to: u64) -> Result<ExitVerdict, Failure> {
        let terms = Terms::default();
        let verdict = loop {
            if self.json {
                self.write_row(&terms)?;
            } else {
                self.write_line(&terms)?;
            }
            if INTERRUPTED.load(Ordering::Relaxed) {
                break ExitVerdict::Signal(SIGINT);
            }
            if self.session.machine().steps() == to || self.session.step(direction).is_err() {
                break ExitVerdict::Success;
            }
        };
        terms.finish(self.console);
        Ok(verdict)
    }

    fn write_row(&mut self, terms: &Terms) -> Result<(), Failure> {
        let machine = self.session.machine();
        let term = machine.value(Holder::Top);
        let bearing = machine.bearing();
        let mut row = Object::open(Output(self.console))?;
        row.field("step", machine.steps())?;
        row.field_if_any("kind", bearing.as_ref().map(|_| kind(machine.latest_step())))?;
        row.field("depth", machine.depth())?;
        row.field_if_any("direction", bearing.map(|bearing| bearing.name))?;
        row.field_if_any("path", machine.path_to_top().map(results::from_one))?;
        row.field("term", term.as_deref().map(|term| terms.show(term, machine.printing(Options::WHOLE))))?;
        row.field("bindings", terms.object(&machine.top_bindings(), machine.printing(Options::ITEM)))?;
        row.field("rule", machine.rule_in_play().map(|span| place_json(&self.sources, span)))?;
        row.close()?;
        Ok(writeln!(Output(self.console))?)
    }

    /// Writes a line, with the state indented by its depth.
    fn write_line(&mut self, terms: &Terms) -> Result<(), Failure> {
        let machine = self.session.machine();
        let latest = machine.latest_step();
        let roots = self.session.program().roots();
        let place = latest.and_then(|step| step.traced).map(|span| self.sources.brief_place(span, roots));
        let place = place.unwrap_or_default();
        let depth = machine.depth();
        let indent = if depth <= 16 { "  ".repeat(depth) } else { format!("{:>30}  ", format!("depth {depth}")) };
        let state = fmt::from_fn(|out| write_state(machine, terms, out));
        let step = machine.steps();
        results::line(self.console, format_args!("{step:>6}  {:<7}  {place:<9} {indent}{state}", kind(latest)))
    }
}

fn kind(latest: Option<StepSummary>) -> &'static str {
    latest.map_or("start", |step| step.kind)
}

/// Writes the top frame's term, or if it is inside a rule its bindings.
fn write_state(machine: &dyn Execution, terms: &Terms, out: &mut fmt::Formatter) -> fmt::Result {
    if let Some(bearing) = machine.bearing() {
        write!(out, "{} ", bearing.arrow)?;
    }
    if let Some(term) = machine.value(Holder::Top) {
        return write!(out, "{}", terms.show(&*term, machine.printing(Options::WHOLE)));
    }
    let options = machine.printing(Options::ITEM);
    out.write_str("{")?;
    for (index, NamedTerm { name, value }) in machine.top_bindings().iter().enumerate() {
        write!(out, "{}{name} = {}", if index == 0 { "" } else { ", " }, terms.show(&**value, options))?;
    }
    out.write_str("}")
}
