//! Isotypes and the results of saved queries, at the ends of their lines.

use lsp_types::{InlayHint, InlayHintKind, InlayHintParams};

use super::workspace::Workspace;
use crate::base::Span;
use crate::base::escape::visible;
use crate::ide::isotype_hints;

/// The hints that are known so far, on some lines.
pub fn inlay_hints(workspace: &Workspace, request: InlayHintParams) -> Result<Option<Vec<InlayHint>>, String> {
    let check = workspace.check(&request.text_document.uri)?;
    let ruler = workspace.own_ruler(check);
    let hint = |span: Span, text: &str, kind| InlayHint {
        position: ruler.position(ruler.source.row_range(ruler.source.row(span.start)).end),
        label: visible(text).into(),
        kind,
        text_edits: None,
        tooltip: None,
        padding_left: Some(true),
        padding_right: None,
        data: None,
    };
    let mut hints = Vec::new();
    if let Some(typed) = &check.analysis.typed {
        let isotypes = isotype_hints(&typed.program, &typed.isotypes, check.file());
        hints.extend(isotypes.iter().map(|isotype| hint(isotype.span, &isotype.text, Some(InlayHintKind::TYPE))));
    }
    for (&query, result) in &check.analysis.results {
        hints.push(hint(query, &format!("{} {}", if result.as_promised { '⇒' } else { '✗' }, result.summary), None));
    }
    hints.retain(|hint| (request.range.start.line..=request.range.end.line).contains(&hint.position.line));
    hints.sort_by_key(|hint| hint.position);
    Ok(Some(hints))
}
