//! `soup`

use std::path::PathBuf;
use std::sync::atomic::Ordering;

use indicatif::{ProgressBar, ProgressFinish};
use serde::Serialize;
use signal_hook::consts::SIGINT;

use super::console::{Console, Failure, Verdict, diagnostics_json};
use super::export::{Export, Form};
use super::limits::INTERRUPTED;
use crate::figures::chance;
use crate::files;
use crate::machine::Surroundings;
use crate::physics::quantity::{Quantity, Unit, figures};
use crate::plot::COLOURS;
use crate::program::{print, recipe};
use crate::soup::{Halt, PRINT_LIMIT, Soup};
use crate::syntax::escape::visible;
use crate::syntax::{Source, Span};

const EVENTS: Quantity = Quantity { name: "events", unit: Unit::Count, range: (0.0, 1e18) };
const TIME: Quantity = Quantity { name: "time", unit: Unit::Pure, range: (0.0, 1e300) };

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

/// Runs a soup, and prints how it ends or its counts over time.
pub fn main(arguments: &Arguments, console: &mut Console) -> Result<Verdict, Failure> {
    let form = arguments.export.form();
    arguments.export.check()?;
    let Some(code) = console.runnable(&arguments.files, form == Form::Json)? else { return Ok(Verdict::Rejected) };
    let (program, mut sources) = (&code.program, code.program.sources.clone());
    let mut typed = |flag: &str, text: &String| {
        let file = sources.add(Source::new(flag, None, text));
        Span::new(file, 0..sources[file].text.len())
    };
    let written = arguments.with.as_ref().map(|text| typed("--with", text)).or(program.root_soups().next());
    let written = written.ok_or(Failure::Usage(
        "there is no soup: give one with --with, or save one in the file as `--soup PARTIES`".into(),
    ))?;
    let held: Vec<Span> = arguments.hold.iter().map(|text| typed("--hold", text)).collect();
    let mut in_soup = 0;
    let portions = recipe::read(&sources, written, 1).and_then(|mut portions| {
        in_soup = portions.len();

        for &span in &held {
            portions.extend(
                recipe::read(&sources, span, 0)?.into_iter().map(|portion| recipe::Portion { held: true, ..portion }),
            );
        }
        Ok(portions)
    });
    let portions = match portions {
        Ok(portions) => portions,
        Err(error) if form == Form::Json => {
            return console.json(&diagnostics_json(&[*error], &sources)).map(|()| Verdict::Rejected);
        }
        Err(error) => {
            console.diagnostics([&*error], &sources);
            return Ok(Verdict::Rejected);
        }
    };
    let surroundings = Surroundings { seed: arguments.seed, ..files::surroundings(arguments.max_memory) };
    let mut soup = Soup::new(code.clone(), &portions, surroundings, arguments.max_steps).map_err(Failure::Usage)?;
    if matches!(form, Form::Csv | Form::Svg) {
        soup = soup.sampled(arguments.time);
    }

    for species in soup.census.all().iter().filter(|species| species.count == 0) {
        if portions[in_soup..].iter().any(|portion| portion.party == species.party) {
            console.remark(format!("note: the soup has no {}, so it is held at 0", species.brief()));
        }
    }
    let (status, reason, verdict) = match run(
        &mut soup,
        arguments.events.map_or(u64::MAX, |events| events as u64),
        arguments.time.unwrap_or(f64::INFINITY),
    ) {
        Some(Ok(())) | Some(Err(Halt::Time)) => ("done", None, Verdict::Success),
        Some(Err(Halt::Stuck)) => ("stuck", Some("no reaction is possible".into()), Verdict::Success),
        Some(Err(Halt::Limit(reason))) => ("limit", Some(reason), Verdict::Rejected),
        None => ("limit", Some("the run was interrupted".into()), Verdict::Signal(SIGINT)),
    };
    for side in soup.unusable().iter().filter(|side| side.index() == 0) {
        console.remark(format!(
            "warning: the rule at {} never reacts: its route would have to make up a context",
            program.place(program.rule(side.rule()).span)
        ));
    }
    reason.iter().for_each(|reason: &String| console.remark(format!("after {} events: {reason}", soup.events)));
    match form {
        Form::Csv | Form::Svg => print_counts(&soup, &arguments.export, console)?,
        Form::Json => arguments.export.write(console, &summary(&soup, status, reason)?)?,
        Form::Text => arguments.export.write(console, &table(&soup)?)?,
    }
    Ok(verdict)
}

