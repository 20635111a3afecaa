//! Characters that a paper or a word processor put in place of plain ones, and characters that cannot be seen.

use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::{Case, Cause, Confidence};
use crate::alethe::diagnose::words::{Word, Words, own_files};
use crate::alethe::program::Program;
use crate::alethe::syntax::token::Kind;
use crate::base::escape::is_invisible;
use crate::base::wording::listed;
use crate::base::{Code, Diagnostic, Edit, Fix, Span};

/// A character that looks like, or stands for, something plain.
struct Lookalike {
    character: char,
    /// What Unicode calls it.
    name: &'static str,
    family: Family,
    plain: &'static str,
}

/// Characters that are pasted together, and so are mended together.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Family {
    Invisible,
    /// What ends a line elsewhere, and is white space here.
    LineBreak,
    DoubleQuote,
    /// Curly quotes, for backticks and apostrophes.
    SingleQuote,
    /// For the `.` of a list.
    Dot,
    /// Letters with accents as characters of their own.
    Accent,
    /// One character that a program may well mean as it is.
    Symbol(char),
}

const fn like(character: char, name: &'static str, family: Family, plain: &'static str) -> Lookalike {
    Lookalike { character, name, family, plain }
}

const fn symbol(character: char, name: &'static str, plain: &'static str) -> Lookalike {
    like(character, name, Family::Symbol(character), plain)
}

const LOOKALIKES: &[Lookalike] = &[
    like('\u{ad}', "soft hyphen", Family::Invisible, ""),
    like('\u{200b}', "zero-width space", Family::Invisible, ""),
    like('\u{200c}', "zero-width non-joiner", Family::Invisible, ""),
    like('\u{200d}', "zero-width joiner", Family::Invisible, ""),
    like('\u{200e}', "left-to-right mark", Family::Invisible, ""),
    like('\u{200f}', "right-to-left mark", Family::Invisible, ""),
    like('\u{2060}', "word joiner", Family::Invisible, ""),
    like('\u{feff}', "byte-order mark", Family::Invisible, ""),
    like('\u{85}', "next line", Family::LineBreak, "\n"),
    like('\u{2028}', "line separator", Family::LineBreak, "\n"),
    like('\u{2029}', "paragraph separator", Family::LineBreak, "\n"),
    like('“', "left double quotation mark", Family::DoubleQuote, "\""),
    like('”', "right double quotation mark", Family::DoubleQuote, "\""),
    like('„', "low double quotation mark", Family::DoubleQuote, "\""),
    like('‘', "left single quotation mark", Family::SingleQuote, "`"),
    like('’', "right single quotation mark", Family::SingleQuote, "'"),
    like('´', "acute accent", Family::SingleQuote, "`"),
    like('·', "middle dot", Family::Dot, "."),
    like('⋅', "dot operator", Family::Dot, "."),
    like('∙', "bullet operator", Family::Dot, "."),
    like('•', "bullet", Family::Dot, "."),
    symbol('′', "prime", "'"),
    symbol('″', "double prime", "''"),
    symbol('−', "minus sign", "-"),
    symbol('–', "en dash", "-"),
    symbol('—', "em dash", "-"),
    symbol('―', "horizontal bar", "-"),
    symbol('‐', "hyphen", "-"),
    symbol('‑', "non-breaking hyphen", "-"),
    symbol('∗', "asterisk operator", "*"),
    symbol('×', "multiplication sign", "*"),
    symbol('∼', "tilde operator", "~"),
    symbol('˜', "small tilde", "~"),
    symbol('ˆ', "modifier circumflex", "^"),
    symbol('∣', "divides", "|"),
    symbol('≤', "less-than or equal to", "<="),
    symbol('≥', "greater-than or equal to", ">="),
    symbol('\u{37e}', "Greek question mark", ";"),
    symbol('；', "fullwidth semicolon", ";"),
    symbol('：', "fullwidth colon", ":"),
    symbol('．', "fullwidth full stop", "."),
    symbol('。', "ideographic full stop", "."),
    symbol('＝', "fullwidth equals sign", "="),
    symbol('！', "fullwidth exclamation mark", "!"),
    like('（', "fullwidth left parenthesis", Family::Symbol('（'), "("),
    like('）', "fullwidth right parenthesis", Family::Symbol('（'), ")"),
    symbol('ﬀ', "ligature ff", "ff"),
    symbol('ﬁ', "ligature fi", "fi"),
    symbol('ﬂ', "ligature fl", "fl"),
];

/// One place to mend.
struct Slip {
    family: Family,
    edit: Edit,
    /// Whether it is a mistake even in a program that loads.
    is_plain: bool,
}

fn lookalike(c: char) -> Option<&'static Lookalike> {
    const UNNAMED: Lookalike = like('\0', "invisible control", Family::Invisible, "");
    if c.is_ascii() {
        return None;
    }
    LOOKALIKES.iter().find(|known| known.character == c).or(is_invisible(c).then_some(&UNNAMED))
}

