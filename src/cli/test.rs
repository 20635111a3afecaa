//! `test`

use std::io::Write;
use std::path::PathBuf;

use signal_hook::consts::SIGINT;

use super::console::{Console, Failure, Verdict, place_json};
use super::limits::{Limits, Return, round_trip};
use super::results::{self, Object, Output, Terms};
use crate::debug::outcome::{Ending, Status, summary};
use crate::machine::{Machine, Session};
use crate::syntax::{Diagnostic, Sources, Span};

/// What stands before the lines that say why a test failed.
const INDENT: &str = "       ";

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
    let mut passed = 0;
    let mut failed = 0;
    let mut verdict = Verdict::Success;
    let terms = Terms::default();
    if arguments.json {
        write!(Output(console), "[")?;
    }
    for span in code.program.root_queries() {
        if arguments.json && passed + failed > 0 {
            write!(Output(console), ",")?;
        }
        let test = Test { sources, span, json: arguments.json };
        let judgement = match arguments.limits.start(&code, sources, span, &Session::default()) {
            Err(error) => test.unreadable(&error, console)?,
            Ok(mut machine) => {
                let ending = arguments.limits.run(&mut machine);
                if arguments.json {
                    test.write_row(&mut machine, ending, &terms, console)?
                } else {
                    test.write_lines(&mut machine, ending, console)?
                }
            }
        };
        console.flush()?;
        if judgement == Judgement::Passed {
            passed += 1;
        } else {
            failed += 1;
        }
        if judgement == Judgement::Interrupted {
            verdict = Verdict::Signal(SIGINT);
            break;
        }
    }
    if arguments.json {
        writeln!(Output(console), "]")?;
    } else if passed + failed == 0 {
        console.line("0 passed, 0 failed: there are no saved queries; write one as `--? QUERY`")?;
    } else {
        console.lines([String::new(), format!("{passed} passed, {failed} failed")])?;
    }
    terms.finish(console);
    Ok(verdict.max(Verdict::of(failed == 0)))
}

/// One saved query.
struct Test<'a> {
    sources: &'a Sources,
    span: Span,
    json: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Judgement {
    Passed,
    Failed,
    Interrupted,
}

impl Judgement {
    fn of(as_promised: bool, returned: Return) -> Judgement {
        match returned {
            Return::Interrupted => Judgement::Interrupted,
            Return::Exact if as_promised => Judgement::Passed,
            _ => Judgement::Failed,
        }
    }
}

fn go_back(machine: &mut Machine, ending: Ending) -> Return {
    if ending == Ending::Interrupted { Return::Interrupted } else { round_trip(machine) }
}

impl Test<'_> {
    fn unreadable(&self, error: &Diagnostic, console: &mut Console) -> Result<Judgement, Failure> {
        console.diagnostics([error], self.sources);
        let query = self.sources.text(self.span);
        if self.json {
            let mut row = Object::open(Output(console))?;
            row.field("query", query)?;
            row.field("reason", &error.message)?;
            self.close_row(row, Judgement::Failed)?;
        } else {
            self.write_heading(Judgement::Failed, query, &error.message, console)?;
        }
        Ok(Judgement::Failed)
    }

    fn write_row(
        &self,
        machine: &mut Machine,
        ending: Ending,
        terms: &Terms,
        console: &mut Console,
    ) -> Result<Judgement, Failure> {
        let as_promised = ending.status(machine) == Status::promised_by(&machine.query().remark);
        let mut row = Object::open(Output(console))?;
        results::fields(machine, ending, terms, &mut row)?;
        let returned = go_back(machine, ending);
        row.field("round_trip", returned.is_exact())?;
        let judgement = Judgement::of(as_promised, returned);
        self.close_row(row, judgement)?;
        Ok(judgement)
    }

    fn close_row(&self, mut row: Object<Output>, judgement: Judgement) -> Result<(), Failure> {
        row.field("place", place_json(self.sources, self.span))?;
        row.field("passed", judgement == Judgement::Passed)?;
        Ok(row.close()?)
    }

    fn write_lines(&self, machine: &mut Machine, ending: Ending, console: &mut Console) -> Result<Judgement, Failure> {
        let promised = Status::promised_by(&machine.query().remark);
        let as_promised = ending.status(machine) == promised;
        let outcome = summary(machine, ending);
        // The end of the run is written out before the machine leaves it.
        if !as_promised {
            self.write_heading(Judgement::Failed, &machine.query().text, &outcome, console)?;
            results::report(machine, ending, INDENT, console)?;
            if promised != Status::Halted {
                console.line(format!("{INDENT}its comment says `{}`", machine.query().remark))?;
            }
        }
        let returned = go_back(machine, ending);
        let judgement = Judgement::of(as_promised, returned);
        if as_promised {
            self.write_heading(judgement, &machine.query().text, &outcome, console)?;
        }
        if returned == Return::Astray {
            console.line(format!("{INDENT}stepping back did not find the starting state"))?;
        }
        Ok(judgement)
    }

    fn write_heading(
        &self,
        judgement: Judgement,
        query: &str,
        outcome: &str,
        console: &mut Console,
    ) -> Result<(), Failure> {
        let passes = judgement == Judgement::Passed;
        console.verdict_word(if passes { "ok    " } else { "FAILED" }, passes)?;
        results::line(console, format_args!(" {}  {query}  ⇒ {outcome}", self.sources.place(self.span)))
    }
}
