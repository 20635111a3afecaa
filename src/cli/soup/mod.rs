//! `soup`

mod json;
mod progress;
mod report;
mod text;

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;

use signal_hook::consts::SIGINT;

use super::console::{Console, ExitVerdict, Failure, diagnostics_json};
use super::export::{Export, Form};
use crate::alethe::machine::{Executable, RunOptions};
use crate::alethe::program::Program;
use crate::alethe::program::observable::Observable;
use crate::alethe::program::recipe::{self, Portion};
use crate::base::{Code, Diagnostic, Severity, Source, Sources, Span};
use crate::files;
use crate::physics::quantity::{Quantity, Unit};
use crate::soup::network::species;
use crate::soup::simulate::ensemble::RUN_LIMIT;
use crate::soup::simulate::experiment::{Experiment, SoupEnding, SpeciesListing};
use crate::soup::simulate::grid::{TIME_LIMIT, TimeGrid};
use report::Report;

const EVENTS: Quantity = Quantity { name: "events", unit: Unit::Count, least: 0.0, most: 1e18 };
const TIME: Quantity = Quantity { name: "time", unit: Unit::Pure, least: 0.0, most: 1e300 };
const EVERY: Quantity = Quantity { name: "the interval", unit: Unit::Pure, least: f64::MIN_POSITIVE, most: 1e300 };
const RUNS: Quantity = Quantity { name: "runs", unit: Unit::Count, least: 1.0, most: RUN_LIMIT as f64 };

/// The intervals between an ensemble's samples, if a table or figure is wanted and `--every` is not given.
const USUAL_INTERVALS: usize = 1000;

/// The arguments of `soup`.
#[derive(clap::Args)]
#[command(allow_negative_numbers = true, group = clap::ArgGroup::new("until").required(true).multiple(true))]
pub struct Arguments {
    /// The program
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// The soup, such as '900 * | Fuel; | Count 0' [default: the file's first `--soup` line]
    #[arg(long, value_name = "PARTIES")]
    with: Option<String>,
    /// Keep this party's count as it starts, as a reservoir would
    #[arg(long, value_name = "PARTY")]
    hold: Vec<String>,
    /// Stop after this many events
    #[arg(long, value_name = "N", group = "until", value_parser = |text: &str| EVENTS.parse(text))]
    events: Option<f64>,
    /// Stop at this time
    #[arg(long, value_name = "T", group = "until", value_parser = |text: &str| TIME.parse(text))]
    time: Option<f64>,
    /// Add an observable, such as 'units: | P; 2 * | D' or 'place: n * (Site n)| Walker'
    #[arg(long, value_name = "NAME: PARTIES")]
    observe: Vec<String>,
    /// Sample the observables, or else the species, at 0, DT, 2 DT and so on up to --time
    #[arg(long, value_name = "DT", requires = "time", value_parser = |text: &str| EVERY.parse(text))]
    every: Option<f64>,
    /// Average over this many runs, whose seeds count up from --seed
    #[arg(long, value_name = "N", requires = "time", value_parser = |text: &str| RUNS.parse(text))]
    runs: Option<f64>,
    /// The threads for --runs, of which up to 64 are used; the results are the same [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// Leave the time before this out of means, firings and entropy
    #[arg(long, value_name = "T", value_parser = |text: &str| TIME.parse(text))]
    after: Option<f64>,
    /// List species whose mean is below 0.01 too
    #[arg(long)]
    all: bool,
    /// The same seed gives the same run
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// The most steps that one reaction's route may take
    #[arg(long, value_name = "N", default_value_t = 20_000_000)]
    max_steps: u64,
    /// The most memory that one reaction's route may take
    #[arg(long, value_name = "SIZE", default_value = "512M", value_parser = crate::base::size::parse)]
    max_memory: usize,
    #[command(flatten)]
    export: Export,
}

/// Runs a soup, and prints how it ends or its course over time.
pub fn main(arguments: &Arguments, console: &mut Console) -> Result<ExitVerdict, Failure> {
    let form = arguments.export.form();
    arguments.export.check()?;
    arguments.check_after()?;
    let grid = arguments.grid()?;
    let Some(code) = console.runnable(&arguments.files, form == Form::Json)? else { return Ok(ExitVerdict::Rejected) };
    let mut sources = code.program.sources.clone();
    let faults: Vec<Diagnostic> = code.program.kinetics.faults().cloned().map(bad_mark).collect();
    if !faults.is_empty() {
        return reject(&faults, &sources, form, console);
    }
    console.diagnostics(&code.program.kinetics.warnings, &sources);
    let written = arguments.soup(&code.program, &mut sources)?;
    let experiment = match arguments.experiment(code, written, &mut sources, console) {
        Ok(experiment) => Experiment { grid, ..experiment },
        Err(error) => return reject(&[*error], &sources, form, console),
    };

    let report = Report::of(arguments, &experiment)?;
    report.remark(console);
    match form {
        Form::Csv | Form::Svg => report.print_curves(console)?,
        Form::Json => arguments.export.write(console, &report.json()?)?,
        Form::Text => arguments.export.write(console, &report.text()?)?,
    }
    Ok(match report.results.ending {
        SoupEnding::Done | SoupEnding::Stuck => ExitVerdict::Success,
        SoupEnding::Limit(_) => ExitVerdict::Rejected,
        SoupEnding::Interrupted => ExitVerdict::Signal(SIGINT),
    })
}

