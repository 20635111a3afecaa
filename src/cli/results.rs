//! Writing the results of queries. A printed term can be far larger than the memory limit, so none is held whole.

use std::cell::Cell;
use std::fmt::{self, Display};
use std::fs::File;
use std::io::{self, BufWriter, Seek, Write};

use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use super::console::{Console, Failure, place_json};
use super::sigma;
use crate::alethe::inspect::backtrace::{self, Backtrace, Call, Effort};
use crate::alethe::inspect::explain::explain;
use crate::alethe::inspect::listing;
use crate::alethe::inspect::outcome::{Ending, Status};
use crate::alethe::machine::Machine;
use crate::alethe::machine::variables::Bindings;
use crate::alethe::program::Term;
use crate::alethe::program::print::{self, Options, Printed};
use crate::base::escape::{substitute, visible};
use crate::base::printed::PRINT_LIMIT;
use crate::base::printer;
use crate::debug::language::AnyMachine;

/// The most calls of a backtrace in JSON.
const JSON_CALL_LIMIT: usize = 100;

/// Prints terms, and remembers whether any was cut short.
#[derive(Default)]
pub struct Terms {
    cut: Cell<bool>,
}

impl Terms {
    /// A term, for a line or for JSON.
    pub fn show<'a>(&'a self, term: Term<'a>, options: Options) -> Streamed<'a> {
        Streamed { term, options, folded: &self.cut }
    }

    /// The text of a term that has been printed already.
    pub fn take(&self, printed: Printed) -> String {
        self.cut.set(self.cut.get() || printed.folded);
        printed.text
    }

    /// Bindings as a JSON object of printed values.
    pub fn object<'a>(&'a self, bindings: &'a Bindings<'a>, options: Options) -> impl Serialize {
        BindingsObject { terms: self, bindings, options }
    }

    /// Says so, if a term was cut short.
    pub fn finish(self, console: &mut Console) {
        if self.cut.get() {
            let limit = crate::base::size::text(PRINT_LIMIT);
            console.remark(format!(
                "note: `…` stands for the rest of a term that passes the limit of {limit} of text, \
                 or is too deep to print within --max-memory"
            ));
        }
    }
}

/// A term that displays piece by piece.
pub struct Streamed<'a> {
    term: Term<'a>,
    options: Options,
    /// Set if anything is left out.
    folded: &'a Cell<bool>,
}

impl Display for Streamed<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        printer::stream(self.term, self.options, self.folded, formatter)
    }
}

impl Serialize for Streamed<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

struct BindingsObject<'a> {
    terms: &'a Terms,
    bindings: &'a Bindings<'a>,
    options: Options,
}

impl Serialize for BindingsObject<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.bindings.iter().map(|(name, &value)| (name, self.terms.show(value, self.options))))
    }
}

/// Standard output, as a writer.
pub struct Output<'a>(pub &'a mut Console);

impl Write for Output<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.raw(bytes).map(|()| bytes.len()).map_err(as_io_error)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush().map_err(as_io_error)
    }
}

fn as_io_error(failure: Failure) -> io::Error {
    match failure {
        Failure::Output(error) => error,
        Failure::Usage(message) => io::Error::other(message),
    }
}

/// Writes a line as it is made. Nothing in it can steer a terminal.
pub fn line(console: &mut Console, text: impl Display) -> Result<(), Failure> {
    Ok(writeln!(Output(console), "{}", Harmless(text))?)
}

/// What stands before a state in a line of a trace.
pub struct TraceLine {
    /// The number of the latest step.
    pub step: u64,
    /// Its kind.
    pub kind: &'static str,
    /// Where it is written.
    pub place: String,
    /// The depth of the top frame.
    pub depth: usize,
}

impl TraceLine {
    /// Writes the line, with the state indented by its depth.
    pub fn write(self, state: impl Display, console: &mut Console) -> Result<(), Failure> {
        let TraceLine { step, kind, place, depth } = self;
        let indent = if depth <= 16 { "  ".repeat(depth) } else { format!("{:>30}  ", format!("depth {depth}")) };
        line(console, format_args!("{step:>6}  {kind:<7}  {place:<9} {indent}{state}"))
    }
}

struct Harmless<T>(T);

impl<T: Display> Display for Harmless<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        fmt::Write::write_fmt(&mut Harmless(formatter), format_args!("{}", self.0))
    }
}

impl fmt::Write for Harmless<&mut fmt::Formatter<'_>> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        // Unlike `all`, a fold has no early exit, so it is done many bytes at a time.
        let is_plain_ascii = text.bytes().fold(true, |plain, byte| plain & (b' '..=b'~').contains(&byte));
        if is_plain_ascii || text.chars().all(|c| substitute(c) == c) {
            self.0.write_str(text)
        } else {
            self.0.write_str(&visible(text))
        }
    }
}

/// A JSON object that is written field by field.
pub struct Object<W> {
    out: W,
    is_empty: bool,
}

impl<W: Write> Object<W> {
    /// Starts one.
    pub fn open(mut out: W) -> io::Result<Self> {
        out.write_all(b"{")?;
        Ok(Object { out, is_empty: true })
    }

    /// Writes a field, whose name must need no escapes.
    pub fn field(&mut self, name: &str, value: impl Serialize) -> io::Result<()> {
        let comma = if self.is_empty { "" } else { "," };
        self.is_empty = false;
        write!(self.out, "{comma}\"{name}\":")?;
        Ok(serde_json::to_writer(&mut self.out, &value)?)
    }

