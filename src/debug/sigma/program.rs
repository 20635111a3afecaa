//! A Σ program, as a [`LoadedProgram`].

use std::path::PathBuf;
use std::sync::Arc;

use super::erased;
use crate::alethe::machine::{QueryVariables, RunOptions};
use crate::base::reading::Files;
use crate::base::rejection::PromisedRejection;
use crate::base::{Diagnostic, FileId, Sources, Span};
use crate::debug::language::Language;
use crate::debug::traps::Condition;
use crate::debug::{Execution, LoadedProgram, ProgramLine, SharedProgram};
use crate::sigma::program::names::Definition;
use crate::sigma::syntax::split_remark;
use crate::sigma::{Machine, Program};

impl LoadedProgram for Arc<Program> {
    fn language(&self) -> Language {
        Language::Sigma
    }

    fn sources(&self) -> &Sources {
        &self.modules.sources
    }

    fn roots(&self) -> &[FileId] {
        &self.modules.roots
    }

    fn paths(&self) -> &[PathBuf] {
        &self.modules.paths
    }

    fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    fn defers_diagnostics(&self) -> bool {
        false
    }

    fn diagnosed(&self, _: &dyn Files) -> SharedProgram {
        Arc::new(self.clone())
    }

    fn can_run(&self) -> bool {
        Program::can_run(self)
    }

    fn definition_count(&self) -> usize {
        self.own_definitions().count()
    }

    fn listing(&self) -> Vec<String> {
        Program::listing(self)
    }

    fn root_queries(&self) -> Vec<Span> {
        Program::saved_queries(self).collect()
    }

    fn saved_queries(&self) -> &[Span] {
        &self.modules.saved_queries
    }

    fn query_text(&self, span: Span) -> &str {
        split_remark(self.modules.sources.text(span)).query
    }

    fn promised_rejection(&self) -> Option<PromisedRejection> {
        let promise = |span| PromisedRejection::in_directive(self.modules.sources.text(span).strip_prefix(";!")?, span);
        self.line_comments().find_map(promise)
    }

    fn can_break_on(&self, line: ProgramLine) -> bool {
        first_definition_on(self, line).is_some()
    }

    fn breakpoint_warning(&self, _: &Condition) -> Option<String> {
        None
    }

    fn definition_on(&self, line: ProgramLine) -> Option<String> {
        let definition = first_definition_on(self, line)?;
        let place = self.modules.sources.brief_place(definition.span, &self.modules.roots);
        Some(format!("`{}` at {place}", definition.name))
    }

    fn extended(&self, declarations: &str, files: &dyn Files) -> Option<SharedProgram> {
        Some(Arc::new(self.with_typed(declarations, files)))
    }

    fn start(
        &self,
        sources: &Sources,
        span: Span,
        _: &QueryVariables,
        run_options: RunOptions,
    ) -> Result<Box<dyn Execution>, Box<Diagnostic>> {
        Ok(erased(Machine::new(self, sources.clone(), span, run_options.memory_limit)?))
    }
}

fn first_definition_on(program: &Program, line: ProgramLine) -> Option<&Definition> {
    let sources = &program.modules.sources;
    let covers = |span: Span| (ProgramLine::of(sources, span)..=ProgramLine::of(sources, span.after())).contains(&line);
    program.modules.definitions.iter().find(|definition| covers(definition.span))
}
