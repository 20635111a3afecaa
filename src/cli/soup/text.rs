//! The results as tables for people.

use unicode_width::UnicodeWidthStr;

use super::report::{Report, push_within_limit};
use crate::alethe::program::print;
use crate::base::escape::visible;
use crate::base::wording::counted;
use crate::cli::console::Failure;
use crate::physics::quantity::figures;
use crate::soup::simulate::curves::Curves;
use crate::soup::simulate::results::Amount;

/// The least width of a column of numbers.
const COLUMN: usize = 10;

/// The significant figures of a mean.
const FIGURES: usize = 5;

/// The most characters of a rule that are quoted.
const RULE_LENGTH: usize = 70;

impl Report<'_> {
    /// What is printed if no other form is asked for.
    pub fn text(&self) -> Result<String, Failure> {
        let mut text = self.heading();
        if self.results.runs == 0 {
            return Ok(text);
        }
        text += &self.amount_heading("party");
        for (species, amount) in self.results.species(self.experiment.listing) {
            let context = print::item(species.context());
            let held = if amount.held { "  (held)" } else { "" };
            let party = format!("{}| {}{held}", context.trim_start_matches("()"), print::whole(species.term()));
            push_within_limit(&mut text, &self.amount_row(amount, &party))?;
        }
        if !self.experiment.observables.is_empty() {
            text += &format!("\n{}", self.amount_heading("observable"));
        }
        for (observable, amount) in self.experiment.observables.iter().zip(&self.results.observables) {
            text += &self.amount_row(amount, &observable.name);
        }
        text += &self.reactions();
        if let Some(curves) = &self.curves {
            push_samples(&mut text, curves)?;
        }
        Ok(text)
    }

    fn heading(&self) -> String {
        let results = &self.results;
        let mut heading = format!("{} events in time {}", results.events, figures(results.time, 6));
        if self.is_ensemble() {
            heading = format!(
                "{} events in {} of time {}",
                results.events,
                counted(results.runs, "run"),
                figures(results.time, 6)
            );
        }
        if let Some(after) = self.arguments.after {
            heading += &format!(", measured from time {}", figures(after, 6));
        }
        heading + "\n"
    }

    fn amount_heading(&self, subject: &str) -> String {
        let headings: &[&str] = if self.is_ensemble() { &["count", "sd", "mean"] } else { &["count", "mean"] };
        row(headings, subject)
    }

    fn amount_row(&self, amount: &Amount, subject: &str) -> String {
        let runs = self.results.runs;
        let mean = figures(amount.mean(runs), FIGURES);
        if !self.is_ensemble() {
            return row(&[amount.total.to_string(), mean], subject);
        }
        let deviation = amount.counts.deviation(runs).map(|deviation| figures(deviation, FIGURES));
        row(&[figures(amount.counts.mean(runs), FIGURES), deviation.unwrap_or_default(), mean], subject)
    }

    /// The rules that have fired, and the entropy.
    fn reactions(&self) -> String {
        let program = self.program();
        let ledger = &self.results.ledger;
        if ledger.fired().next().is_none() {
            return String::new();
        }
        let duration = (self.results.time - self.experiment.after) * self.results.runs as f64;
        let mut text = format!("\n{}", row(&["forwards", "backwards", "current"], "rule"));
        for rule in ledger.fired() {
            let firings = ledger.firings(rule);
            let current = figures(firings.current(duration), FIGURES);
            let span = program.rule(rule).span;
            let mut written = program.sources.one_line(span);
            if let Some((end, _)) = written.char_indices().nth(RULE_LENGTH) {
                written.replace_range(end.., "…");
            }
            let cells = [firings.forwards.to_string(), firings.backwards.to_string(), current];
            text += &row(&cells, &format!("{}: {written}", program.place(span)));
        }
        let entropy = match ledger.entropy().nats() {
            Some(nats) => {
                format!("{} nats, or {} in unit time", figures(nats, FIGURES), figures(nats / duration, FIGURES))
            }
            None => ledger.entropy().reason().unwrap_or_default(),
        };
        text + &format!("entropy made: {entropy}\n")
    }
}

fn row(cells: &[impl AsRef<str>], subject: &str) -> String {
    let cells: String = cells.iter().map(|cell| format!("{:>COLUMN$}  ", cell.as_ref())).collect();
    format!("{cells}{}\n", visible(subject))
}

/// Adds a table with a row for each time, and a column or two for each curve.
fn push_samples(text: &mut String, curves: &Curves) -> Result<(), Failure> {
    let mut columns = vec![Column::new("time", &curves.times, 8)];
    for curve in &curves.curves {
        columns.push(Column::new(&curve.name, &curve.values, 7));
        if curves.runs > 1 {
            columns.push(Column::new("sd", &curve.deviations, FIGURES));
        }
    }
    push_within_limit(text, &format!("\n{}", line(&columns, |column| column.name.clone())))?;
    for index in 0..curves.times.len() {
        push_within_limit(text, &line(&columns, |column| figures(column.values[index], column.figures)))?;
    }
    Ok(())
}

struct Column<'a> {
    name: String,
    values: &'a [f64],
    figures: usize,
}

impl<'a> Column<'a> {
    fn new(name: &str, values: &'a [f64], figures: usize) -> Column<'a> {
        Column { name: visible(name), values, figures }
    }
}

fn line(columns: &[Column], cell: impl Fn(&Column) -> String) -> String {
    let padded = |column: &Column| {
        let cell = cell(column);
        " ".repeat(column.name.width().max(COLUMN).saturating_sub(cell.width())) + &cell
    };
    columns.iter().map(padded).collect::<Vec<_>>().join("  ") + "\n"
}