impl Arguments {
    fn check_after(&self) -> Result<(), Failure> {
        match self.after.zip(self.time) {
            Some((after, time)) if after > 0.0 && after >= time => Err(Failure::Usage(format!(
                "--after {} leaves nothing to measure: it must be less than --time, which is {}",
                TIME.show(after),
                TIME.show(time)
            ))),
            _ => Ok(()),
        }
    }

    fn wants_curves(&self) -> bool {
        matches!(self.export.form(), Form::Csv | Form::Svg)
    }

    fn grid(&self) -> Result<Option<TimeGrid>, Failure> {
        let Some(time) = self.time else { return Ok(None) };
        let Some(every) = self.every else {
            return Ok((self.runs.is_some() && self.wants_curves()).then(|| TimeGrid::dividing(time, USUAL_INTERVALS)));
        };
        let grid = TimeGrid::new(every, time).ok_or_else(|| {
            Failure::Usage(format!(
                "--every {} is too fine: up to --time {}, it passes the limit of {TIME_LIMIT} samples; it must be \
                 more than {}",
                EVERY.show(every),
                TIME.show(time),
                TIME.show(time / TIME_LIMIT as f64)
            ))
        })?;
        Ok(Some(grid))
    }

    /// Where the soup is written.
    fn soup(&self, program: &Program, sources: &mut Sources) -> Result<Span, Failure> {
        let advice = "there is no soup: give one with --with, or save one in the file as `--soup PARTIES`";
        match &self.with {
            Some(text) => Ok(typed(sources, "--with", text)),
            None => program.root_soups().next().ok_or(Failure::Usage(advice.into())),
        }
    }

    fn experiment(
        &self,
        code: Arc<Executable>,
        soup: Span,
        sources: &mut Sources,
        console: &mut Console,
    ) -> Result<Experiment, Box<Diagnostic>> {
        let recipe = self.recipe(soup, sources, console)?;
        let run_options = RunOptions { seed: self.seed, ..files::run_options(self.max_memory) };
        let mut experiment = Experiment {
            events: self.events.map_or(u64::MAX, |events| events as u64),
            until: self.time.unwrap_or(f64::INFINITY),
            after: self.after.unwrap_or(0.0),
            listing: if self.all { SpeciesListing::All } else { SpeciesListing::Notable },
            ..Experiment::new(code, recipe, run_options, self.max_steps)
        };
        let mut places = HashMap::new();
        for text in &self.observe {
            let span = typed(sources, "--observe", text);
            let observable = Observable::read(sources, span).map_err(|error| bad_mark(*error))?;
            if let Some(first) = places.insert(observable.name.clone(), span) {
                return Err(bad_mark(observable.named_twice(span, first)).into());
            }
            observable.join(&mut experiment.observables);
        }
        Ok(experiment)
    }

    /// The parties of the soup, and then those that `--hold` names.
    fn recipe(
        &self,
        soup: Span,
        sources: &mut Sources,
        console: &mut Console,
    ) -> Result<Vec<Portion>, Box<Diagnostic>> {
        let mut recipe = recipe::read(sources, soup, 1)?;
        let written = recipe.len();
        for text in &self.hold {
            let span = typed(sources, "--hold", text);
            recipe.extend(recipe::read(sources, span, 0)?.into_iter().map(|portion| Portion { held: true, ..portion }));
        }
        for held in &recipe[written..] {
            if !recipe.iter().any(|portion| portion.count > 0 && portion.party == held.party) {
                console
                    .remark(format!("note: the soup has no {}, so it is held at 0", species::brief(held.party.term())));
            }
        }
        Ok(recipe)
    }

    fn threads(&self) -> usize {
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        self.threads.map_or_else(cores, usize::from)
    }
}

/// A fault in a mark is a warning to other commands, but an error to this one.
fn bad_mark(fault: Diagnostic) -> Diagnostic {
    Diagnostic { severity: Severity::Error, code: Code::BadMark, ..fault }
}

/// Adds a flag's text to the sources, so that diagnostics can quote it.
fn typed(sources: &mut Sources, flag: &str, text: &str) -> Span {
    let file = sources.add(Source::new(flag, None, text));
    Span::new(file, 0..sources[file].text.len())
}

fn reject(errors: &[Diagnostic], sources: &Sources, form: Form, console: &mut Console) -> Result<ExitVerdict, Failure> {
    if form == Form::Json {
        console.json(&diagnostics_json(errors, sources))?;
    } else {
        console.diagnostics(errors, sources);
    }
    Ok(ExitVerdict::Rejected)
}
