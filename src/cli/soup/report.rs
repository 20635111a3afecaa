//! A soup's end as text and JSON, and its course as CSV and SVG.

use serde::Serialize;

use super::Ending;
use crate::cli::console::{Console, Failure};
use crate::cli::export::{Export, Form};
use crate::figures::chance;
use crate::physics::quantity::figures;
use crate::plot::COLOURS;
use crate::program::print;
use crate::soup::{PRINT_LIMIT, Soup};
use crate::syntax::escape::visible;

/// Sends the counts against time.
pub fn print_counts(soup: &Soup, export: &Export, console: &mut Console) -> Result<(), Failure> {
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
pub fn summary(soup: &Soup, ending: &Ending) -> Result<String, Failure> {
    let status = ending.status();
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
    if let Some(reason) = ending.reason() {
        text += &format!(r#","reason":{}"#, json(&reason));
    }
    Ok(text + "}\n")
}

fn json(value: &impl Serialize) -> String {
    serde_json::json!(value).to_string()
}

/// The species, for people.
pub fn table(soup: &Soup) -> Result<String, Failure> {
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
