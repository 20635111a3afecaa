//! An Alethe program, as a [`LoadedProgram`].

use std::path::PathBuf;
use std::sync::Arc;

use super::erased;
use crate::alethe::driver::Checked;
use crate::alethe::inspect::{breakpoint, listing};
use crate::alethe::machine::{Machine, QueryVariables, RunOptions};
use crate::alethe::program::query::split_remark;
use crate::base::reading::Files;
use crate::base::rejection::PromisedRejection;
use crate::base::{Diagnostic, FileId, Sources, Span};
use crate::debug::language::Language;
use crate::debug::traps::Condition;
use crate::debug::{Execution, LoadedProgram, ProgramLine, SharedProgram};

impl LoadedProgram for Arc<Checked> {
    fn language(&self) -> Language {
        Language::Alethe
    }

    fn alethe(&self) -> Option<&Arc<Checked>> {
        Some(self)
    }

    fn sources(&self) -> &Sources {
        &self.program.sources
    }

    fn roots(&self) -> &[FileId] {
        &self.program.roots
    }

    fn paths(&self) -> &[PathBuf] {
        &self.program.paths
    }

    fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    fn defers_diagnostics(&self) -> bool {
        self.code.is_some()
    }

    fn diagnosed(&self, files: &dyn Files) -> SharedProgram {
        Arc::new(Arc::new(Checked::clone(self).diagnosed(files)))
    }

    fn can_run(&self) -> bool {
        self.code.is_some()
    }

    fn definition_count(&self) -> usize {
        self.program.declared_rules().count()
    }

    fn listing(&self) -> Vec<String> {
        listing::rules(self)
    }

    fn root_queries(&self) -> Vec<Span> {
        self.program.root_queries().collect()
    }

    fn saved_queries(&self) -> &[Span] {
        &self.program.saved_queries
    }

    fn query_text(&self, span: Span) -> &str {
        split_remark(self.program.sources.text(span)).0
    }

    fn promised_rejection(&self) -> Option<PromisedRejection> {
        Checked::promised_rejection(self)
    }

    fn can_break_on(&self, line: ProgramLine) -> bool {
        !breakpoint::line_traps(&self.program, line.file, line.row).is_empty()
    }

    fn breakpoint_warning(&self, condition: &Condition) -> Option<String> {
        match condition {
            Condition::Line(_) => None,
            Condition::Term { pattern } => breakpoint::term_warning(&self.program, pattern),
            Condition::Binding { name, .. } => breakpoint::variable_warning(&self.program, name),
        }
    }

    fn definition_on(&self, line: ProgramLine) -> Option<String> {
        let rule = self.program.rule(self.program.rule_at(line.file, line.row)?);
        Some(format!("the rule at {}", self.program.place(rule.span)))
    }

    fn extended(&self, _: &str, _: &dyn Files) -> Option<SharedProgram> {
        None
    }

    fn start(
        &self,
        sources: &Sources,
        span: Span,
        variables: &QueryVariables,
        run_options: RunOptions,
    ) -> Result<Box<dyn Execution>, Box<Diagnostic>> {
        let code = self.code.as_ref().ok_or_else(|| Diagnostic::cannot_run(span))?;
        Ok(erased(Machine::new(code, sources, span, variables, run_options)?))
    }
}
