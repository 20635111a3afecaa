//! Where a table or figure goes, and in which form.

use std::path::PathBuf;

use serde_json::Value;

use super::console::{Console, Failure};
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
        let forms = [(self.json, "json", Form::Json), (self.csv, "csv", Form::Csv), (self.svg, "svg", Form::Svg)];
        let extension = self.output.as_ref().and_then(|path| path.extension());
        let by_name =
            forms.iter().find(|(_, name, _)| extension.is_some_and(|extension| extension.eq_ignore_ascii_case(name)));
        forms.iter().find(|(flag, ..)| *flag).or(by_name).map_or(Form::Text, |(.., form)| *form)
    }

    /// Fails now, and not after hours of work, if the output file cannot be written or has a form that is not made.
    pub fn check(&self) -> Result<(), Failure> {
        let Some(path) = &self.output else { return Ok(()) };
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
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
        self.write(
            console,
            &if self.form() == Form::Svg { svg::text(figure).map_err(Failure::Usage)? } else { csv::text(figure) },
        )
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
        let names: Vec<String> =
            rows.first().and_then(Value::as_object).map(|row| row.keys().cloned().collect()).unwrap_or_default();
        let column = |index: usize| rows.iter().filter_map(|row| row[&names[index]].as_f64()).collect::<Vec<_>>();
        let digits: Vec<usize> = (0..names.len())
            .map(|index| if index < parameters { distinguishing_figures(column(index), 7) } else { 7 })
            .collect();
        let cell = |value: &Value, digits: usize| match (value, value.as_f64()) {
            (Value::String(text), _) => csv::field(text),
            (_, Some(number)) if self.form() == Form::Text && !value.is_u64() => figures(number, digits),
            (_, number) => number.map(csv::number).unwrap_or_default(),
        };
        let lines: Vec<Vec<String>> = [names.clone()]
            .into_iter()
            .chain(
                rows.iter()
                    .map(|row| names.iter().zip(&digits).map(|(name, &digits)| cell(&row[name], digits)).collect()),
            )
            .collect();
        let widths: Vec<usize> =
            (0..names.len()).map(|column| lines.iter().map(|line| line[column].len()).max().unwrap_or(0)).collect();
        let aligned = |line: &Vec<String>| {
            line.iter().zip(&widths).map(|(cell, width)| format!("{cell:>width$}")).collect::<Vec<_>>().join("  ")
                + "\n"
        };
        match self.form() {
            Form::Svg => self.figure(console, &figure()),
            Form::Json => self.write(console, &(serde_json::to_string(rows).map_err(std::io::Error::from)? + "\n")),
            Form::Csv => self.write(console, &lines.iter().map(|line| line.join(",") + "\n").collect::<String>()),
            Form::Text => self.write(console, &lines.iter().map(aligned).collect::<String>()),
        }
    }
}