    /// Ends it.
    pub fn close(mut self) -> io::Result<()> {
        self.out.write_all(b"}")
    }
}

/// Output that has to wait for what comes before it. Past a few megabytes it waits in a temporary file.
#[derive(Default)]
pub struct Spool {
    held: Vec<u8>,
    file: Option<BufWriter<File>>,
}

impl Spool {
    const MEMORY: usize = 8 << 20;

    /// Sends on all that was written.
    pub fn send(self, out: &mut impl Write) -> io::Result<()> {
        out.write_all(&self.held)?;
        if let Some(file) = self.file {
            let mut file = file.into_inner()?;
            file.rewind()?;
            io::copy(&mut file, out)?;
        }
        Ok(())
    }
}

impl Write for Spool {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if let Some(file) = &mut self.file {
            return file.write(bytes);
        }
        let was_small = self.held.len() < Spool::MEMORY;
        self.held.try_reserve(bytes.len())?;
        self.held.extend(bytes);
        if was_small && self.held.len() >= Spool::MEMORY {
            // Where no file can be made, memory has to do.
            self.file = tempfile::tempfile().ok().map(BufWriter::new);
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Writes the JSON fields of a query that has ended.
pub fn fields(machine: &mut AnyMachine, ending: Ending, terms: &Terms, row: &mut Object<impl Write>) -> io::Result<()> {
    match machine {
        AnyMachine::Alethe(machine) => alethe_fields(machine, ending, terms, row),
        AnyMachine::Sigma(machine) => sigma::results::fields(machine, ending, terms, row),
    }
}

fn alethe_fields(machine: &mut Machine, ending: Ending, terms: &Terms, row: &mut Object<impl Write>) -> io::Result<()> {
    let status = ending.status(machine);
    let reason = explain(machine, ending, 0).map(|explanation| explanation.reason);
    let bindings = machine.bindings().filter(|_| status == Status::Halted).unwrap_or_default();
    row.field("query", &machine.query().text)?;
    row.field("status", status.name())?;
    row.field("term", machine.top().map(|(term, _)| terms.show(term, machine.printing(Options::WHOLE))))?;
    row.field("bindings", terms.object(&bindings, machine.printing(Options::ITEM)))?;
    row.field("steps", machine.steps())?;
    row.field("rewrites", machine.rewrites())?;
    if let Some(reason) = reason {
        row.field("reason", reason)?;
    }
    if status == Status::Stalled {
        row.field("backtrace", backtrace_json(machine))?;
    }
    Ok(())
}

fn backtrace_json(machine: &mut Machine) -> Value {
    let calls = backtrace::innermost(machine, JSON_CALL_LIMIT, Effort { room: 1000, reach: u64::MAX });
    let sources = &machine.code().program.sources;
    let row = |call: Call| {
        let mut row = place_json(sources, call.span);
        row["column"] = json!(sources.column(call.span));
        row["call"] = json!(call.text);
        row["direction"] = json!(call.direction.pick("forward", "backward"));
        row
    };
    calls.into_iter().map(row).collect()
}

/// Writes the final term and bindings of a query that has ended, or what went wrong, with `indent` before each line.
pub fn report(machine: &mut AnyMachine, ending: Ending, indent: &str, console: &mut Console) -> Result<(), Failure> {
    match machine {
        AnyMachine::Alethe(machine) => alethe_report(machine, ending, indent, console),
        AnyMachine::Sigma(machine) => sigma::results::report(machine, ending, indent, console),
    }
}

fn alethe_report(machine: &mut Machine, ending: Ending, indent: &str, console: &mut Console) -> Result<(), Failure> {
    let status = ending.status(machine);
    let terms = Terms::default();
    if status == Status::Stalled {
        let backtrace = Backtrace::of(machine, Effort { room: 48, reach: u64::MAX });
        for text in listing::backtrace(&machine.code().program, &backtrace) {
            line(console, format_args!("{indent}{text}"))?;
        }
    }
    match machine.top() {
        Some((term, _)) if status == Status::Limit => {
            line(console, format_args!("{indent}{}", print::text(term, Options::WHOLE.within(400))))?;
        }
        Some((term, _)) => {
            line(console, format_args!("{indent}{}", terms.show(term, machine.printing(Options::WHOLE))))?
        }
        None => {}
    }
    if let Some(explanation) = explain(machine, ending, 100) {
        line(console, format_args!("{indent}{} at step {}: {}", status.name(), machine.steps(), explanation.reason))?;
        for text in listing::explanation(&machine.code().program.sources, &explanation) {
            line(console, format_args!("{indent}{text}"))?;
        }
    } else {
        for (name, value) in machine.bindings().unwrap_or_default() {
            line(console, format_args!("{indent}  {name} -> {}", terms.show(value, machine.printing(Options::ITEM))))?;
        }
    }
    terms.finish(console);
    Ok(())
}

/// Writes one line for each variable.
pub fn variables(bindings: &Bindings, options: Options, console: &mut Console) -> Result<(), Failure> {
    let terms = Terms::default();
    for (name, &value) in bindings {
        line(console, format_args!("  {name} -> {}", terms.show(value, options)))?;
    }
    terms.finish(console);
    Ok(())
}
