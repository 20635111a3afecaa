//! `test`

use std::io::Write;
use std::path::PathBuf;

use signal_hook::consts::SIGINT;

use super::console::{Console, ExitVerdict, Failure, diagnostics_json, load_to_run, place_json};
use super::limits::{Limits, Return, round_trip};
use super::programs::{Programs, Selection};
use super::results::{self, Object, Output, Terms};
use crate::alethe::inspect::outcome::Ending;
use crate::alethe::machine::QueryVariables;
use crate::base::wording::counted;
use crate::base::{Diagnostic, Sources, Span, Status};
use crate::debug::language::Language;
use crate::debug::{Execution, SharedProgram};
use crate::files::Disk;

/// What stands before the lines that say why a test failed.
const INDENT: &str = "       ";

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    programs: Programs,
    /// Print the results as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    limits: Limits,
}

/// Runs each saved query there and back.
pub fn main(arguments: &Arguments, console: &mut Console) -> Result<ExitVerdict, Failure> {
    let selection = arguments.programs.select(console)?;
    if let Selection::One(checked) = &selection
        && !checked.can_run()
        && checked.promised_rejection().is_none()
    {
        console.rejection(checked, arguments.json)?;
        return Ok(ExitVerdict::Rejected);
    }
    let mut tester = Tester::new(arguments, console)?;
    match selection {
        Selection::One(checked) => {
            tester.program(&checked)?;
            tester.finish("", checked.language())
        }
        Selection::Several(programs) => {
            for paths in &programs {
                if !tester.is_interrupted {
                    tester.files(paths)?;
                }
            }
            tester.finish(
                &format!(" in {}", counted(programs.len(), "program")),
                Language::of(&programs[0]).unwrap_or_default(),
            )
        }
    }
}

/// Runs tests, reports each, and keeps the count.
struct Tester<'a> {
    arguments: &'a Arguments,
    console: &'a mut Console,
    terms: Terms,
    passed: usize,
    failed: usize,
    is_interrupted: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Judgement {
    Passed,
    Failed,
    Interrupted,
}

/// Where a test is written.
#[derive(Clone, Copy)]
struct Place<'a> {
    sources: &'a Sources,
    span: Span,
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

impl<'a> Tester<'a> {
    fn new(arguments: &'a Arguments, console: &'a mut Console) -> Result<Self, Failure> {
        if arguments.json {
            console.raw(b"[")?;
        }
        Ok(Tester { arguments, console, terms: Terms::default(), passed: 0, failed: 0, is_interrupted: false })
    }

    /// Writes the summary, with some words after its counts.
    fn finish(self, scope: &str, language: Language) -> Result<ExitVerdict, Failure> {
        let Tester { passed, failed, console, .. } = self;
        if self.arguments.json {
            console.line("]")?;
        } else if passed + failed == 0 {
            let sign = language.saved_query_sign();
            console
                .line(format!("0 passed, 0 failed{scope}: there are no saved queries; write one as `{sign} QUERY`"))?;
        } else {
            console.line("")?;
            console.line(format!("{passed} passed, {failed} failed{scope}"))?;
        }
        self.terms.finish(console);
        Ok(if self.is_interrupted { ExitVerdict::Signal(SIGINT) } else { ExitVerdict::of(failed == 0) })
    }

    /// Does one test, and counts it.
    fn judge(&mut self, test: impl FnOnce(&mut Self) -> Result<Judgement, Failure>) -> Result<(), Failure> {
        if self.arguments.json && self.passed + self.failed > 0 {
            self.console.raw(b",")?;
        }
        let judgement = test(self)?;
        if judgement == Judgement::Passed {
            self.passed += 1;
        } else {
            self.failed += 1;
        }
        self.is_interrupted = judgement == Judgement::Interrupted;
        self.console.flush()
    }

    fn files(&mut self, paths: &[PathBuf]) -> Result<(), Failure> {
        match load_to_run(paths) {
            Ok(checked) => self.program(&checked),
            Err(Failure::Usage(reason)) => {
                self.judge(|tester| tester.unreadable_file(&paths[0].to_string_lossy(), &reason))
            }
            Err(failure) => Err(failure),
        }
    }

    fn program(&mut self, checked: &SharedProgram) -> Result<(), Failure> {
        let sources = checked.sources();
        if let Some(promise) = checked.promised_rejection() {
            let diagnosed = checked.diagnosed(&Disk::default());
            return self.judge(|tester| match promise.kept_by(diagnosed.diagnostics()) {
                Ok(error) => tester.rightly_rejected(Place { sources, span: promise.span }, error),
                Err(broken) => tester.rejected(sources, &[*broken]),
            });
        }
        if !checked.can_run() {
            return self.judge(|tester| tester.rejected(sources, checked.diagnostics()));
        }
        for span in checked.root_queries() {
            if !self.is_interrupted {
                self.judge(|tester| tester.query(checked, Place { sources, span }))?;
            }
        }
        Ok(())
    }

    fn unreadable_file(&mut self, file: &str, reason: &str) -> Result<Judgement, Failure> {
        if self.arguments.json {
            let row = serde_json::json!({"reason": reason, "place": {"file": file, "line": 1}, "passed": false});
            write!(Output(self.console), "{row}")?;
        } else {
            self.write_heading(Judgement::Failed, file, reason)?;
        }
        Ok(Judgement::Failed)
    }

