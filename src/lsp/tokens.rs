//! Colours, as semantic tokens.

use std::ops::Range;

use lsp_types::{
    Position, SemanticToken, SemanticTokenType, SemanticTokens, SemanticTokensLegend, SemanticTokensParams,
    SemanticTokensRangeParams, SemanticTokensRangeResult, SemanticTokensResult,
};

use super::checks::Check;
use super::positions::Ruler;
use super::workspace::Workspace;
use crate::ide::{Coloured, TokenRole, language_service};

const TYPES: [SemanticTokenType; 9] = [
    SemanticTokenType::VARIABLE,
    SemanticTokenType::FUNCTION,
    SemanticTokenType::OPERATOR,
    SemanticTokenType::NUMBER,
    SemanticTokenType::STRING,
    SemanticTokenType::KEYWORD,
    SemanticTokenType::COMMENT,
    SemanticTokenType::MACRO,
    SemanticTokenType::TYPE,
];

/// Tokens, each placed by its distance from the one before.
struct Encoder<'a> {
    ruler: Ruler<'a>,
    tokens: Vec<SemanticToken>,
    /// Where the last one starts, as a position and in bytes.
    position: Position,
    offset: usize,
}

/// The kinds of token, in the order of their numbers.
pub fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend { token_types: TYPES.into(), token_modifiers: Vec::new() }
}

/// The tokens of a whole text.
pub fn full(workspace: &Workspace, request: SemanticTokensParams) -> Result<Option<SemanticTokensResult>, String> {
    let check = workspace.check(&request.text_document.uri)?;
    Ok(Some(tokens(workspace, check, 0..usize::MAX).into()))
}

/// Those of a part.
pub fn in_range(
    workspace: &Workspace,
    request: SemanticTokensRangeParams,
) -> Result<Option<SemanticTokensRangeResult>, String> {
    let check = workspace.check(&request.text_document.uri)?;
    Ok(Some(tokens(workspace, check, workspace.own_ruler(check).bytes(request.range)).into()))
}

fn tokens(workspace: &Workspace, check: &Check, bytes: Range<usize>) -> SemanticTokens {
    let ruler = workspace.own_ruler(check);
    let mut encoder = Encoder { ruler, tokens: Vec::new(), position: Position::default(), offset: 0 };
    for Coloured { range, role } in language_service(&check.program).lexed(check.file()).colours(bytes) {
        let text = &ruler.source.text[range.clone()];
        let Some(kind) = number_of(role, text) else { continue };
        // Few editors take a token that goes on past its line.
        let mut start = range.start;
        for line in text.split('\n') {
            encoder.add(start, line, kind);
            start += line.len() + 1;
        }
    }
    SemanticTokens { result_id: None, data: encoder.tokens }
}

fn number_of(role: TokenRole, text: &str) -> Option<u32> {
    let kind = match role {
        TokenRole::Variable(_) => SemanticTokenType::VARIABLE,
        TokenRole::Atom => SemanticTokenType::FUNCTION,
        TokenRole::Type => SemanticTokenType::TYPE,
        TokenRole::Operator => SemanticTokenType::OPERATOR,
        TokenRole::Literal if text.starts_with('"') => SemanticTokenType::STRING,
        TokenRole::Literal => SemanticTokenType::NUMBER,
        TokenRole::Keyword => SemanticTokenType::KEYWORD,
        TokenRole::Comment => SemanticTokenType::COMMENT,
        TokenRole::Directive => SemanticTokenType::MACRO,
        TokenRole::Punctuation | TokenRole::Broken => return None,
    };
    TYPES.iter().position(|other| *other == kind).map(|number| number as u32)
}

impl Encoder<'_> {
    fn add(&mut self, offset: usize, text: &str, token_type: u32) {
        if text.is_empty() {
            return;
        }
        // Measuring from the last token keeps a very long line from taking quadratic time.
        let skipped = &self.ruler.source.text[self.offset..offset];
        let position = if self.tokens.is_empty() || skipped.contains('\n') {
            self.ruler.position(offset)
        } else {
            Position { character: self.position.character + self.ruler.unit.length(skipped), ..self.position }
        };
        let delta_line = position.line - self.position.line;
        self.tokens.push(SemanticToken {
            delta_line,
            delta_start: position.character - if delta_line == 0 { self.position.character } else { 0 },
            length: self.ruler.unit.length(text),
            token_type,
            token_modifiers_bitset: 0,
        });
        self.position = position;
        self.offset = offset;
    }
}
