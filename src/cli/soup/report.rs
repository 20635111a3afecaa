//! Running the experiment, and saying what came of it.

use super::Arguments;
use super::progress::SoupProgress;
use crate::alethe::analysis::balance;
use crate::alethe::program::Program;
use crate::base::Diagnostic;
use crate::base::wording::counted;
use crate::cli::console::{Console, Failure};
use crate::cli::export::Form;
use crate::physics::quantity::number;
use crate::plot::COLOURS;
use crate::soup::PRINT_LIMIT;
use crate::soup::simulate::curves::{Curves, Extent, Subjects};
use crate::soup::simulate::ensemble;
use crate::soup::simulate::experiment::{Experiment, SoupEnding};
use crate::soup::simulate::ledger::Entropy;
use crate::soup::simulate::results::Results;

/// What came of an experiment, ready to be printed.
pub(super) struct Report<'a> {
    pub arguments: &'a Arguments,
    pub experiment: &'a Experiment,
    pub results: Results,
    pub curves: Option<Curves>,
}

impl<'a> Report<'a> {
    pub fn of(arguments: &'a Arguments, experiment: &'a Experiment) -> Result<Report<'a>, Failure> {
        let extent = if arguments.export.form() == Form::Svg { Extent::MostVaried(COLOURS) } else { Extent::All };
        let mut soup = experiment.soup(0).map_err(Failure::Usage)?;
        if arguments.wants_curves() && experiment.grid.is_none() {
            soup = soup.sampled(arguments.time);
        }
        let progress = SoupProgress::new(arguments.runs.unwrap_or(1.0));
        let results = match arguments.runs {
            Some(runs) => ensemble::run(experiment, runs as u64, arguments.threads(), &progress, |_| {}),
            None => experiment.run(&mut soup, &progress),
        };
        let curves = results.curves(extent).or_else(|| soup.curves(extent));
        Ok(Report { arguments, experiment, results, curves })
    }

    pub fn program(&self) -> &Program {
        &self.experiment.code.program
    }

    pub fn is_ensemble(&self) -> bool {
        self.arguments.runs.is_some()
    }

    /// Why it ended, unless it was done.
    pub fn reason(&self) -> Option<&str> {
        match &self.results.ending {
            SoupEnding::Done => None,
            SoupEnding::Stuck => Some("no reaction is possible"),
            SoupEnding::Limit(reason) => Some(reason),
            SoupEnding::Interrupted => Some("the run was interrupted"),
        }
    }

    /// Says what is amiss with the rules, and what the results leave out.
    pub fn remark(&self, console: &mut Console) {
        let program = self.program();
        let results = &self.results;
        for &rule in &results.unusable {
            let place = program.place(program.rule(rule).span);
            console.remark(format!(
                "warning: the rule at {place} never reacts: its route would have to make up a context"
            ));
        }
        let mut unbalanced = results.ledger.unbalanced.clone();
        unbalanced.extend(balance::unbalanced(program, &self.experiment.code.analysis));
        let warnings: Vec<Diagnostic> =
            unbalanced.into_iter().map(|rule| balance::warning(program.rule(rule))).collect();
        console.diagnostics(&warnings, &program.sources);

        if let Some(reason) = self.reason() {
            let done =
                if self.is_ensemble() { counted(results.runs, "run") } else { format!("{} events", results.events) };
            console.remark(format!("after {done}: {reason}"));
        }
        if results.ending != SoupEnding::Stuck && results.stuck_runs > 0 {
            console.remark(format!("note: {} of the runs got stuck, and kept their last state", results.stuck_runs));
        }
        if results.runs > 0 && results.time < self.experiment.after {
            let time = number(results.time);
            console.remark(format!("note: the run ended at time {time}, before --after, so nothing was measured"));
        }
        if let entropy @ Entropy::Unknown = results.ledger.entropy() {
            console.remark(format!("note: the entropy is {}", entropy.reason().unwrap_or_default()));
        }
        if results.unlisted > 0 {
            console.remark(format!("note: there is no room to list {} species that are long gone", results.unlisted));
        }
    }

    /// Sends the course over time, as a table or a figure.
    pub fn print_curves(&self, console: &mut Console) -> Result<(), Failure> {
        let Some(curves) = &self.curves else { return Ok(()) };
        let is_table = self.arguments.export.form() == Form::Csv;
        let row_bytes = || curves.curves.iter().map(|curve| curve.name.len()).sum::<usize>();
        if is_table && (curves.left_out > 0 || row_bytes() * curves.times.len() > PRINT_LIMIT) {
            return Err(too_long_to_print());
        }
        if curves.is_thinned {
            let times = curves.times.len();
            console.remark(match curves.subjects {
                Subjects::Species => {
                    let species = curves.curves.len() + curves.left_out;
                    format!("note: with {species} species, there is room to sample only {times} times")
                }
                Subjects::Observables => {
                    format!(
                        "note: with so many species, there is room to sample only {times} times; --every takes more"
                    )
                }
            });
        }
        self.arguments.export.figure(console, &if is_table { curves.table() } else { curves.figure() })
    }
}

fn too_long_to_print() -> Failure {
    let megabytes = PRINT_LIMIT / 1_000_000;
    Failure::Usage(format!("the soup's terms pass the limit of {megabytes} MB of text; --svg plots them"))
}

/// Adds to a text that holds terms.
pub fn push_within_limit(text: &mut String, more: &str) -> Result<(), Failure> {
    if text.len() + more.len() > PRINT_LIMIT {
        return Err(too_long_to_print());
    }
    text.push_str(more);
    Ok(())
}
