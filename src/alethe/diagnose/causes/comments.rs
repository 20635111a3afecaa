//! Comments that are written as in other languages, or whose `--` a word processor made a dash.

use super::lines::to_line_end;
use super::{Case, Cause, Confidence};
use crate::alethe::diagnose::words::{Word, Words};
use crate::alethe::program::Program;
use crate::base::{Code, Diagnostic, Edit, Fix, Span};

/// What starts a comment elsewhere, and is an operator here. A program with such a comment may load.
const OPERATORS: [&str; 7] = ["//", "/*", "%", "–", "—", "―", "−−"];

/// What starts a comment elsewhere, and is suspected only beside an error.
const OTHERS: [&str; 4] = ["#", "-", "−", ";;"];

/// What seems to be a comment.
struct Comment {
    /// Which of the signs it starts with.
    kind: &'static str,
    /// That sign, with any repeats of it.
    sign: Span,
    whole: Span,
}

/// Whether a text has anything that [`warnings`] looks for.
pub fn may_mislead(text: &str) -> bool {
    let has_dash = || text.contains(['–', '—', '―', '−']);
    text.contains("//") || text.contains("/*") || text.contains('%') || (!text.is_ascii() && has_dash())
}

/// A warning for each sign that only ever starts what seems to be a comment.
pub fn warnings(program: &Program, words: &Words) -> Vec<Diagnostic> {
    let warning = |kind| {
        let comments = comments(program, words, kind);
        let first = comments.first()?;
        let sign = program.sources.text(first.sign);
        let is_in_comment = |word: &Word| {
            let later = comments.partition_point(|comment| comment.whole <= Span { end: u32::MAX, ..word.span });
            comments[..later]
                .last()
                .is_some_and(|last| last.whole.file == word.span.file && word.span.end <= last.whole.end)
        };
        // An operator of the user's own is used somewhere else as well, or stands in a line with an ending.
        let is_prose = comments.iter().any(|comment| !looks_like_code(program, comment));
        let is_used = words.written(sign).any(|word| !is_in_comment(word));
        let warning = Diagnostic::warning(Code::Comment, first.sign, message(sign))
            .label("this is an atom, and what follows is code");
        ((is_prose || kind == "//") && !is_used && !program.sources.text(first.whole).contains('`'))
            .then(|| warning.fix(fix(program, &comments)))
    };
    OPERATORS.into_iter().filter_map(warning).collect()
}

/// A comment of another kind near the symptom.
pub(super) fn causes(case: &Case) -> Vec<Cause> {
    let around = case.around();
    let mut causes = Vec::new();
    for kind in OPERATORS.into_iter().chain(OTHERS) {
        let is_start = |word: &&&Word| starts_comment(case.program, word, kind);
        let Some(suspect) = around.iter().filter(is_start).find(|word| !case.words.is_saved(word.span)) else {
            continue;
        };
        let mut comments = comments(case.program, case.words, kind);
        // A line that reads as a rule may be one. If it has been commented out, it is what has the symptom.
        let has_symptom = |comment: &Comment| case.row(comment.sign) == case.row(case.found.span);
        comments.retain(|comment| {
            kind.starts_with('/')
                || !looks_like_code(case.program, comment)
                || (has_symptom(comment) && case.is_unreadable())
        });
        let Some(first) = comments
            .iter()
            .find(|comment| comment.sign.file == suspect.span.file && comment.whole.end > suspect.span.start)
        else {
            continue;
        };
        let diagnostic = case.diagnostic(first.sign, message(case.program.sources.text(first.sign)));
        causes.push(Confidence::Likely.of(diagnostic.fix(fix(case.program, &comments))));
    }
    causes
}

fn message(sign: &str) -> String {
    match sign.chars().next() {
        Some(dash @ ('–' | '—' | '―' | '−')) => {
            format!("comments start with `--`, and this is a typographic character, {}", super::pasted::name(dash))
        }
        _ if sign.starts_with("/*") => "comments start with `--`, or stand between `{-` and `-}`".into(),
        _ => format!("comments start with `--`, not `{sign}`"),
    }
}

fn fix(program: &Program, comments: &[Comment]) -> Fix {
    let mut edits = Vec::new();
    for comment in comments {
        if comment.kind == "/*" && program.sources.text(comment.whole).ends_with("*/") {
            edits.push(Edit::replace(comment.sign, "{-"));
            edits.push(Edit::replace(Span { start: comment.whole.end - 2, ..comment.whole }, "-}"));
        } else {
            edits.push(Edit::replace(comment.sign, "--"));
        }
    }
    let signs = if comments[0].kind == "/*" { "`{-` and `-}`" } else { "`--`" };
    let places = if comments.len() > 1 { format!(", in all {} comments", comments.len()) } else { String::new() };
    Fix::new(format!("Write {signs}{places}"), edits).certain()
}

fn looks_like_code(program: &Program, comment: &Comment) -> bool {
    let text = program.sources.text(comment.whole);
    let is_query = text[comment.sign.range().len()..].starts_with('?');
    let line = text.split(" --").next().unwrap_or(text).trim_end();
    !is_query && line.ends_with([';', ':', '.']) && (line.contains(['=', '`', '|']) || line.ends_with(';'))
}

fn starts_comment(program: &Program, word: &Word, kind: &str) -> bool {
    let rest = &program.sources[word.span.file].text[word.span.start as usize..];
    let is_placed = word.starts_declaration || word.starts_line;
    let is_apart = || kind != "-" || rest.starts_with("- ");
    rest.starts_with(kind) && is_placed && is_apart() && !word.in_backticks
}

/// What seem to be comments with one sign.
fn comments(program: &Program, words: &Words, kind: &'static str) -> Vec<Comment> {
    let mut comments: Vec<Comment> = Vec::new();
    for word in words.code.iter().filter(|word| starts_comment(program, word, kind)) {
        if comments.last().is_some_and(|last| last.whole.file == word.span.file && word.span.start < last.whole.end) {
            continue;
        }
        let rest = &program.sources[word.span.file].text[word.span.start as usize..];
        let repeats = if kind == "/*" { &rest[2..] } else { rest.trim_start_matches(|c| kind.contains(c)) };
        let sign = Span { end: word.span.start + (rest.len() - repeats.len()) as u32, ..word.span };
        let closed = (kind == "/*").then(|| repeats.find("*/")).flatten();
        let whole = match closed {
            Some(length) => Span { end: sign.end + length as u32 + 2, ..sign },
            None => to_line_end(program, sign),
        };
        comments.push(Comment { kind, sign, whole });
    }
    comments
}
