//! What is written as another language has it.

use super::{Case, Cause, Confidence, lines};
use crate::alethe::diagnose::words::{Word, Words};
use crate::alethe::syntax::token::Kind;
use crate::base::spelling::{Tolerance, is_near};
use crate::base::{Code, Diagnostic, Edit, Fix, Span};

/// What other languages, and papers, put between the two sides of a rule.
const ARROWS: [&str; 14] = ["->", "<->", "<-", "=>", "<=>", "==", "↔", "⟷", "→", "⟶", "⇔", "⇌", "⇄", "≡"];

/// What other languages call `import`, and `data`.
const IMPORTS: [&str; 7] = ["include", "#include", "use", "using", "require", "open", "load"];
const DATA: [&str; 4] = ["type", "datatype", "struct", "enum"];

/// What starts a statement elsewhere.
const CONTROL: [&str; 12] =
    ["if", "else", "case", "match", "switch", "let", "var", "where", "while", "for", "return", "def"];

/// The notations of other languages near the symptom.
pub fn causes(case: &Case) -> Vec<Cause> {
    let kinds = [
        keyword,
        unquoted_import,
        alternatives,
        cons,
        arrow,
        colon_sign,
        braces,
        unsaved_query,
        control,
        bare_pattern,
        bare_name,
        all_in_backticks,
        negative,
        decimal,
    ];
    kinds.into_iter().filter_map(|kind| kind(case)).collect()
}

/// The declaration that the symptom is in.
fn declaration<'a>(case: &Case<'a>) -> &'a [Word<'a>] {
    let mut declarations = case.block.split_inclusive(Word::is_ending);
    declarations
        .find(|words| words.last().is_some_and(|last| case.found.span.start <= last.span.end))
        .unwrap_or_default()
}

fn replacing(diagnostic: Diagnostic, text: &str) -> Cause {
    let fix = Fix::new(format!("Write `{text}`"), [Edit::replace(diagnostic.span, text)]);
    Confidence::Likely.of(diagnostic.fix(fix.certain()))
}

/// `Import "std";` or `type Leaf;`
fn keyword(case: &Case) -> Option<Cause> {
    let first = declaration(case).first().filter(|word| case.is_unreadable() && word.is_name())?;
    let written = first.text.to_lowercase();
    let is_like =
        |keyword: &str, others: &[&str]| is_near(&written, keyword, Tolerance::OneSlip) || others.contains(&&*written);
    let keyword = if is_like("import", &IMPORTS) { "import" } else { is_like("data", &DATA).then_some("data")? };
    Some(replacing(case.diagnostic(first.span, format!("the keyword is `{keyword}`, not `{}`", first.text)), keyword))
}

/// `import std;` or `import 'std';`
fn unquoted_import(case: &Case) -> Option<Cause> {
    let start =
        case.block.iter().position(|word| word.text == "import" && case.row(word.span) == case.row(case.found.span))?;
    let line = case.block[start + 1..].iter().take_while(|word| !word.starts_line && !word.is_sign(";"));
    let span = line.map(|word| word.span).reduce(Span::to)?;
    let written = case.program.sources.text(span);
    if written.contains(['"', '“', '”']) {
        return None;
    }
    let mut path = written.trim_matches(['\'', '`', '<', '>', '‘', '’']).to_owned();
    if let Some(module) = path.to_lowercase().strip_prefix("std") {
        path = format!("std{}", module.replace("::", "/").replace('.', "/"));
    }
    let ending = if case.block[start..].iter().any(|word| word.is_sign(";")) { "" } else { ";" };
    Some(replacing(case.diagnostic(span, "what is imported stands in double quotes"), &format!("\"{path}\"{ending}")))
}

/// `data Tree = Leaf | Node l r;`
fn alternatives(case: &Case) -> Option<Cause> {
    let [keyword, rest @ ..] = declaration(case) else { return None };
    if keyword.text != "data" || !case.is_unreadable() || !rest.iter().any(|word| word.is_sign("=|")) {
        return None;
    }
    let start = rest.iter().position(|word| word.is_sign("=")).map_or(0, |equals| equals + 1);
    let constructor = |words: &[Word]| {
        let (name, fields) = words.split_first()?;
        let count = fields.iter().filter(|word| word.inside.is_none() && !word.is_sign(")];")).count();
        let variables: String = ('a'..='z').take(count).map(|variable| format!(" {variable}")).collect();
        Some(format!("data {}{variables};", name.text))
    };
    let declarations: Vec<String> =
        rest[start..].split(|word| word.is_sign("|")).map(constructor).collect::<Option<_>>()?;
    let diagnostic = case
        .diagnostic(keyword.span.to(rest.last()?.span), "`data` declares one constructor, and no type")
        .hint("give each constructor a `data` of its own, with a variable for each of its items");
    Some(replacing(diagnostic, &declarations.join(" ")))
}