/// A character's code point, and its name if it is one that gets pasted: `U+2013 (en dash)`.
pub fn name(c: char) -> String {
    let code = code_points(&c.to_string());
    lookalike(c).map_or(code.clone(), |known| format!("{code} ({})", known.name))
}

/// The code points of a text, as in `U+0065 U+0301`.
pub fn code_points(text: &str) -> String {
    text.chars().take(12).map(|c| format!("U+{:04X}", u32::from(c))).collect::<Vec<_>>().join(" ")
}

/// Whether a text has anything that [`warnings`] looks for.
pub fn may_mislead(text: &str) -> bool {
    text.chars().filter_map(lookalike).any(|known| !matches!(known.family, Family::Symbol(_))) || !is_nfc(text)
}

/// A warning for each family of characters that changes what the program means.
pub fn warnings(program: &Program, words: &Words) -> Vec<Diagnostic> {
    let slips = slips(program, words, words.all());
    let firsts = first_of_each_family(slips.iter().filter(|slip| slip.is_plain));
    let warning = |first: &Slip| {
        let warning = Diagnostic::warning(Code::Pasted, first.edit.span, "");
        described(warning, program, first).fix(fix(&slips, &[first.family]))
    };
    firsts.into_iter().map(warning).collect()
}

/// Pasted characters near the symptom: those of each family, and then all together.
pub(super) fn causes(case: &Case) -> Vec<Cause> {
    let program = case.program;
    if own_files(program).all(|file| program.sources[file].text.is_ascii()) {
        return Vec::new();
    }
    let mut near = slips(program, case.words, case.around().into_iter());
    if near.is_empty() {
        return Vec::new();
    }
    // A dot in a name elsewhere is probably meant.
    let mut all = slips(program, case.words, case.words.all());
    all.retain(|slip| slip.family != Family::Dot || slip.is_plain || near.iter().any(|other| other.edit == slip.edit));
    near.sort_by_key(|slip| slip.edit.span.start.abs_diff(case.found.span.start) / 200);
    let firsts = first_of_each_family(near.iter());

    let cause = |first: &Slip, families: &[Family]| {
        let is_doubtful = matches!(first.family, Family::Symbol(_)) && !case.is_unreadable();
        let diagnostic = described(case.diagnostic(first.edit.span, ""), program, first).fix(fix(&all, families));
        if is_doubtful { Confidence::Guess.of(diagnostic) } else { Confidence::Likely.of(diagnostic) }
    };
    let mut causes: Vec<Cause> = firsts.iter().map(|first| cause(first, &[first.family])).collect();
    if let [first, others @ ..] = &firsts[..]
        && !others.is_empty()
    {
        let mut together = cause(first, &firsts.iter().map(|slip| slip.family).collect::<Vec<_>>());
        for other in others {
            let c = program.sources.text(other.edit.span).chars().next().unwrap_or_default();
            together.diagnostic = together.diagnostic.related(other.edit.span, format!("and this is {}", name(c)));
        }
        causes.push(together);
    }
    causes
}

fn first_of_each_family<'a>(slips: impl Iterator<Item = &'a Slip>) -> Vec<&'a Slip> {
    let mut firsts: Vec<&Slip> = Vec::new();
    for slip in slips {
        if firsts.iter().all(|first| first.family != slip.family) {
            firsts.push(slip);
        }
    }
    firsts
}

/// A diagnostic with the message and label for a slip.
fn described(mut diagnostic: Diagnostic, program: &Program, slip: &Slip) -> Diagnostic {
    let text = program.sources.text(slip.edit.span);
    let name = name(text.chars().next().unwrap_or_default());
    let pasted = format!("`{text}` is a typographic character, {name}, as pasted from a paper");
    diagnostic.message = match slip.family {
        Family::Invisible => format!("there is an invisible character here, {name}, as pasted from a page"),
        Family::LineBreak => format!("{name} does not end a line here, as it does in a word processor"),
        Family::Accent => {
            let composed = code_points(&slip.edit.text);
            format!("`{text}` is spelt in two ways: here it is {}, and elsewhere {composed}", code_points(text))
        }
        _ => pasted,
    };
    diagnostic.label(match slip.family {
        Family::Invisible => "it is part of a name",
        Family::LineBreak => "the line, and any comment on it, goes on",
        Family::DoubleQuote => "it is part of a name, and makes no string",
        Family::Dot => "it is not the `.` before the rest of a list",
        Family::Accent => "these are two different names",
        Family::SingleQuote | Family::Symbol(_) => "it is read as a name, or as part of one",
    })
}

fn fix(slips: &[Slip], families: &[Family]) -> Fix {
    let edits: Vec<Edit> =
        slips.iter().filter(|slip| families.contains(&slip.family)).map(|slip| slip.edit.clone()).collect();
    let mut plain: Vec<&str> = edits.iter().map(|edit| edit.text.trim()).collect();
    plain.sort_unstable();
    plain.dedup();
    let action = match families {
        [Family::Invisible] => "Delete it".into(),
        [Family::LineBreak] => "Break the line".into(),
        [Family::Accent] => "Use the shorter spelling".into(),
        [_] => format!(
            "Write {}",
            listed(plain.into_iter().map(|sign| if sign == "`" { "a backtick".into() } else { format!("`{sign}`") }))
        ),
        _ => "Write plain characters".into(),
    };
    let places = if edits.len() > 1 { format!(", in all {} places", edits.len()) } else { String::new() };
    Fix::new(action + &places, edits).certain()
}

