//! `soup`

mod report;

use std::path::PathBuf;
use std::sync::atomic::Ordering;

use indicatif::{ProgressBar, ProgressFinish};
use signal_hook::consts::SIGINT;

use super::console::{Console, Failure, Verdict, diagnostics_json};
use super::export::{Export, Form};
use super::limits::INTERRUPTED;
use crate::files;
use crate::machine::Surroundings;
use crate::physics::quantity::{Quantity, Unit};
use crate::program::Program;
use crate::program::recipe::{self, Portion};
use crate::soup::{Halt, Soup};
use crate::syntax::{Diagnostic, Source, Sources, Span};

const EVENTS: Quantity = Quantity { name: "events", unit: Unit::Count, least: 0.0, most: 1e18 };
const TIME: Quantity = Quantity { name: "time", unit: Unit::Pure, least: 0.0, most: 1e300 };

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
    /// The same seed gives the same run
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// The most steps that one reaction's route may take
    #[arg(long, value_name = "N", default_value_t = 20_000_000)]
    max_steps: u64,
    /// The most memory that one reaction's route may take
    #[arg(long, value_name = "SIZE", default_value = "512M", value_parser = crate::size::parse)]
    max_memory: usize,
    #[command(flatten)]
    export: Export,
}

/// How a run ended.
enum Ending {
    Done,
    Stuck,
    Limit(String),
    Interrupted,
}

/// The parties that a soup starts with.
struct Recipe {
    written: Vec<Portion>,
    /// Those that `--hold` names.
    held: Vec<Portion>,
}

/// Runs a soup, and prints how it ends or its counts over time.
pub fn main(arguments: &Arguments, console: &mut Console) -> Result<Verdict, Failure> {
    let form = arguments.export.form();
    arguments.export.check()?;
    let Some(code) = console.runnable(&arguments.files, form == Form::Json)? else { return Ok(Verdict::Rejected) };
    let mut sources = code.program.sources.clone();
    let written = arguments.soup(&code.program, &mut sources)?;
    let recipe = match Recipe::read(written, &arguments.hold, &mut sources) {
        Ok(recipe) => recipe,
        Err(error) => return reject(&[*error], &sources, form, console),
    };
    let portions = [&recipe.written[..], &recipe.held[..]].concat();
    let surroundings = Surroundings { seed: arguments.seed, ..files::surroundings(arguments.max_memory) };
    let mut soup = Soup::new(code.clone(), &portions, surroundings, arguments.max_steps).map_err(Failure::Usage)?;
    if matches!(form, Form::Csv | Form::Svg) {
        soup = soup.sampled(arguments.time);
    }
    for species in soup.census.all().iter().filter(|species| species.count == 0) {
        if recipe.held.iter().any(|portion| portion.party == species.party) {
            console.remark(format!("note: the soup has no {}, so it is held at 0", species.brief()));
        }
    }

    let events = arguments.events.map_or(u64::MAX, |events| events as u64);
    let ending = run(&mut soup, events, arguments.time.unwrap_or(f64::INFINITY));
    for side in soup.unusable().iter().filter(|side| side.index() == 0) {
        let place = code.program.place(code.program.rule(side.rule()).span);
        console.remark(format!("warning: the rule at {place} never reacts: its route would have to make up a context"));
    }
    if let Some(reason) = ending.reason() {
        console.remark(format!("after {} events: {reason}", soup.events));
    }
    match form {
        Form::Csv | Form::Svg => report::print_counts(&soup, &arguments.export, console)?,
        Form::Json => arguments.export.write(console, &report::summary(&soup, &ending)?)?,
        Form::Text => arguments.export.write(console, &report::table(&soup)?)?,
    }
    Ok(ending.verdict())
}

impl Arguments {
    /// Where the soup is written.
    fn soup(&self, program: &Program, sources: &mut Sources) -> Result<Span, Failure> {
        let advice = "there is no soup: give one with --with, or save one in the file as `--soup PARTIES`";
        match &self.with {
            Some(text) => Ok(typed(sources, "--with", text)),
            None => program.root_soups().next().ok_or(Failure::Usage(advice.into())),
        }
    }
}

impl Recipe {
    fn read(soup: Span, holds: &[String], sources: &mut Sources) -> Result<Recipe, Box<Diagnostic>> {
        let written = recipe::read(sources, soup, 1)?;
        let mut held = Vec::new();
        for text in holds {
            let span = typed(sources, "--hold", text);
            held.extend(recipe::read(sources, span, 0)?.into_iter().map(|portion| Portion { held: true, ..portion }));
        }
        Ok(Recipe { written, held })
    }
}

/// Adds a flag's text to the sources, so that diagnostics can quote it.
fn typed(sources: &mut Sources, flag: &str, text: &str) -> Span {
    let file = sources.add(Source::new(flag, None, text));
    Span::new(file, 0..sources[file].text.len())
}

fn reject(errors: &[Diagnostic], sources: &Sources, form: Form, console: &mut Console) -> Result<Verdict, Failure> {
    if form == Form::Json {
        console.json(&diagnostics_json(errors, sources))?;
    } else {
        console.diagnostics(errors, sources);
    }
    Ok(Verdict::Rejected)
}

/// Runs until some events have happened or a time has come.
fn run(soup: &mut Soup, events: u64, until: f64) -> Ending {
    let interrupted = &*INTERRUPTED;
    let bar = ProgressBar::new(1000).with_finish(ProgressFinish::AndClear);
    while soup.events < events {
        if let Err(halt) = soup.step(until) {
            return finish(soup, halt, until);
        }
        if interrupted.load(Ordering::Relaxed) {
            return Ending::Interrupted;
        }
        if soup.events.is_multiple_of(1 << 16) {
            let share = (soup.events as f64 / events as f64).max(soup.time / until);
            bar.set_position((1000.0 * share) as u64);
        }
    }
    Ending::Done
}

fn finish(soup: &mut Soup, halt: Halt, until: f64) -> Ending {
    if let Halt::Limit(reason) = halt {
        return Ending::Limit(reason);
    }
    // Nothing more happens before the time is up, so the means run on to it.
    if until.is_finite() {
        soup.wait_until(until);
    }
    if halt == Halt::Stuck || soup.is_stuck() == Ok(true) { Ending::Stuck } else { Ending::Done }
}

impl Ending {
    /// The word for it in the JSON.
    fn status(&self) -> &'static str {
        match self {
            Ending::Done => "done",
            Ending::Stuck => "stuck",
            Ending::Limit(_) | Ending::Interrupted => "limit",
        }
    }

    fn reason(&self) -> Option<&str> {
        match self {
            Ending::Done => None,
            Ending::Stuck => Some("no reaction is possible"),
            Ending::Limit(reason) => Some(reason),
            Ending::Interrupted => Some("the run was interrupted"),
        }
    }

    fn verdict(&self) -> Verdict {
        match self {
            Ending::Done | Ending::Stuck => Verdict::Success,
            Ending::Limit(_) => Verdict::Rejected,
            Ending::Interrupted => Verdict::Signal(SIGINT),
        }
    }
}
