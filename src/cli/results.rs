//! Writing the results of queries. A printed term can be far larger than the memory limit, so none is held whole.

use std::cell::Cell;
use std::fmt::{self, Display};
use std::fs::File;
use std::io::{self, BufWriter, Seek, Write};

use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use super::console::{Console, Failure, place_json};
use crate::alethe::inspect::backtrace::{self, Backtrace, Effort, WaitingCall};
use crate::alethe::inspect::listing;
use crate::alethe::inspect::outcome::Ending;
use crate::alethe::machine::Machine;
use crate::alethe::machine::variables::Bindings;
use crate::base::Status;
use crate::base::escape::{substitute, visible};
use crate::base::printed::PRINT_LIMIT;
use crate::base::printer::Options;
use crate::debug::Execution;
use crate::debug::outcome::StallSite;
use crate::debug::terms::{NamedTerm, ShownTerm};

/// The most calls of a backtrace in JSON.
const JSON_CALL_LIMIT: usize = 100;

/// The most bytes that are shown of a term which has not finished running.
const UNFINISHED_BYTES: usize = 400;

/// Prints terms, and remembers whether any was cut short.
#[derive(Default)]
pub struct Terms {
    cut: Cell<bool>,
}

impl Terms {
    /// A term, for a line or for JSON.
    pub fn show<'a>(&'a self, term: &'a dyn ShownTerm, options: Options) -> Streamed<'a> {
        Streamed { term, options, folded: &self.cut }
    }

    /// Bindings as a JSON object of printed values.
    pub fn object<'a>(&'a self, bindings: &'a [NamedTerm<'a>], options: Options) -> impl Serialize {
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
    term: &'a dyn ShownTerm,
    options: Options,
    /// Set if anything is left out.
    folded: &'a Cell<bool>,
}

impl Display for Streamed<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.term.stream(self.options, self.folded, formatter)
    }
}

impl Serialize for Streamed<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

struct BindingsObject<'a> {
    terms: &'a Terms,
    bindings: &'a [NamedTerm<'a>],
    options: Options,
}

impl Serialize for BindingsObject<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer
            .collect_map(self.bindings.iter().map(|bound| (&bound.name, self.terms.show(&*bound.value, self.options))))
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

    /// The same for a field that only some rows have.
    pub fn field_if_any(&mut self, name: &str, value: Option<impl Serialize>) -> io::Result<()> {
        value.map_or(Ok(()), |value| self.field(name, value))
    }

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

/// A path as the user writes it.
pub fn from_one(path: Vec<usize>) -> Vec<usize> {
    path.into_iter().map(|index| index + 1).collect()
}

/// Writes the JSON fields of a query that has ended.
pub fn fields(
    machine: &mut dyn Execution,
    ending: Ending,
    terms: &Terms,
    row: &mut Object<impl Write>,
) -> io::Result<()> {
    let status = machine.status(ending);
    let reason = machine.explain(ending, 0).map(|explanation| explanation.reason);
    row.field("query", machine.query_text())?;
    row.field_if_any("direction", machine.query_direction())?;
    row.field("status", status.name())?;
    let options = machine.printing(Options::WHOLE);
    match machine.with_result(|term| row.field("term", terms.show(term, options))) {
        Some(written) => written?,
        None => row.field("term", Value::Null)?,
    }
    let bindings = if status == Status::Halted { machine.result_bindings() } else { Vec::new() };
    row.field("bindings", terms.object(&bindings, machine.printing(Options::ITEM)))?;
    drop(bindings);
    row.field("steps", machine.steps())?;
    row.field("rewrites", machine.rewrites())?;
    row.field_if_any("notes", machine.notes())?;
    row.field_if_any("reason", reason)?;
    if status == Status::Stalled {
        row.field_if_any("backtrace", machine.alethe_mut().map(backtrace_json))?;
        if let Some(StallSite { cause, path }) = machine.misfit() {
            row.field("cause", cause)?;
            row.field("path", from_one(path))?;
        }
    }
    Ok(())
}

fn backtrace_json(machine: &mut Machine) -> Value {
    let calls = backtrace::innermost(machine, JSON_CALL_LIMIT, Effort { room: 1000, reach: u64::MAX });
    let sources = &machine.code().program.sources;
    let row = |call: WaitingCall| {
        let mut row = place_json(sources, call.span);
        row["column"] = json!(sources.column(call.span));
        row["call"] = json!(call.text);
        row["direction"] = json!(call.direction.pick("forward", "backward"));
        row
    };
    calls.into_iter().map(row).collect()
}

/// Writes the final term and bindings of a query that has ended, or what went wrong, with `indent` before each line.
pub fn report(machine: &mut dyn Execution, ending: Ending, indent: &str, console: &mut Console) -> Result<(), Failure> {
    let status = machine.status(ending);
    if let Some(machine) = machine.alethe_mut().filter(|_| status == Status::Stalled) {
        let backtrace = Backtrace::of(machine, Effort { room: 48, reach: u64::MAX });
        for text in listing::backtrace(&machine.code().program, &backtrace) {
            line(console, format_args!("{indent}{text}"))?;
        }
    }
    let terms = Terms::default();
    write_term(machine, ending, indent, &terms, console)?;
    let trouble = trouble(machine, ending);
    for text in &trouble {
        line(console, format_args!("{indent}{text}"))?;
    }
    if trouble.is_empty() {
        write_bindings(&machine.result_bindings(), machine.printing(Options::ITEM), indent, &terms, console)?;
    }
    terms.finish(console);
    Ok(())
}

/// Writes the final term of a query that has ended, if it has one.
pub fn write_term(
    machine: &mut dyn Execution,
    ending: Ending,
    indent: &str,
    terms: &Terms,
    console: &mut Console,
) -> Result<(), Failure> {
    let options = machine.printing(Options::WHOLE);
    let written = if machine.status(ending) == Status::Limit {
        machine.unfinished_result(UNFINISHED_BYTES).map(|text| line(console, format_args!("{indent}{text}")))
    } else {
        machine.with_result(|term| line(console, format_args!("{indent}{}", terms.show(term, options))))
    };
    written.unwrap_or(Ok(()))
}

/// What went wrong with a query that has ended, if anything did.
pub fn trouble(machine: &mut dyn Execution, ending: Ending) -> Vec<String> {
    let Some(explanation) = machine.explain(ending, 100) else { return Vec::new() };
    let status = machine.status(ending);
    let headline = format!("{} at step {}: {}", status.name(), machine.steps(), explanation.reason);
    [vec![headline], machine.explanation_lines(&explanation, status)].concat()
}

/// Writes one line for each variable.
pub fn variables(bindings: Bindings, options: Options, console: &mut Console) -> Result<(), Failure> {
    let terms = Terms::default();
    write_bindings(&NamedTerm::each_of(bindings), options, "", &terms, console)?;
    terms.finish(console);
    Ok(())
}

fn write_bindings(
    bindings: &[NamedTerm],
    options: Options,
    indent: &str,
    terms: &Terms,
    console: &mut Console,
) -> Result<(), Failure> {
    for NamedTerm { name, value } in bindings {
        line(console, format_args!("{indent}  {name} -> {}", terms.show(&**value, options)))?;
    }
    Ok(())
}