/// Runs until some events have happened or a time has come. `None` if it is interrupted.
fn run(soup: &mut Soup, events: u64, until: f64) -> Option<Result<(), Halt>> {
    let (interrupted, bar) = (&*INTERRUPTED, ProgressBar::new(1000).with_finish(ProgressFinish::AndClear));
    while soup.events < events {
        if let Err(halt) = soup.step(until) {
            // Nothing more happens before the time is up, so the means run on to it.
            if until.is_finite() && !matches!(halt, Halt::Limit(_)) {
                soup.wait_until(until);
            }
            return Some(Err(if halt == Halt::Time && soup.is_stuck() == Ok(true) { Halt::Stuck } else { halt }));
        }
        (!interrupted.load(Ordering::Relaxed)).then_some(())?;
        if soup.events.is_multiple_of(1 << 16) {
            bar.set_position((1000.0 * (soup.events as f64 / events as f64).max(soup.time / until)) as u64);
        }
    }
    Some(Ok(()))
}

fn print_counts(soup: &Soup, export: &Export, console: &mut Console) -> Result<(), Failure> {
    let is_table = export.form() == Form::Csv;
    let counts = if is_table { soup.all_counts() } else { soup.most_varied_counts(COLOURS) };
    let Some(counts) = counts else { return Ok(()) };
    if is_table && counts.left_out > 0 {
        return Err(too_long_to_print());
    }
    if counts.is_thinned {
        let species = counts.curves.len() + counts.left_out;
        console.remark(format!("note: with {species} species, there is room to sample only {} times", counts.times));
    }
    export.figure(console, &chance::counts(counts.curves, counts.left_out))
}

fn too_long_to_print() -> Failure {
    Failure::Usage(format!(
        "the soup's terms pass the limit of {} MB of text; --svg plots them",
        PRINT_LIMIT / 1_000_000
    ))
}

/// One species in the JSON.
#[derive(Serialize)]
struct SpeciesJson {
    context: String,
    term: String,
    count: u64,
    mean: f64,
}

/// The JSON. It is written a species at a time, since a tree of millions would take more memory than the soup.
fn summary(soup: &Soup, status: &str, reason: Option<String>) -> Result<String, Failure> {
    let mut text = format!(r#"{{"events":{},"time":{},"status":"{status}","species":["#, soup.events, json(&soup.time));
    for (place, (_, species)) in soup.census.notable(soup.time).enumerate() {
        if place > 0 {
            text.push(',');
        }
        let row = SpeciesJson {
            context: print::item(species.context()),
            term: print::whole(species.term()),
            count: species.count,
            mean: species.mean(soup.time),
        };
        push_within_limit(&mut text, &json(&row))?;
    }
    text.push(']');
    if let Some(reason) = reason {
        text += &format!(r#","reason":{}"#, json(&reason));
    }
    Ok(text + "}\n")
}

fn json(value: &impl Serialize) -> String {
    serde_json::json!(value).to_string()
}

fn table(soup: &Soup) -> Result<String, Failure> {
    let mut text = format!("{} events in time {}\n", soup.events, figures(soup.time, 6));
    text += &format!("{:>10}  {:>10}  party\n", "count", "mean");
    for (_, species) in soup.census.notable(soup.time) {
        let context = print::item(species.context());
        let party = visible(&format!("{}| {}", context.trim_start_matches("()"), print::whole(species.term())));
        let mean = figures(species.mean(soup.time), 5);
        let held = if species.held { "  (held)" } else { "" };
        push_within_limit(&mut text, &format!("{:>10}  {mean:>10}  {party}{held}\n", species.count))?;
    }
    Ok(text)
}

fn push_within_limit(text: &mut String, more: &str) -> Result<(), Failure> {
    if text.len() + more.len() > PRINT_LIMIT {
        return Err(too_long_to_print());
    }
    text.push_str(more);
    Ok(())
}
