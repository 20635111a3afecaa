//! Where a table or figure goes, and in which form.

use std::path::PathBuf;

use serde_json::Value;

use super::console::{Console, Failure};
use crate::figures::quoted;
use crate::files;
use crate::physics::quantity::{distinguishing_figures, figures};
use crate::plot::{Figure, csv, svg};

/// The flags that choose the form and place of the output.
#[derive(clap::Args)]
pub struct Export {
    /// Print JSON
    #[arg(long, group = "form")]
    json: bool,
    /// Print comma-separated values
    #[arg(long, group = "form")]
    csv: bool,
    /// Print a figure as SVG
    #[arg(long, group = "form")]
    svg: bool,
    /// Write to a file, whose extension chooses the form if no flag does
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

/// The forms of output.
#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    /// For people.
    Text,
    /// JSON.
    Json,
    /// Comma-separated values.
    Csv,
    /// A figure.
    Svg,
}

impl Export {
    /// The form that is asked for.
    pub fn form(&self) -> Form {
        if self.json {
            Form::Json
        } else if self.csv {
            Form::Csv
        } else if self.svg {
            Form::Svg
        } else {
            match self.extension().as_str() {
                "json" => Form::Json,
                "csv" => Form::Csv,
                "svg" => Form::Svg,
                _ => Form::Text,
            }
        }
    }

    /// The extension of the output file in lower case, which is empty if there is none.
    fn extension(&self) -> String {
        let extension = self.output.as_ref().and_then(|path| path.extension());
        extension.unwrap_or_default().to_string_lossy().to_lowercase()
    }

    /// Fails now, and not after hours of work, if the output file cannot be written or has a form that is not made.
    pub fn check(&self) -> Result<(), Failure> {
        let Some(path) = &self.output else { return Ok(()) };
        let extension = self.extension();
        if ["png", "pdf", "jpg", "jpeg", "eps", "xlsx"].contains(&extension.as_str()) {
            let message = format!("cannot write a .{extension} file: the forms are .svg, .csv, .json and text");
            return Err(Failure::Usage(message));
        }
        files::check_writable(path).map_err(|error| Failure::Usage(files::cannot_write(path, &error)))
    }

    /// Sends a text where it is asked for. If that fails it goes to standard output, so that the work is not lost.
    pub fn write(&self, console: &mut Console, text: &str) -> Result<(), Failure> {
        let Some(path) = &self.output else { return console.raw(text.as_bytes()) };
        console.flush()?;
        match files::write(path, text.as_bytes()) {
            Ok(()) => Ok(()),
            Err(error) if error.kind() == std::io::ErrorKind::BrokenPipe => Err(Failure::Output(error)),
            Err(error) => {
                console.raw(text.as_bytes())?;
                let complaint = files::cannot_write(path, &error);
                Err(Failure::Usage(format!("{complaint}; the result went to standard output instead")))
            }
        }
    }

    /// Sends a figure, as SVG if that is asked for and otherwise as CSV.
    pub fn figure(&self, console: &mut Console, figure: &Figure) -> Result<(), Failure> {
        let text = match self.form() {
            Form::Svg if figure.command.is_empty() => svg::text(&Figure { command: own_command(), ..figure.clone() }),
            Form::Svg => svg::text(figure),
            _ => csv::text(figure),
        };
        self.write(console, &text)
    }

    /// Sends some rows, which are JSON objects with the same fields, or the figure of them. The first few fields
    /// are `parameters`, which get as many digits as it takes to tell their values apart.
    pub fn table(
        &self,
        console: &mut Console,
        rows: &[Value],
        parameters: usize,
        figure: impl FnOnce() -> Figure,
    ) -> Result<(), Failure> {
        let text = match self.form() {
            Form::Svg => return self.figure(console, &figure()),
            Form::Json => serde_json::to_string(rows).map_err(std::io::Error::from)? + "\n",
            Form::Csv => cells(rows, parameters, Form::Csv).iter().map(|line| line.join(",") + "\n").collect(),
            Form::Text => text_table(rows, parameters),
        };
        self.write(console, &text)
    }
}

/// The command that started this process, which makes again a figure that has no recipe of its own.
fn own_command() -> String {
    let arguments = std::env::args_os().skip(1).map(|argument| quoted(&argument.to_string_lossy()));
    format!("aleph-tui {}", arguments.collect::<Vec<_>>().join(" "))
}

/// Some rows as a table for people, with their first few fields as in [`Export::table`].
pub fn text_table(rows: &[Value], parameters: usize) -> String {
    aligned(&cells(rows, parameters, Form::Text))
}

/// The names of the fields, and then the values of each row.
fn cells(rows: &[Value], parameters: usize, form: Form) -> Vec<Vec<String>> {
    const DIGITS: usize = 7;
    let names = rows.first().and_then(Value::as_object).into_iter().flat_map(|row| row.keys());
    let mut lines = vec![Vec::new(); 1 + rows.len()];
    for (column, name) in names.enumerate() {
        let numbers: Vec<f64> = rows.iter().filter_map(|row| row[name].as_f64()).collect();
        let digits = if column < parameters { distinguishing_figures(numbers, DIGITS) } else { DIGITS };
        lines[0].push(name.clone());
        for (line, row) in lines[1..].iter_mut().zip(rows) {
            line.push(cell(&row[name], digits, form));
        }
    }
    lines
}

fn cell(value: &Value, digits: usize, form: Form) -> String {
    if let Value::String(text) = value {
        return csv::field(text);
    }
    match value.as_f64() {
        Some(number) if form == Form::Text && !value.is_u64() => figures(number, digits),
        Some(number) => csv::number(number),
        None => String::new(),
    }
}

/// Lines of cells as columns that are flush right.
fn aligned(lines: &[Vec<String>]) -> String {
    let width_of = |column: usize| lines.iter().map(|line| line[column].len()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..lines[0].len()).map(width_of).collect();
    let mut text = String::new();
    for line in lines {
        let padded: Vec<String> = line.iter().zip(&widths).map(|(cell, width)| format!("{cell:>width$}")).collect();
        text += &padded.join("  ");
        text.push('\n');
    }
    text
}