    fn rightly_rejected(&mut self, place: Place, error: &Diagnostic) -> Result<Judgement, Failure> {
        if self.arguments.json {
            let mut row = Object::open(Output(self.console))?;
            row.field("rejected", error.code.name())?;
            place.close_row(row, Judgement::Passed)?;
        } else {
            let outcome = format!("rejected as {}", error.code);
            self.write_heading(Judgement::Passed, &place.sources.place(place.span), &outcome)?;
        }
        Ok(Judgement::Passed)
    }

    /// Fails a whole program. Its errors come first among its diagnostics.
    fn rejected(&mut self, sources: &Sources, diagnostics: &[Diagnostic]) -> Result<Judgement, Failure> {
        let first = &diagnostics[0];
        if self.arguments.json {
            let mut row = Object::open(Output(self.console))?;
            row.field("reason", &first.message)?;
            row.field("diagnostics", &diagnostics_json(diagnostics, sources)["diagnostics"])?;
            Place { sources, span: first.span }.close_row(row, Judgement::Failed)?;
        } else {
            self.write_heading(Judgement::Failed, &sources.place(first.span), &first.message)?;
            self.console.diagnostics(diagnostics.iter().filter(|found| found.is_error()), sources);
        }
        Ok(Judgement::Failed)
    }

    fn query(&mut self, program: &SharedProgram, place: Place) -> Result<Judgement, Failure> {
        let limits = &self.arguments.limits;
        let mut machine = match limits.start(program, place.sources, place.span, &QueryVariables::default()) {
            Ok(machine) => machine,
            Err(error) => return self.unreadable_query(place, &error),
        };
        let ending = limits.run(&mut *machine);
        if self.arguments.json {
            self.write_row(place, &mut *machine, ending)
        } else {
            self.write_lines(place, &mut *machine, ending)
        }
    }

    fn unreadable_query(&mut self, place: Place, error: &Diagnostic) -> Result<Judgement, Failure> {
        self.console.diagnostics([error], place.sources);
        let query = place.sources.text(place.span);
        if self.arguments.json {
            let mut row = Object::open(Output(self.console))?;
            row.field("query", query)?;
            row.field("reason", &error.message)?;
            place.close_row(row, Judgement::Failed)?;
        } else {
            self.write_heading(Judgement::Failed, &place.with_query(query), &error.message)?;
        }
        Ok(Judgement::Failed)
    }

    fn write_row(&mut self, place: Place, machine: &mut dyn Execution, ending: Ending) -> Result<Judgement, Failure> {
        let as_promised = machine.is_as_promised(ending);
        let mut row = Object::open(Output(self.console))?;
        results::fields(machine, ending, &self.terms, &mut row)?;
        let returned = go_back(machine, ending);
        row.field("round_trip", returned.is_exact())?;
        let judgement = Judgement::of(as_promised, returned);
        place.close_row(row, judgement)?;
        Ok(judgement)
    }

    fn write_lines(&mut self, place: Place, machine: &mut dyn Execution, ending: Ending) -> Result<Judgement, Failure> {
        let promised = Status::promised_by(machine.remark());
        let as_promised = machine.status(ending) == promised;
        let subject = place.with_query(machine.query_text());
        let outcome = machine.summary(ending);
        // The end of the run is written out before the machine leaves it.
        if !as_promised {
            self.write_heading(Judgement::Failed, &subject, &outcome)?;
            results::report(machine, ending, INDENT, self.console)?;
            if promised != Status::Halted {
                self.console.line(format!("{INDENT}its comment says `{}`", machine.remark()))?;
            }
        }
        let returned = go_back(machine, ending);
        let judgement = Judgement::of(as_promised, returned);
        if as_promised {
            self.write_heading(judgement, &subject, &outcome)?;
        }
        match returned {
            Return::Astray => self.console.line(format!("{INDENT}stepping back did not find the starting state"))?,
            Return::Limited(limit) => {
                self.console
                    .line(format!("{INDENT}stepping back reached {}", limit.describe(machine.memory_limit())))?;
            }
            Return::Exact | Return::Interrupted => {}
        }
        Ok(judgement)
    }

    fn write_heading(&mut self, judgement: Judgement, subject: &str, outcome: &str) -> Result<(), Failure> {
        let passes = judgement == Judgement::Passed;
        self.console.verdict_word(if passes { "ok    " } else { "FAILED" }, passes)?;
        results::line(self.console, format_args!(" {subject}  ⇒ {outcome}"))
    }
}

impl Place<'_> {
    fn with_query(self, query: &str) -> String {
        format!("{}  {query}", self.sources.place(self.span))
    }

    fn close_row(self, mut row: Object<Output>, judgement: Judgement) -> Result<(), Failure> {
        row.field("place", place_json(self.sources, self.span))?;
        row.field("passed", judgement == Judgement::Passed)?;
        Ok(row.close()?)
    }
}

fn go_back(machine: &mut dyn Execution, ending: Ending) -> Return {
    if ending == Ending::Interrupted { Return::Interrupted } else { round_trip(machine) }
}
