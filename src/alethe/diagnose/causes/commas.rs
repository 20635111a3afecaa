//! Commas between items, where Alethe has only spaces.

use super::{Case, Cause, Confidence};
use crate::alethe::diagnose::words::{Word, Words};
use crate::alethe::syntax::token::Kind;
use crate::base::{Code, Diagnostic, Edit, Fix, Span};

/// Whether a text has anything that [`warnings`] looks for.
pub fn may_mislead(text: &str) -> bool {
    let is_remark = |line: &str| line.trim_start().starts_with("-- ");
    let has_loose_comma = |line: &str| line.match_indices(',').any(|(at, _)| !line[..at].ends_with(['(', '\'']));
    text.contains(',') && text.lines().any(|line| !is_remark(line) && has_loose_comma(line))
}

/// One warning for all the commas in lists, and one for each `data` that has some.
pub fn warnings(words: &Words) -> Vec<Diagnostic> {
    in_lists(words).into_iter().chain(words.code.split_inclusive(Word::is_ending).filter_map(in_data)).collect()
}

/// `data Red, Green;`
fn in_data(declaration: &[Word]) -> Option<Diagnostic> {
    let [keyword, items @ .., _] = declaration else { return None };
    let is_divided = |[item, next]: &&[Word; 2]| {
        item.text.len() > 1 && item.text.ends_with(',') && item.inside.is_none() && next.atom().is_some()
    };
    let commas: Vec<Span> =
        items.array_windows().filter(is_divided).map(|[item, _]| item.place_of(item.text.len() - 1, ',')).collect();
    let first = *commas.first().filter(|_| keyword.text == "data")?;
    let fix = Fix::new("Give each a `data` of its own", commas.into_iter().map(|comma| Edit::replace(comma, "; data")));
    Some(
        Diagnostic::warning(Code::Comma, first, "`data` declares one constructor, and `,` here is part of a name")
            .fix(fix),
    )
}

fn in_lists(words: &Words) -> Option<Diagnostic> {
    let listed = |words| commas(words, |word| word.inside == Some('['));
    let edits = [listed(&words.code), listed(&words.saved)].concat();
    let first = edits.iter().min()?.span;
    let is_item = words.within(first).first().is_some_and(|word| word.text.starts_with(','));
    let message = if is_item { "`,` here is an item of the list" } else { "`,` here is part of a name in the list" };
    let warning =
        Diagnostic::warning(Code::Comma, first, message).hint("only spaces stand between items, as in `[1 2 3]`");
    Some(warning.fix(Fix::new("Take the commas out", edits).certain()))
}

/// Commas near the symptom.
pub(super) fn causes(case: &Case) -> Vec<Cause> {
    let mut edits = commas(case.block, |_| true);
    let Some(first) = edits.first().map(|edit| edit.span) else { return Vec::new() };
    let tuples = tuples(case.block, &edits);
    let mut diagnostic = case.diagnostic(first, "items have only spaces between them; `,` is part of a name");
    let mut title = "Take the commas out";
    if !tuples.is_empty() {
        diagnostic = diagnostic.hint("a tuple is written `(, a b)`, and is in std/core");
        title = "Write each tuple as `(, a b)`";
        edits.extend(tuples);
    }
    vec![Confidence::Likely.of(diagnostic.fix(Fix::new(title, edits).certain()))]
}

/// The edits that take out the commas which are written as punctuation.
fn commas<'a>(words: &'a [Word<'a>], is_wanted: impl Fn(&Word) -> bool) -> Vec<Edit> {
    let mut edits = Vec::new();
    for (index, word) in words.iter().enumerate().filter(|(_, word)| word.is_name() && word.text.contains(',')) {
        let Some(previous) = index.checked_sub(1).map(|index| &words[index]) else { continue };
        let next = words.get(index + 1);
        let touches_previous = previous.span.end == word.span.start;
        let is_number = |word: &Word| matches!(word.kind, Kind::Number(_));
        let is_between_numbers = is_number(previous) && next.is_some_and(is_number);
        let is_atom = word.text.starts_with(',')
            && (previous.is_sign("([`") || (word.text == "," && !touches_previous && !is_between_numbers));
        if !is_wanted(word) || is_atom || word.text.starts_with('#') {
            continue;
        }
        // The character `',` is no punctuation.
        for (offset, _) in word.text.match_indices(',').filter(|&(offset, _)| &word.text[..offset] != "'") {
            let comma = word.place_of(offset, ',');
            let is_last = comma.end == word.span.end;
            let touches_next = next.is_some_and(|next| next.span.start == comma.end && !next.is_sign(")]"));
            edits.push(match next {
                Some(next) if word.text == "," && !touches_previous && !next.starts_line => {
                    Edit::replace(Span { end: next.span.start, ..comma }, "")
                }
                _ if (!is_last || touches_next) && (offset > 0 || touches_previous) => Edit::replace(comma, " "),
                _ => Edit::replace(comma, ""),
            });
        }
    }
    edits
}

/// The edits that put `,` first in each pair of parentheses that has commas, and no name before them.
fn tuples(words: &[Word], commas: &[Edit]) -> Vec<Edit> {
    let has_comma = |word: &Word| {
        commas.iter().any(|comma| word.span.start <= comma.span.start && comma.span.start < word.span.end)
    };
    let mut open: Vec<usize> = Vec::new();
    let mut edits = Vec::new();
    for (index, word) in words.iter().enumerate() {
        if word.is_sign("([") {
            open.push(index);
        } else if word.is_sign(")]") {
            open.pop();
        } else if let Some(&opener) = open.last().filter(|&&opener| words[opener].is_sign("(") && has_comma(word)) {
            let first = &words[opener + 1];
            let follows_name =
                opener > 0 && words[opener - 1].span.end == words[opener].span.start && words[opener - 1].is_name();
            let is_named = first.atom().is_some() && !has_comma(first);
            if !is_named && !follows_name {
                edits.push(Edit::after(words[opener].span, ", "));
            }
        }
    }
    edits
}