/// `[x : xs]`, `[x | xs]` or `(x : xs)`
fn cons(case: &Case) -> Option<Cause> {
    let is_cons = |word: &Word| word.is_sign(":|") && matches!(word.inside, Some('[' | '('));
    let first = case.block.iter().find(|word| is_cons(word)).filter(|_| case.is_unreadable())?;
    let words = if case.is_saved() { case.block } else { &case.words.code };
    let mut open: Vec<&Word> = Vec::new();
    let mut lists = Vec::new();
    let mut edits = Vec::new();
    for [before, word, after] in words.array_windows() {
        if open.is_empty() && before.is_sign("([") {
            open.push(before);
        }
        if word.is_sign("([") {
            open.push(word);
        } else if word.is_sign(")]") {
            let opener = open.pop().filter(|opener| opener.is_sign("(") && lists.contains(&opener.span));
            edits.extend(opener.into_iter().flat_map(|opener| [opener.replaced("["), word.replaced("]")]));
        } else if is_cons(word) && !word.ends_line && !before.is_sign(":") {
            lists.extend(open.last().map(|opener| opener.span));
            let next = if after.is_sign(":") { case.words.after(after).unwrap_or(after) } else { after };
            edits.push(Edit::replace(Span { start: before.span.end, end: next.span.start, ..word.span }, " . "));
        }
    }
    let fix = Fix::new("Write `[x . xs]`", edits).certain();
    let message = "a list's first item and its rest are written `[x . xs]`";
    Some(Confidence::Likely.of(case.diagnostic(first.span, message).fix(fix)))
}

/// `Go n -> Done n;`
fn arrow(case: &Case) -> Option<Cause> {
    let first = case.block.iter().find(|word| is_arrow(word))?;
    let confidence = if case.is_unreadable() { Confidence::Likely } else { Confidence::Guess };
    Some(confidence.of(for_equals(case.diagnostic(first.span, ""), case.words, first)))
}

/// Whether a word is an arrow that could divide a relation.
pub fn is_arrow(word: &Word) -> bool {
    ARROWS.contains(&word.text) && word.inside.is_none()
}

/// Gives a diagnostic the message and the fix for an arrow that stands for `=`.
pub fn for_equals(mut diagnostic: Diagnostic, words: &Words, arrow: &Word) -> Diagnostic {
    diagnostic.message =
        format!("the sides of a rule have `=` between them; `{}` is the name of a relation", arrow.text);
    let arrows = words.written(arrow.text).filter(|word| is_arrow(word));
    diagnostic.fix(Fix::new("Write `=`", arrows.map(|word| word.replaced("="))))
}

/// `:-` or `:=`
fn colon_sign(case: &Case) -> Option<Cause> {
    let is_pair = |[colon, sign]: &&[Word; 2]| {
        colon.is_sign(":") && colon.span.end == sign.span.start && ["-", "="].contains(&sign.text)
    };
    let [colon, sign] = case.block.array_windows().find(is_pair)?;
    let span = colon.span.to(sign.span);
    Some(match sign.text {
        "-" => replacing(case.diagnostic(span, "a head ends with `:` alone"), ":"),
        _ => replacing(case.diagnostic(span, "the sides of a rule have `=` alone between them"), "="),
    })
}

/// `Go n;`, without its `!` or `data`.
fn bare_pattern(case: &Case) -> Option<Cause> {
    let [first, middle @ .., last, ending] = declaration(case) else { return None };
    let divides = |word: &Word| word.is_sign("`=|{") || (word.atom().is_some() && word.inside.is_none());
    let is_named = first.atom().is_some() || (first.is_sign("_") && last.atom().is_some());
    if case.found.code != Code::Syntax || !ending.is_sign(";") || !is_named || middle.iter().any(divides) {
        return None;
    }
    let mut diagnostic = case
        .diagnostic(first.span.to(last.span), "this is one term, and no relation: declaring it takes `!` or `data`");
    let is_composite = case.words.written(first.text).any(|word| word.inside == Some('('));
    for keyword in if is_composite { ["data", "!"] } else { ["!", "data"] } {
        diagnostic = diagnostic
            .fix(Fix::new(format!("Put `{keyword}` before it"), [Edit::before(first.span, format!("{keyword} "))]));
    }
    Some(Confidence::Likely.of(diagnostic))
}

/// `xs Rev ys` or `xs 'Rev' ys`
fn bare_name(case: &Case) -> Option<Cause> {
    let words = declaration(case);
    if !case.is_unreadable() || words.iter().any(|word| word.is_sign("`=") || matches!(word.kind, Kind::Keyword(_))) {
        return None;
    }
    let outermost: Vec<&Word> = words.iter().filter(|word| word.inside.is_none()).collect();
    let mut diagnostic =
        case.diagnostic(case.found.span, "the name of a relation stands in backticks, as in ``xs `Rev` ys``");
    let is_quoted = |word: &Word| word.text.len() > 2 && word.text.starts_with('\'');
    if let Some(open) = outermost.iter().position(|word| is_quoted(word))
        && let Some(close) = outermost[open..].iter().find(|word| word.text.ends_with('\''))
    {
        let quotes = [outermost[open].place_of(0, '\''), close.place_of(close.text.len() - 1, '\'')];
        diagnostic.span = quotes[0].to(quotes[1]);
        let fix = Fix::new("Write backticks for the apostrophes", quotes.map(|quote| Edit::replace(quote, "`")));
        return Some(Confidence::Likely.of(diagnostic.fix(fix.certain())));
    }
    for word in outermost.iter().filter(|word| matches!(word.kind, Kind::Atom(_))).take(3) {
        let edits = [Edit::before(word.span, "`"), Edit::after(word.span, "`")];
        diagnostic = diagnostic.fix(Fix::new(format!("Put `{}` in backticks", word.text), edits));
    }
    Some(Confidence::Likely.of(diagnostic))
}

