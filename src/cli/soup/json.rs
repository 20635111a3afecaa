//! The results as JSON. It is written a row at a time, since a tree of millions would take more memory than the soup.

use serde::Serialize;

use super::report::{Report, push_within_limit};
use crate::alethe::program::{RuleId, print};
use crate::cli::console::Failure;
use crate::soup::simulate::experiment::SoupEnding;
use crate::soup::simulate::results::Amount;

#[derive(Serialize)]
struct SpeciesRow {
    context: String,
    term: String,
    #[serde(flatten)]
    amount: AmountFields,
}

#[derive(Serialize)]
struct ObservableRow<'a> {
    name: &'a str,
    #[serde(flatten)]
    amount: AmountFields,
}

#[derive(Serialize)]
#[serde(untagged)]
enum AmountFields {
    OneRun { count: u128, mean: f64 },
    Ensemble { count: f64, mean: f64, count_sd: Option<f64> },
}

#[derive(Serialize)]
struct ReactionRow<'a> {
    /// Only for a rule that is not in the first file.
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<&'a str>,
    line: usize,
    forwards: u64,
    backwards: u64,
}

#[derive(Serialize)]
struct SeriesRow<'a> {
    name: &'a str,
    mean: &'a [f64],
    sd: Option<&'a [f64]>,
}

/// The text of an object, without its closing brace.
struct Object(String);

impl Report<'_> {
    /// What `--json` prints.
    pub fn json(&self) -> Result<String, Failure> {
        let results = &self.results;
        let status = match results.ending {
            SoupEnding::Done => "done",
            SoupEnding::Stuck => "stuck",
            SoupEnding::Limit(_) | SoupEnding::Interrupted => "limit",
        };
        let mut object = Object(String::new());
        object.field("events", &results.events)?;
        object.field("time", &results.time)?;
        object.field("status", &status)?;
        let species = results.species(self.experiment.listing).map(|(species, amount)| SpeciesRow {
            context: print::item(species.context()),
            term: print::whole(species.term()),
            amount: self.amount_fields(amount),
        });
        object.list("species", species)?;
        if let Some(reason) = self.reason() {
            object.field("reason", &reason)?;
        }
        if self.is_ensemble() {
            object.field("runs", &results.runs)?;
        }
        if let Some(after) = self.arguments.after {
            object.field("after", &after)?;
        }
        let observables = self.experiment.observables.iter().zip(&results.observables);
        let observables = observables
            .map(|(observable, amount)| ObservableRow { name: &observable.name, amount: self.amount_fields(amount) });
        object.list("observables", observables)?;
        let rules = (0..self.program().rules.len() as u32).map(RuleId);
        object.list("reactions", rules.filter_map(|rule| self.reaction_row(rule)))?;
        object.field("entropy", &results.ledger.entropy().nats())?;
        if let Some(curves) = &self.curves {
            object.field("times", &curves.times)?;
            let series = curves.curves.iter().map(|curve| SeriesRow {
                name: &curve.name,
                mean: &curve.values,
                sd: (curves.runs > 1).then_some(&curve.deviations),
            });
            object.list("series", series)?;
        }
        Ok(object.0 + "}\n")
    }

    fn amount_fields(&self, amount: &Amount) -> AmountFields {
        let runs = self.results.runs;
        let mean = amount.mean(runs);
        if self.is_ensemble() {
            AmountFields::Ensemble { count: amount.counts.mean(runs), mean, count_sd: amount.counts.deviation(runs) }
        } else {
            AmountFields::OneRun { count: amount.total, mean }
        }
    }

    /// A rule of the library has a row only if it has fired.
    fn reaction_row(&self, rule: RuleId) -> Option<ReactionRow<'_>> {
        let program = self.program();
        let span = program.rule(rule).span;
        let firings = self.results.ledger.firings(rule);
        if program.is_built_in(span) && !firings.any() {
            return None;
        }
        let file = (program.roots.first() != Some(&span.file)).then_some(program.sources[span.file].name.as_str());
        let line = program.sources.line(span);
        Some(ReactionRow { file, line, forwards: firings.forwards, backwards: firings.backwards })
    }
}

impl Object {
    fn field(&mut self, name: &str, value: &impl Serialize) -> Result<(), Failure> {
        self.name(name);
        self.value(value)
    }

    fn list(&mut self, name: &str, rows: impl Iterator<Item = impl Serialize>) -> Result<(), Failure> {
        self.name(name);
        self.0.push('[');
        for (place, row) in rows.enumerate() {
            if place > 0 {
                self.0.push(',');
            }
            self.value(&row)?;
        }
        self.0.push(']');
        Ok(())
    }

    fn name(&mut self, name: &str) {
        self.0.push(if self.0.is_empty() { '{' } else { ',' });
        self.0 += &format!(r#""{name}":"#);
    }

    fn value(&mut self, value: &impl Serialize) -> Result<(), Failure> {
        push_within_limit(&mut self.0, &serde_json::to_string(value).map_err(std::io::Error::from)?)
    }
}
