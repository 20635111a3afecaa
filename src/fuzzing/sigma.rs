//! Σ programs, with their saved queries. Nothing that they name is looked for on the disk.

use std::sync::Arc;

use super::{OneFile, ask_as_an_editor, assert_harmless};
use crate::base::render::render;
use crate::base::{Diagnostic, Sources, Span, fix};
use crate::debug::SharedProgram;
use crate::sigma::inspect::{explain_mismatch, explain_stall};
use crate::sigma::program::code::print::{self, Options};
use crate::sigma::{Machine, Program, Stop, syntax};

/// The most steps of a query.
const STEPS: u64 = 200;

/// The most diagnostics or queries of one input that are looked into.
const ITEMS: usize = 4;

/// A source file, through the parser and every check, an editor's questions, and its saved queries.
pub fn sigma(bytes: &[u8]) {
    let program = Program::load(&["p.sig".into()], &OneFile(bytes)).unwrap();
    let sources = &program.modules.sources;
    assert_eq!(program.can_run(), !program.diagnostics.iter().any(Diagnostic::is_error));
    for diagnostic in program.diagnostics.iter().take(ITEMS) {
        show(diagnostic, sources);
    }
    for occurrence in &program.occurrences {
        assert_eq!(sources.text(occurrence.span), sources.text(occurrence.binder));
    }
    ask_as_an_editor(&(Arc::new(program.clone()) as SharedProgram), bytes.len());
    let whole = &sources[program.modules.roots[0]].text;
    syntax::is_unfinished(whole);
    syntax::split_remark(whole);
    for span in program.saved_queries().take(ITEMS) {
        run(&program, span);
    }
}

fn show(diagnostic: &Diagnostic, sources: &Sources) {
    assert_harmless(&render(diagnostic, sources, false));
    for fix in &diagnostic.fixes {
        let file = fix.edits[0].span.file;
        fix::apply(&sources[file].text, fix.edits.iter().filter(|edit| edit.span.file == file));
    }
}

fn run(program: &Arc<Program>, span: Span) {
    let sources = &program.modules.sources;
    let mut machine = match Machine::new(program, sources.clone(), span, 4 << 20) {
        Ok(machine) => machine,
        Err(error) => return show(&error, sources),
    };
    match machine.run_forward(STEPS, |machine| machine.latest().is_none()) {
        Ok(paused) => assert!(!paused),
        Err(Stop::Stalled(stall)) => assert!(explain_stall(&machine, stall, 40).is_some()),
        Err(Stop::Halted) => assert_eq!(explain_mismatch(&mut machine, 40).is_none(), machine.is_as_expected()),
        Err(_) => {}
    }
    machine.with_whole(|term| print::fitted(term, Options::ITEM, 60));
    while machine.backward().is_ok() {}
    assert!(machine.is_at_start());
}
