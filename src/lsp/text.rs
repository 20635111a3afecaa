//! Hover, completion and the outline of a text.

use lsp_types::{
    CompletionItem, CompletionList, CompletionParams, CompletionResponse, DocumentSymbol, DocumentSymbolParams,
    DocumentSymbolResponse, Hover, HoverContents, HoverParams, Location, MarkupContent, MarkupKind, SymbolInformation,
    SymbolKind, TextEdit,
};

use super::workspace::Workspace;
use crate::base::escape::visible;
use crate::debug::language::Language;
use crate::ide::{self, Completion, Description, language_service};

/// The most completions in one answer. The editor asks again as more is typed.
const COMPLETION_LIMIT: usize = 500;

/// The shape, isotype and comment of the name at a place.
pub fn hover(workspace: &Workspace, request: HoverParams) -> Result<Option<Hover>, String> {
    let place = workspace.place(&request.text_document_position_params)?;
    let program = &place.check.program;
    let descriptions = ide::describe(program, place.check.analysis.isotypes(), place.cursor());
    if descriptions.is_empty() {
        return Ok(None);
    }
    let contents = if workspace.client.reads_markdown {
        let parts: Vec<String> = descriptions.iter().map(|found| markdown(found, program.language())).collect();
        MarkupContent { kind: MarkupKind::Markdown, value: parts.join("\n\n---\n\n") }
    } else {
        let parts: Vec<String> = descriptions.iter().map(plain).collect();
        MarkupContent { kind: MarkupKind::PlainText, value: parts.join("\n\n") }
    };
    Ok(Some(Hover { contents: HoverContents::Markup(contents), range: None }))
}

fn plain(Description { code, comment, whereabouts }: &Description) -> String {
    let code: Vec<String> = code.iter().map(|line| visible(line)).collect();
    paragraphs([code.join("\n"), visible(comment), visible(whereabouts)])
}

fn markdown(Description { code, comment, whereabouts }: &Description, language: Language) -> String {
    let longest_run = code.iter().flat_map(|line| line.split(|c| c != '`')).map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run.max(2) + 1);
    let code: Vec<String> = code.iter().map(|line| visible(line)).collect();
    paragraphs([
        format!("{fence}{}\n{}\n{fence}", language.dialect().identifier, code.join("\n")),
        escaped(comment),
        escaped(whereabouts),
    ])
}

fn paragraphs(parts: [String; 3]) -> String {
    parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join("\n\n")
}

/// A comment as Markdown that shows just what it says. Its words in backticks stay code.
fn escaped(comment: &str) -> String {
    let comment = visible(comment);
    let has_plain_code = comment.matches('`').count().is_multiple_of(2) && !comment.contains("``");
    let mut markdown = String::new();
    let mut is_in_code = false;
    for (index, c) in comment.char_indices() {
        is_in_code ^= has_plain_code && c == '`';
        let is_special =
            "\\*_[]<>&~|".contains(c) || (c == '`' && !has_plain_code) || (index == 0 && "#-+".contains(c));
        if is_special && !is_in_code {
            markdown.push('\\');
        }
        markdown.push(c);
    }
    markdown
}

/// What the word at a place could become, or with no word there, every name that could start.
pub fn completion(workspace: &Workspace, request: CompletionParams) -> Result<Option<CompletionResponse>, String> {
    let place = workspace.place(&request.text_document_position)?;
    let program = &place.check.program;
    let Completion { range, candidates } = language_service(program).completion(place.cursor()).unwrap_or_else(|| {
        Completion { range: place.offset..place.offset, candidates: ide::query_names(program).into_iter().collect() }
    });
    let typed = &place.text.source().text[range.clone()];
    let range = workspace.own_ruler(place.check).range(range);
    let item = |name: String| CompletionItem {
        // A symbol such as α shares no letter with the `\alpha` that it completes.
        filter_text: (!name.starts_with(typed)).then(|| typed.into()),
        text_edit: Some(TextEdit::new(range, name.clone()).into()),
        label: name,
        ..Default::default()
    };
    let is_incomplete = candidates.len() > COMPLETION_LIMIT;
    let items = candidates.into_iter().take(COMPLETION_LIMIT).map(item).collect();
    Ok(Some(CompletionList { is_incomplete, items }.into()))
}

/// The definitions of a text.
#[expect(deprecated, reason = "the protocol's types still have the field")]
pub fn symbols(workspace: &Workspace, request: DocumentSymbolParams) -> Result<Option<DocumentSymbolResponse>, String> {
    let uri = request.text_document.uri;
    let check = workspace.check(&uri)?;
    let symbol = |entry: ide::ManualEntry| {
        let head = workspace.range(&check.program, entry.span);
        DocumentSymbol {
            name: visible(&entry.names.join(", ")),
            detail: entry.shapes.first().map(|shape| visible(shape)),
            kind: SymbolKind::FUNCTION,
            range: head,
            selection_range: head,
            children: None,
            tags: None,
            deprecated: None,
        }
    };
    let symbols = language_service(&check.program).symbols(check.file()).into_iter().map(symbol);
    if workspace.client.takes_outline {
        return Ok(Some(DocumentSymbolResponse::Nested(symbols.collect())));
    }
    let flat = |DocumentSymbol { name, kind, range, .. }| {
        let location = Location::new(uri.clone(), range);
        SymbolInformation { name, kind, location, container_name: None, tags: None, deprecated: None }
    };
    Ok(Some(DocumentSymbolResponse::Flat(symbols.map(flat).collect())))
}
