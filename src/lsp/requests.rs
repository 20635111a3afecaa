//! Which function answers which request.

use std::panic::{AssertUnwindSafe, catch_unwind};

use lsp_server::{ErrorCode, Request};
use lsp_types::Uri;
use lsp_types::request::{
    CodeActionRequest, Completion, DocumentHighlightRequest, DocumentSymbolRequest, GotoDefinition, HoverRequest,
    InlayHintRequest, PrepareRenameRequest, References, Rename, Request as RequestKind, SemanticTokensFullRequest,
    SemanticTokensRangeRequest,
};
use serde::Serialize;
use serde_json::Value;

use super::analysis::AnalysisStage;
use super::workspace::Workspace;
use super::{diagnostics, hints, names, text, tokens};

/// An error reply.
pub struct Refusal {
    /// Its kind.
    pub code: ErrorCode,
    pub reason: String,
}

/// What answers one kind of request.
type Handler = fn(&Workspace, &Request) -> Result<Value, Refusal>;

impl Refusal {
    pub fn new(code: ErrorCode, reason: impl Into<String>) -> Refusal {
        Refusal { code, reason: reason.into() }
    }
}

impl From<String> for Refusal {
    fn from(reason: String) -> Refusal {
        Refusal::new(ErrorCode::RequestFailed, reason)
    }
}

fn handler(method: &str) -> Result<Handler, Refusal> {
    macro_rules! table {
        ($($kind:ident => $function:path,)*) => {
            match method {
                $($kind::METHOD => Ok(|workspace, request| {
                    let answer: <$kind as RequestKind>::Result = $function(workspace, parameters::<$kind>(request)?)?;
                    result(answer)
                }),)*
                _ => Err(Refusal::new(ErrorCode::MethodNotFound, format!("there is no method `{method}`"))),
            }
        };
    }
    table! {
        CodeActionRequest => diagnostics::code_actions,
        Completion => text::completion,
        DocumentHighlightRequest => names::highlights,
        DocumentSymbolRequest => text::symbols,
        GotoDefinition => names::definition,
        HoverRequest => text::hover,
        InlayHintRequest => hints::inlay_hints,
        PrepareRenameRequest => names::prepare_rename,
        References => names::references,
        Rename => names::rename,
        SemanticTokensFullRequest => tokens::full,
        SemanticTokensRangeRequest => tokens::in_range,
    }
}

pub fn parameters<R: RequestKind>(request: &Request) -> Result<R::Params, Refusal> {
    serde_json::from_value(request.params.clone())
        .map_err(|error| Refusal::new(ErrorCode::InvalidParams, format!("in the parameters of {}: {error}", R::METHOD)))
}

/// An answer, as it is sent.
pub fn result(answer: impl Serialize) -> Result<Value, Refusal> {
    serde_json::to_value(answer).map_err(|error| Refusal::new(ErrorCode::InternalError, error.to_string()))
}

/// The file that a request is about, as each of them is about one.
fn subject(request: &Request) -> Result<Uri, Refusal> {
    serde_json::from_value(request.params["textDocument"]["uri"].clone())
        .map_err(|error| Refusal::new(ErrorCode::InvalidParams, format!("in textDocument.uri: {error}")))
}

/// Checks the file that a request is about, unless that has been done.
pub fn prepare(workspace: &mut Workspace, request: &Request) -> Result<(), Refusal> {
    handler(&request.method)?;
    workspace.prepare(&subject(request)?)?;
    Ok(())
}

/// Whether the answer to a request draws on something that is still being worked out.
pub fn should_wait(workspace: &Workspace, request: &Request) -> bool {
    let needed = match request.method.as_str() {
        HoverRequest::METHOD | CodeActionRequest::METHOD => AnalysisStage::Typed,
        InlayHintRequest::METHOD => AnalysisStage::QuickResults,
        _ => return false,
    };
    subject(request).is_ok_and(|uri| workspace.check(&uri).is_ok_and(|check| check.analysis.stage < needed))
}

/// Answers a request that has been prepared for. A fault in one answer does not end the server.
pub fn answer(workspace: &Workspace, request: &Request) -> Result<Value, Refusal> {
    let handler = handler(&request.method)?;
    catch_unwind(AssertUnwindSafe(|| handler(workspace, request)))
        .unwrap_or_else(|_| Err(Refusal::new(ErrorCode::InternalError, "an internal error ended this request")))
}
