//! Programs, queries and soups. Nothing that they name is looked for on the disk.

use std::sync::{Arc, LazyLock};

use super::{OneFile, ask_as_an_editor, assert_harmless};
use crate::alethe::analysis::dot;
use crate::alethe::driver::Checked;
use crate::alethe::inspect::explain::explain;
use crate::alethe::inspect::{listing, outcome};
use crate::alethe::machine::{Executable, Machine, Pace, QueryVariables, RunOptions};
use crate::alethe::program::query::typed_pattern;
use crate::alethe::program::{Query, print, recipe};
use crate::base::Direction::Backward;
use crate::base::render::render;
use crate::base::{Diagnostic, Sources, Span, Status};
use crate::debug::SharedProgram;
use crate::plot::{COLOURS, csv, svg};
use crate::soup::simulate::Soup;
use crate::soup::simulate::curves::Extent;
use crate::soup::{molecule, probes};

/// The most steps of a query, or of a reaction's route.
const STEPS: u64 = 500;

/// The most events of a soup.
const EVENTS: usize = 30;

/// The most diagnostics, queries or soups of one input that are looked into.
const ITEMS: usize = 4;

const RUN_OPTIONS: RunOptions = RunOptions {
    read_file: |path| Ok(format!("the text of {path}")),
    memory_limit: 4 << 20,
    seed: 0,
    pace: Pace::USUAL,
};

fn check(bytes: &[u8]) -> Checked {
    Checked::load(&["p.ale".into()], &OneFile(bytes)).unwrap()
}

/// A source file, through every check, an editor's questions, and its saved queries.
pub fn source(bytes: &[u8]) {
    let checked = Arc::new(check(bytes));
    let program = &checked.program;
    assert_eq!(checked.code.is_none(), checked.diagnostics.iter().any(Diagnostic::is_error));
    for diagnostic in checked.diagnostics.iter().take(ITEMS) {
        show(diagnostic, &program.sources);
    }
    ask_as_an_editor(&(Arc::new(checked.clone()) as SharedProgram), bytes.len());
    dot::overlaps(program, &checked.analysis);
    let Some(code) = &checked.code else { return };
    listing::rules(&checked);
    for span in program.root_queries().take(ITEMS) {
        run(code, &program.sources, span, &mut QueryVariables::default());
    }
}

/// Lines typed at a prompt with the library loaded, as queries that share their variables and as patterns.
pub fn queries(bytes: &[u8]) {
    static LIBRARY: LazyLock<Arc<Executable>> = LazyLock::new(|| check(b"import \"std\";").code.unwrap());
    let mut sources = LIBRARY.program.sources.clone();
    let mut session = QueryVariables::default();
    for line in String::from_utf8_lossy(bytes).lines().take(ITEMS) {
        let span = Query::typed(&mut sources, line);
        run(&LIBRARY, &sources, span, &mut session);
        if let Ok(pattern) = typed_pattern(line.trim_start_matches(['>', '<', '|'])) {
            print::brief(pattern.term());
        }
    }
}

/// A program's saved soups, run, plotted and stepped back.
pub fn soups(bytes: &[u8]) {
    let Some(code) = check(bytes).code else { return };
    let sources = &code.program.sources;
    for span in code.program.root_soups().take(ITEMS) {
        match recipe::read(sources, span, 1) {
            Ok(portions) => stir(&code, &portions),
            Err(error) => show(&error, sources),
        }
    }
}

fn show(diagnostic: &Diagnostic, sources: &Sources) {
    let related = diagnostic.related.iter().map(|related| &related.span);
    for span in related.chain([&diagnostic.span]) {
        assert!(sources[span.file].text.get(span.range()).is_some(), "{diagnostic:?} points outside its text");
    }
    assert_harmless(&render(diagnostic, sources, false));
}

/// Runs a query at full speed and explains how it ends. Single steps must then lead back to its start.
fn run(code: &Arc<Executable>, sources: &Sources, span: Span, session: &mut QueryVariables) {
    let mut machine = match Machine::new(code, sources, span, session, RUN_OPTIONS) {
        Ok(machine) => machine,
        Err(error) => return show(&error, sources),
    };
    let ending = outcome::run(&mut machine, STEPS);
    outcome::summary(&machine, ending);
    if let Some(explanation) = explain(&mut machine, ending, 80) {
        listing::explanation(&code.program.sources, &explanation);
    }
    if ending.status(&machine) == Status::Halted {
        session.bind_copies(&machine);
    }
    for _ in 0..machine.steps() {
        machine.step(Backward).unwrap();
    }
    assert!(machine.is_at_start());
}

fn stir(code: &Arc<Executable>, portions: &[recipe::Portion]) {
    let Ok(soup) = Soup::new(code.clone(), portions, RUN_OPTIONS, STEPS) else { return };
    let mut soup = soup.sampled(None).reversible();
    soup.observe(&code.program.kinetics.observables);
    soup.chance_stall_limit = 100;
    let counts = |soup: &Soup| soup.census.ids().map(|id| soup.census.stock(id).count).collect::<Vec<_>>();
    let start = counts(&soup);
    for _ in 0..EVENTS {
        // Finding that a soup is stuck by drawing from it takes thousands of draws.
        let can_react = soup.enabled(1, 100).is_ok_and(|reactions| !reactions.listed.is_empty());
        if !can_react || soup.step(f64::INFINITY).is_err() {
            break;
        }
    }
    for id in soup.census.ids().take(ITEMS) {
        molecule::rows(soup.species()[id].term(), 9);
        probes::probes(&soup.species()[id]);
    }
    let figure = soup.curves(Extent::MostVaried(COLOURS)).unwrap().figure();
    if soup.events < 3 {
        assert_harmless(&svg::text(&figure));
        assert_harmless(&csv::text(&figure));
    }
    while soup.step_back() {}
    let end = counts(&soup);
    let (old, new) = end.split_at(start.len());
    assert!(old == start && new.iter().all(|&count| count == 0), "{start:?} came back as {end:?}");
}
