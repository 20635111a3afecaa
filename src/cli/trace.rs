//! `trace`

use std::fmt;
use std::io::Write;
use std::path::PathBuf;
use std::sync::atomic::Ordering;

use signal_hook::consts::SIGINT;

use super::console::{Console, Failure, Verdict, diagnostics_json, place_json};
use super::limits::{INTERRUPTED, Limits, travel};
use super::results::{Object, Output, Terms, TraceLine};
use super::sigma;
use crate::alethe::inspect::outcome::Ending;
use crate::alethe::inspect::reversible::Reversible;
use crate::alethe::inspect::step::{Step, rule_in_play};
use crate::alethe::machine::{Machine, QueryVariables};
use crate::alethe::program::Query;
use crate::alethe::program::print::Options;
use crate::base::Direction;
use crate::debug::language::AnyMachine;

/// The arguments of `trace`.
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
pub fn main(arguments: &Arguments, console: &mut Console) -> Result<Verdict, Failure> {
    let Some(program) = console.runnable_in_either(&arguments.files, arguments.json)? else {
        return Ok(Verdict::Rejected);
    };
    let mut sources = program.sources().clone();
    let span = Query::typed(&mut sources, &arguments.query);
    let mut machine = match arguments.limits.start(&program, &sources, span, &QueryVariables::default()) {
        Ok(machine) => machine,
        Err(error) if arguments.json => {
            console.json(&diagnostics_json(&[*error], &sources))?;
            return Ok(Verdict::Rejected);
        }
        Err(error) => {
            console.diagnostics([&*error], &sources);
            return Ok(Verdict::Rejected);
        }
    };
    let last = arguments.limits.last_step();
    let ending = travel(&mut machine, Direction::Forward, arguments.from.min(last));
    if ending == Ending::Interrupted {
        return Ok(Verdict::Signal(SIGINT));
    }
    if machine.steps() < arguments.from && arguments.from != END {
        console.remark(format!("note: the run ends at step {}, before step {}", machine.steps(), arguments.from));
    }
    let direction = if arguments.to < machine.steps() { Direction::Backward } else { Direction::Forward };
    if direction == Direction::Backward {
        let verdict = judge(&mut machine, ending, last, console);
        let printed = print_until(&mut machine, direction, arguments.to, arguments.json, console)?;
        return Ok(printed.max(verdict));
    }
    let printed = print_until(&mut machine, direction, arguments.to.min(last), arguments.json, console)?;
    let ending = machine.obstacle().map_or(Ending::StepLimit, Ending::Stopped);
    Ok(printed.max(judge(&mut machine, ending, last, console)))
}

/// Says what went wrong, if the machine is at the end of a run that did not halt and match.
fn judge(machine: &mut AnyMachine, ending: Ending, last: u64, console: &mut Console) -> Verdict {
    let ended = ending != Ending::StepLimit || machine.steps() == last;
    let Some(explanation) = machine.explain(ending, 0).filter(|_| ended) else { return Verdict::Success };
    console.remark(format!("{} at step {}: {}", machine.status(ending).name(), machine.steps(), explanation.reason));
    Verdict::Rejected
}

fn print_until(
    machine: &mut AnyMachine,
    direction: Direction,
    to: u64,
    json: bool,
    console: &mut Console,
) -> Result<Verdict, Failure> {
    let terms = Terms::default();
    let verdict = loop {
        match machine {
            AnyMachine::Alethe(machine) => print_state(machine, json, &terms, console)?,
            AnyMachine::Sigma(machine) if json => sigma::results::write_state(machine, &terms, console)?,
            AnyMachine::Sigma(machine) => sigma::results::write_line(machine, &terms, console)?,
        }
        if INTERRUPTED.load(Ordering::Relaxed) {
            break Verdict::Signal(SIGINT);
        }
        if machine.steps() == to || machine.step(direction).is_err() {
            break Verdict::Success;
        }
    };
    terms.finish(console);
    Ok(verdict)
}

fn print_state(machine: &Machine, json: bool, terms: &Terms, console: &mut Console) -> Result<(), Failure> {
    let program = &machine.code().program;
    let term = machine.top().map(|(term, _)| terms.show(term, machine.printing(Options::WHOLE)));
    let bindings = machine.innermost().filter(|_| term.is_none()).map(|frame| frame.bindings()).unwrap_or_default();
    let options = machine.printing(Options::ITEM);
    if json {
        let mut row = Object::open(Output(console))?;
        row.field("step", machine.steps())?;
        row.field("depth", machine.depth())?;
        row.field("term", term)?;
        row.field("bindings", terms.object(&bindings, options))?;
        row.field("rule", rule_in_play(machine).map(|rule| place_json(&program.sources, program.rule(rule).span)))?;
        row.close()?;
        return Ok(writeln!(Output(console))?);
    }
    let latest = Step::latest(machine);
    let kind = latest.as_ref().map_or("start", |step| step.kind.name());
    let place = latest.and_then(|step| step.span).map(|span| program.place(span)).unwrap_or_default();
    let state = fmt::from_fn(|out| {
        if let Some(term) = &term {
            return write!(out, "{term}");
        }
        out.write_str("{")?;
        for (index, (name, &value)) in bindings.iter().enumerate() {
            write!(out, "{}{name} = {}", if index == 0 { "" } else { ", " }, terms.show(value, options))?;
        }
        out.write_str("}")
    });
    TraceLine { step: machine.steps(), kind, place, depth: machine.depth() }.write(state, console)
}