/// `-3`
fn negative(case: &Case) -> Option<Cause> {
    let size = |word: &Word| word.text.strip_prefix(['-', '−'])?.parse::<u64>().ok().filter(|&size| size > 0);
    let (word, size) =
        declaration(case).iter().find_map(|word| Some((word, size(word)?))).filter(|_| case.is_unreadable())?;
    let diagnostic = case
        .diagnostic(
            word.span,
            format!("this cannot be read, since numbers have no sign: `{}` is an operator", word.text),
        )
        .hint(format!("std/int has integers, and writes −{size} as `(IntN {})`", size - 1));
    Some(Confidence::Known.of(diagnostic))
}

/// `1.5`
fn decimal(case: &Case) -> Option<Cause> {
    let is_number = |word: &Word| matches!(word.kind, Kind::Number(_));
    let is_decimal = |[whole, point, part]: &&[Word; 3]| {
        let touch = whole.span.end == point.span.start && point.span.end == part.span.start;
        touch
            && is_number(whole)
            && point.is_sign(".")
            && is_number(part)
            && case.row(point.span) == case.row(case.found.span)
    };
    let [whole, _, part] = case.block.array_windows().find(is_decimal).filter(|_| case.is_unreadable())?;
    let diagnostic = case.diagnostic(whole.span.to(part.span), "this cannot be read, since numbers are whole");
    Some(Confidence::Known.of(diagnostic.hint("std/frac has fractions")))
}

/// A body in braces.
fn braces(case: &Case) -> Option<Cause> {
    let open = case.words.within(case.found.span).first().filter(|word| word.is_sign("{") && case.is_unreadable())?;
    let close =
        std::iter::successors(Some(open), |word| case.words.after(word)).take(1000).find(|word| word.is_sign("}"))?;
    let colon = Edit::replace(case.words.before(open)?.span.after().to(open.span), ":");
    let fix = Fix::new("Write `:`, and no braces", [colon, lines::without(case.program, close.span)]);
    Some(
        Confidence::Likely
            .of(case.diagnostic(open.span, "a body follows a `:`, and is known by its indentation").fix(fix)),
    )
}

/// A query that stands among the declarations.
fn unsaved_query(case: &Case) -> Option<Cause> {
    let is_sign = |word: &&Word| {
        word.column == 0 && [">", "<", "|"].contains(&word.text) && case.row(word.span) == case.row(case.found.span)
    };
    let sign = case.block.iter().find(is_sign).filter(|_| case.found.code == Code::Syntax)?;
    let fix = Fix::new("Put `--?` before it", [Edit::before(sign.span, "--? ")]);
    Some(
        Confidence::Likely
            .of(case.diagnostic(sign.span, "in a file, a query is saved in a comment that starts with `--?`").fix(fix)),
    )
}

/// `if n then a else b`
fn control(case: &Case) -> Option<Cause> {
    let [first, _, ..] = declaration(case) else { return None };
    let hint = match first.text {
        _ if !CONTROL.contains(&first.text) || !case.is_unreadable() || case.is_saved() => return None,
        "while" | "for" => "a loop is a rule that applies again and again, between two ends that `!` declares",
        "let" | "var" | "where" | "return" | "def" => {
            "a rule relates its two sides, and each sub-rule names its own results"
        }
        _ => "to branch, write a rule for each case, with sides that do not overlap",
    };
    let message = format!("Alethe has no `{}`: it is a variable like any other", first.text);
    Some(Confidence::Known.of(case.diagnostic(first.span, message).hint(hint)))
}

/// `` `xs Rev ys` ``
fn all_in_backticks(case: &Case) -> Option<Cause> {
    let is_enclosed = |words: &&[Word]| matches!(words, [open, first, .., close, _] if open.is_sign("`") && first.is_variable() && close.is_sign("`"));
    let [open, inside @ .., close, _] = case.block.split_inclusive(Word::is_ending).find(is_enclosed)? else {
        return None;
    };
    let name = inside.iter().find(|word| word.atom().is_some() && word.inside == Some('`'))?;
    let edits = [open.replaced(""), Edit::before(name.span, "`"), Edit::after(name.span, "`"), close.replaced("")];
    let fix = Fix::new(format!("Put only `{}` in backticks", name.text), edits);
    let message = "backticks hold a relation's name and what it keeps, and its two sides stand outside them";
    Some(Confidence::Guess.of(case.diagnostic(open.span.to(close.span), message).fix(fix)))
}
