//! `doc`

use std::path::{Path, PathBuf};

use serde_json::{Value, json};
use unicode_width::UnicodeWidthStr;

use super::console::{Console, ExitVerdict, Failure, load_to_run, place_json};
use crate::alethe::machine::{DEFAULT_MEMORY, background_memory};
use crate::debug::SharedProgram;
use crate::files;
use crate::ide::manual::{Article, Example, Lookup, Manual};

/// The columns that a comment is wrapped to.
const WIDTH: usize = 76;

/// A shape wider than this does not widen the column of shapes.
const SHAPE_WIDTH: usize = 36;

#[derive(clap::Args)]
pub struct Arguments {
    /// A name, a module such as std/list, or words to search for. With none, everything is listed
    name: Option<String>,
    /// Programs to look in, as well as the library
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Print what is found as JSON
    #[arg(long)]
    json: bool,
}

/// Prints what the library and some files say of a name.
pub fn main(arguments: &Arguments, console: &mut Console) -> Result<ExitVerdict, Failure> {
    let mut words = arguments.name.clone().unwrap_or_default();
    let mut paths = arguments.files.clone();
    // `doc FILE` lists that file, and `doc FILE NAME` is taken as it was meant.
    if files::is_named_as_program(Path::new(&words)) {
        paths.insert(0, words.clone().into());
        if let Some(name) = paths.pop_if(|last| !files::is_named_as_program(last)) {
            words = name.to_string_lossy().into();
        }
    }
    let own = if paths.is_empty() { None } else { Some(load_to_run(&paths)?) };
    if !arguments.json {
        return write(own.as_ref(), &words, console);
    }
    let manual = Manual::of(own.as_ref());
    let (Lookup::Exact(articles) | Lookup::Listed(articles)) = manual.look_up(&words);
    console.json(&articles.iter().map(|article| row(article)).collect())?;
    Ok(ExitVerdict::of(!articles.is_empty()))
}

/// Writes the articles for a name in full, or else a line for each that is found.
pub fn write(own: Option<&SharedProgram>, words: &str, console: &mut Console) -> Result<ExitVerdict, Failure> {
    match Manual::of(own).look_up(words) {
        Lookup::Exact(articles) => {
            for (index, article) in articles.into_iter().enumerate() {
                if index > 0 {
                    console.line("")?;
                }
                write_article(article, console)?;
            }
        }
        Lookup::Listed(articles) if articles.is_empty() => {
            let scope = if own.is_some() { "the program or the library" } else { "the library" };
            console.remark(format!("nothing in {scope} is called `{words}`, or speaks of it"));
            return Ok(ExitVerdict::Rejected);
        }
        Lookup::Listed(articles) => write_list(&articles, console)?,
    }
    Ok(ExitVerdict::Success)
}

fn examples(article: &Article) -> Vec<Example> {
    article.examples(files::run_options(background_memory(DEFAULT_MEMORY)))
}

fn write_article(article: &Article, console: &mut Console) -> Result<(), Failure> {
    console.lines(article.entry.shapes.iter().cloned())?;
    for line in article.entry.isotypes.iter().cloned().chain(wrapped(&article.entry.comment)) {
        console.line(format!("    {line}"))?;
    }
    for Example { query, result } in examples(article) {
        let result = result.map(|result| format!("  ⇒ {result}")).unwrap_or_default();
        console.line(format!("    {query}{result}"))?;
    }
    console.line(format!("    {}", article.whereabouts()))
}

fn write_list(articles: &[&Article], console: &mut Console) -> Result<(), Failure> {
    let home_width = articles.iter().map(|article| article.home().width()).max().unwrap_or(0);
    let shape_widths = articles.iter().map(|article| article.entry.shapes[0].width());
    let shape_width = shape_widths.filter(|&width| width <= SHAPE_WIDTH).max().unwrap_or(0);
    for article in articles {
        let line =
            format!("{:home_width$}  {:shape_width$}  {}", article.home(), article.entry.shapes[0], article.summary());
        console.line(line.trim_end())?;
    }
    Ok(())
}

fn wrapped(text: &str) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match lines.last_mut() {
            Some(line) if line.width() + 1 + word.width() <= WIDTH => line.extend([" ", word]),
            _ => lines.push(word.into()),
        }
    }
    lines
}

fn row(article: &Article) -> Value {
    let mut row = place_json(article.sources(), article.entry.span);
    row["names"] = json!(article.entry.names);
    row["shapes"] = json!(article.entry.shapes);
    row["isotypes"] = json!(article.entry.isotypes);
    row["comment"] = json!(article.entry.comment);
    row["examples"] =
        examples(article).iter().map(|example| json!({"query": example.query, "result": example.result})).collect();
    row
}
