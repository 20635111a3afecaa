//! Errors and warnings, and their fixes as code actions.

use std::collections::BTreeMap;
use std::path::PathBuf;

use lsp_types::{
    CodeAction, CodeActionKind, CodeActionOrCommand, CodeActionParams, DiagnosticRelatedInformation,
    DiagnosticSeverity, NumberOrString, PublishDiagnosticsParams, Uri,
};

use super::checks::Check;
use super::workspace::{Changes, Workspace};
use crate::base::{Diagnostic, Severity, Span};
use crate::debug::SharedProgram;
use crate::ide::{self, Offer};

/// What the editor has been told of each file.
#[derive(Default)]
pub struct Published(BTreeMap<PathBuf, PublishDiagnosticsParams>);

impl Published {
    /// What it must be told now.
    pub fn update(&mut self, workspace: &Workspace) -> Vec<PublishDiagnosticsParams> {
        let mut now = BTreeMap::new();
        for (identity, diagnostics) in by_file(workspace) {
            let Ok(uri) = workspace.uri_of_file(&identity) else { continue };
            let version = workspace.buffers.of_file(&identity).map(|buffer| buffer.version);
            now.insert(identity, PublishDiagnosticsParams { uri, diagnostics, version });
        }
        let is_gone = |uri: &Uri| now.values().all(|current| current.uri != *uri);
        let gone = self.0.values().filter(|old| is_gone(&old.uri));
        let mut news: Vec<_> =
            gone.map(|old| PublishDiagnosticsParams::new(old.uri.clone(), Vec::new(), None)).collect();
        let changed = now.iter().filter(|(identity, current)| self.0.get(*identity) != Some(current));
        news.extend(changed.map(|(_, current)| current.clone()));
        self.0 = now;
        news
    }
}

/// The diagnostics of each open text, and of each file that one of them imports.
fn by_file(workspace: &Workspace) -> BTreeMap<PathBuf, Vec<lsp_types::Diagnostic>> {
    let mut files = BTreeMap::<PathBuf, Vec<lsp_types::Diagnostic>>::new();
    for buffer in workspace.buffers.all() {
        files.entry(buffer.identity.clone()).or_default();
        // A copy of a module of the library is no program of its own.
        let check = workspace.checks.get(&buffer.identity).filter(|_| !workspace.library.holds(&buffer.identity));
        let Some(check) = check else { continue };
        let echo = ide::echo_of_imported_errors(&check.program);
        for found in check.diagnostics().chain(&echo) {
            if let Some(identity) = &check.program.sources()[found.span.file].path {
                files.entry(identity.clone()).or_default().push(converted(workspace, &check.program, found));
            }
        }
    }
    // Two open texts may import one file, and find the same in it.
    for diagnostics in files.values_mut() {
        diagnostics
            .sort_by(|first, second| (first.range.start, &first.message).cmp(&(second.range.start, &second.message)));
        diagnostics.dedup_by(|later, earlier| later.range == earlier.range && later.message == earlier.message);
    }
    files
}

fn converted(workspace: &Workspace, program: &SharedProgram, found: &Diagnostic) -> lsp_types::Diagnostic {
    let severity = match found.severity {
        Severity::Error => DiagnosticSeverity::ERROR,
        Severity::Warning => DiagnosticSeverity::WARNING,
        Severity::Note => DiagnosticSeverity::INFORMATION,
    };
    let related = found.related.iter().filter_map(|related| {
        let location = workspace.location(program, related.span).ok()?;
        Some(DiagnosticRelatedInformation { location, message: related.label.clone() })
    });
    let lines: Vec<&str> = [&found.message].into_iter().chain(&found.hints).map(String::as_str).collect();
    lsp_types::Diagnostic {
        range: workspace.range(program, found.span),
        severity: Some(severity),
        code: Some(NumberOrString::String(found.code.name().into())),
        source: Some(env!("CARGO_PKG_NAME").into()),
        message: lines.join("\n"),
        related_information: Some(related.collect()).filter(|related: &Vec<_>| !related.is_empty()),
        ..Default::default()
    }
}

/// The fixes for the problems on some lines, best first.
pub fn code_actions(
    workspace: &Workspace,
    request: CodeActionParams,
) -> Result<Option<Vec<CodeActionOrCommand>>, String> {
    let check = workspace.check(&request.text_document.uri)?;
    let wants_fixes = request.context.only.is_none_or(|kinds| kinds.contains(&CodeActionKind::QUICKFIX));
    if !wants_fixes || workspace.is_library(check) {
        return Ok(Some(Vec::new()));
    }
    let span = Span::new(check.file(), workspace.own_ruler(check).bytes(request.range));
    let offers = ide::fixes_at(check.diagnostics(), check.program.sources(), span);
    offers
        .into_iter()
        .map(|offer| code_action(workspace, check, offer).map(Into::into))
        .collect::<Result<_, _>>()
        .map(Some)
}

fn code_action(workspace: &Workspace, check: &Check, Offer { diagnostic, fix }: Offer) -> Result<CodeAction, String> {
    let mut changes = Changes::default();
    changes.add(workspace, &check.program, &fix.edits)?;
    Ok(CodeAction {
        title: fix.title.clone(),
        kind: Some(CodeActionKind::QUICKFIX),
        diagnostics: Some(vec![converted(workspace, &check.program, diagnostic)]),
        edit: Some(changes.into()),
        is_preferred: Some(fix.is_certain),
        ..Default::default()
    })
}
