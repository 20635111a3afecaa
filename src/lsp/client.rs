//! What the editor can do, and what the server offers it.

use std::path::PathBuf;

use lsp_types::{
    CodeActionKind, CodeActionOptions, CompletionOptions, InitializeParams, InitializeResult, MarkupKind, OneOf,
    RenameOptions, SemanticTokensFullOptions, SemanticTokensOptions, ServerCapabilities, ServerInfo,
    TextDocumentSyncKind, TextDocumentSyncOptions,
};

use super::positions::Unit;
use super::{tokens, uris};

/// What an editor said of itself.
#[derive(Default)]
pub struct Client {
    /// What its columns count.
    pub unit: Unit,
    /// The folders that it has open.
    pub folders: Vec<PathBuf>,
    /// Whether it renders Markdown in a hover.
    pub reads_markdown: bool,
    /// Whether it takes document symbols that have two ranges.
    pub takes_outline: bool,
    /// Whether it can be told to ask for inlay hints again.
    pub refreshes_hints: bool,
}

impl Client {
    /// Reads what an editor says first.
    pub fn of(parameters: &InitializeParams) -> Client {
        let capabilities = &parameters.capabilities;
        let text = capabilities.text_document.as_ref();
        let hover_formats = text.and_then(|text| text.hover.as_ref()?.content_format.as_ref());
        let takes_outline = text.and_then(|text| text.document_symbol.as_ref()?.hierarchical_document_symbol_support);
        let hints = capabilities.workspace.as_ref().and_then(|workspace| workspace.inlay_hint.as_ref());
        #[expect(deprecated, reason = "older editors name their folder only so")]
        let folders = match &parameters.workspace_folders {
            Some(folders) => folders.iter().map(|folder| &folder.uri).collect(),
            None => Vec::from_iter(&parameters.root_uri),
        };
        Client {
            unit: Unit::preferred_by(capabilities),
            folders: folders.into_iter().filter_map(uris::path_of).collect(),
            reads_markdown: hover_formats.is_some_and(|formats| formats.contains(&MarkupKind::Markdown)),
            takes_outline: takes_outline.unwrap_or(false),
            refreshes_hints: hints.and_then(|hints| hints.refresh_support).unwrap_or(false),
        }
    }

    /// What the server says in return.
    pub fn greeting(&self) -> InitializeResult {
        let sync = TextDocumentSyncOptions {
            open_close: Some(true),
            change: Some(TextDocumentSyncKind::FULL),
            save: Some(true.into()),
            ..Default::default()
        };
        let actions =
            CodeActionOptions { code_action_kinds: Some(vec![CodeActionKind::QUICKFIX]), ..Default::default() };
        let rename = RenameOptions { prepare_provider: Some(true), work_done_progress_options: Default::default() };
        let colours = SemanticTokensOptions {
            legend: tokens::legend(),
            full: Some(SemanticTokensFullOptions::Bool(true)),
            range: Some(true),
            ..Default::default()
        };
        let capabilities = ServerCapabilities {
            position_encoding: Some(self.unit.kind()),
            text_document_sync: Some(sync.into()),
            code_action_provider: Some(actions.into()),
            completion_provider: Some(CompletionOptions::default()),
            definition_provider: Some(OneOf::Left(true)),
            document_highlight_provider: Some(OneOf::Left(true)),
            document_symbol_provider: Some(OneOf::Left(true)),
            hover_provider: Some(true.into()),
            inlay_hint_provider: Some(OneOf::Left(true)),
            references_provider: Some(OneOf::Left(true)),
            rename_provider: Some(OneOf::Right(rename)),
            semantic_tokens_provider: Some(colours.into()),
            ..Default::default()
        };
        let name = env!("CARGO_PKG_NAME").into();
        InitializeResult {
            capabilities,
            server_info: Some(ServerInfo { name, version: Some(env!("CARGO_PKG_VERSION").into()) }),
        }
    }
}