/// The slips in some words, and every line break of another kind.
fn slips<'a>(program: &Program, words: &Words, some: impl Iterator<Item = &'a Word<'a>>) -> Vec<Slip> {
    let some: Vec<&Word> = some.collect();
    let is_dot = |index: usize| some[index].inside == Some('[') && is_before_last_item(&some[index + 1..]);
    let is_lone_dot =
        |word: &Word| word.text.parse().ok().and_then(lookalike).is_some_and(|known| known.family == Family::Dot);
    // A dot that also stands where no list could have its own is an operator of the user's.
    let are_dots_own = (0..some.len()).any(|index| is_lone_dot(some[index]) && !is_dot(index));

    let mut slips = Vec::new();
    let mut quote_is_open = false;
    for (index, word) in some.iter().enumerate() {
        quote_is_open &= !word.starts_line;
        if word.text.is_ascii() || matches!(word.kind, Kind::String(_)) || word.text.starts_with("#\"") {
            continue;
        }
        let is_character = word.text.starts_with('\'') && word.text.chars().count() == 2;
        if is_character {
            continue;
        }
        if !is_nfc(word.text) {
            let composed: String = word.text.nfc().collect();
            if words.written(&composed).len() > 0 {
                slips.push(Slip { family: Family::Accent, edit: word.replaced(composed), is_plain: true });
            }
        }
        for (offset, c) in word.text.char_indices() {
            let Some(known) = lookalike(c) else { continue };
            let [before, after] = [&word.text[..offset], &word.text[offset + c.len_utf8()..]];
            let mut plain = known.plain.to_owned();
            let is_plain = match known.family {
                Family::Invisible if joins_letters(before, c, after) => continue,
                Family::Invisible => true,
                Family::DoubleQuote => before.is_empty() != after.is_empty() || word.text.chars().count() == 2,
                Family::SingleQuote => {
                    let is_backtick = c != '’' || quote_is_open || (word.in_backticks && word.ends_line);
                    plain = if is_backtick { "`".into() } else { "'".into() };
                    quote_is_open ^= is_backtick;
                    before.is_empty() && !after.is_empty()
                }
                Family::Dot if word.inside != Some('[') => continue,
                Family::Dot => {
                    let space = |beside: &str| if beside.is_empty() { "" } else { " " };
                    plain = format!("{}.{}", space(before), space(after));
                    is_lone_dot(word) && is_dot(index) && !are_dots_own
                }
                Family::LineBreak | Family::Accent | Family::Symbol(_) => false,
            };
            slips.push(Slip { family: known.family, edit: Edit::replace(word.place_of(offset, c), plain), is_plain });
        }
    }
    slips.extend(line_breaks(program, words));
    slips
}

/// Whether some words start with one term, and then the end of a list.
fn is_before_last_item(words: &[&Word]) -> bool {
    let mut depth = 0;
    for (index, word) in words.iter().enumerate().take(200) {
        depth += i32::from(word.is_sign("([")) - i32::from(word.is_sign(")]"));
        if depth <= 0 {
            return depth == 0 && words.get(index + 1).is_some_and(|next| next.is_sign("]"));
        }
    }
    false
}

/// Some scripts, and emoji, are spelt with joiners.
fn joins_letters(before: &str, c: char, after: &str) -> bool {
    let is_foreign = |neighbour: Option<char>| neighbour.is_some_and(|c| !c.is_ascii());
    matches!(c, '\u{200c}' | '\u{200d}') && is_foreign(before.chars().next_back()) && is_foreign(after.chars().next())
}

/// The line breaks of other kinds, outside strings. One that has more of a line comment after it hides that text.
fn line_breaks(program: &Program, words: &Words) -> Vec<Slip> {
    let mut slips = Vec::new();
    for file in own_files(program) {
        let text = &program.sources[file].text;
        for (start, found) in text.match_indices(['\u{85}', '\u{2028}', '\u{2029}']) {
            let span = Span::new(file, start..start + found.len());
            let around = |other: Span| other.file == file && other.start < span.start && span.end <= other.end;
            let strings = if words.is_saved(span) { &words.saved } else { &words.code };
            let word = strings[..strings.partition_point(|word| word.span < span)].last();
            if word.is_some_and(|word| around(word.span)) {
                continue;
            }
            let comment = words.comments[..words.comments.partition_point(|&comment| comment < span)].last();
            let hides = |comment: &Span| {
                let is_line = program.sources.text(*comment).starts_with("--");
                around(*comment) && is_line && !text[span.end as usize..comment.end as usize].trim_start().is_empty()
            };
            slips.push(Slip {
                family: Family::LineBreak,
                edit: Edit::replace(span, "\n"),
                is_plain: comment.is_some_and(hides),
            });
        }
    }
    slips
}
