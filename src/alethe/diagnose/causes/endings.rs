//! A `;`, `:` or `.` that is missing, or stands for one of the others; and a body that is not indented.

use super::{Case, Cause, Confidence};
use crate::alethe::diagnose::words::Word;
use crate::alethe::program::{Rule, RuleId};
use crate::base::{Code, Edit, Fix};

/// The most endings that are tried for one symptom.
const CANDIDATE_LIMIT: usize = 8;

/// The endings near the symptom that could be wrong.
pub fn causes(case: &Case) -> Vec<Cause> {
    match case.found.code {
        _ if case.is_saved() => Vec::new(),
        Code::Syntax => stray(case)
            .into_iter()
            .chain(unindented(case))
            .chain(against_layout(case))
            .chain(all_missing(case))
            .collect(),
        _ => {
            [against_layout(case), rules_for_sub_rules(case), sub_rules_for_rules(case)].into_iter().flatten().collect()
        }
    }
}

/// The endings that could follow a word, or stand in its place, by how the lines are indented.
fn endings_by_layout(case: &Case, word: &Word) -> &'static str {
    let next = case.words.after(word);
    let mut line =
        case.block.iter().filter(|other| case.row(other.span) == case.row(word.span) && other.span < word.span);
    let follows_head = line.any(|other| other.is_sign(":") && other.is_ending());
    match next {
        Some(_) if !word.ends_line => {
            if follows_head {
                ".;"
            } else {
                ":;."
            }
        }
        Some(next) if next.column > word.indent && !follows_head => ":",
        _ if word.indent > 0 || follows_head => ".;",
        _ => ";",
    }
}

/// Endings that the layout speaks against, nearest first.
fn against_layout(case: &Case) -> Vec<Cause> {
    let here = case.row(case.found.span);
    let mut causes = Vec::new();
    let mut around = case.around();
    around.retain(|word| word.inside.is_none() && !word.is_sign("([{") && (word.is_ending() || word.ends_line));
    around.sort_by_key(|word| (case.row(word.span) > here, case.row(word.span).abs_diff(here)));
    for word in around {
        let endings = endings_by_layout(case, word);
        let is_at_error = case.is_unreadable() && case.row(word.span) == here;
        let is_cost = word.is_sign(".") && case.words.after(word).is_some_and(|next| next.is_sign("."));
        if is_cost || (word.is_ending() && endings.contains(word.text) && !is_at_error) {
            continue;
        }
        let confidence = if case.is_unreadable() { Confidence::Likely } else { Confidence::Guess };
        causes.extend(
            endings
                .chars()
                .filter(|&ending| !word.text.starts_with(ending))
                .map(|ending| changed(case, word, ending, confidence)),
        );
    }
    causes.truncate(CANDIDATE_LIMIT);
    causes
}

/// The cause that a word should be, or be followed by, an ending.
fn changed(case: &Case, word: &Word, ending: char, confidence: Confidence) -> Cause {
    let rule = match ending {
        ';' if word.is_sign(":") => "a rule with no body ends with `;`",
        ';' if word.indent > 0 => "a rule in a body ends with `;`",
        ';' => "outside a body, a declaration ends with `;`",
        ':' => "a head with a body ends with `:`",
        _ => "a sub-rule ends with `.`",
    };
    let comma = word.text.ends_with(',').then(|| word.place_of(word.text.len() - 1, ','));
    let diagnostic = match comma.or(word.is_ending().then_some(word.span)) {
        Some(wrong) => {
            let found = case.program.sources.text(wrong);
            let fix = Fix::new(format!("Write `{ending}`"), [Edit::replace(wrong, ending)]);
            let label = match found {
                ";" if ending == '.' => "this makes it a rule of its own",
                "." if ending == ';' => "this makes it a sub-rule",
                _ => "",
            };
            case.diagnostic(wrong, format!("{rule}, not `{found}`")).label(label).fix(fix.certain())
        }
        None => {
            let fix = Fix::new(format!("Add `{ending}`"), [Edit::after(word.span, ending)]);
            case.diagnostic(word.span.after(), format!("`{ending}` is missing here")).hint(rule).fix(fix.certain())
        }
    };
    confidence.of(diagnostic)
}

/// Several lines without endings, as if a line break ended a declaration.
fn all_missing(case: &Case) -> Option<Cause> {
    let ending = |line: &[Word]| {
        let last = line.last().filter(|last| !last.is_ending() && last.inside.is_none() && !last.is_sign("([{="))?;
        let is_turn = line.iter().any(|word| word.is_sign("=")) && !line[0].is_sign("!");
        let ending = match endings_by_layout(case, last) {
            ".;" if !is_turn => '.',
            ":" => ':',
            _ => ';',
        };
        Some(Edit::after(last.span, ending))
    };
    let edits: Vec<Edit> = case.block.split_inclusive(|word| word.ends_line).filter_map(ending).collect();
    let [first, others @ ..] = &edits[..] else { return None };
    let mut diagnostic = case
        .diagnostic(first.span, "these lines lack their endings: a line break ends nothing")
        .hint("`;` ends a rule, `:` starts its body, and `.` ends a sub-rule");
    for other in others.iter().take(CANDIDATE_LIMIT) {
        diagnostic = diagnostic.related(other.span, format!("`{}` is missing here", other.text));
    }
    let diagnostic = diagnostic.label(format!("`{}` is missing here", first.text));
    (!others.is_empty())
        .then(|| Confidence::Likely.of(diagnostic.fix(Fix::new("Add the endings", edits.clone()).certain())))
}

/// An ending that follows another.
fn stray(case: &Case) -> Option<Cause> {
    let word = case.words.within(case.found.span).first().filter(|word| word.is_ending() && word.starts_declaration)?;
    let fix = Fix::new(format!("Delete the `{}`", word.text), [word.replaced("")]).certain();
    Some(Confidence::Likely.of(case.diagnostic(word.span, format!("this `{}` has nothing to end", word.text)).fix(fix)))
}

/// Sub-rules that stand no further right than their head.
fn unindented(case: &Case) -> Option<Cause> {
    let first = case.words.within(case.found.span).first().filter(|word| word.starts_line)?;
    let previous = case
        .words
        .before(first)
        .filter(|word| word.is_sign(":") || (word.is_ending() && word.indent > first.column))?;
    let width = if previous.is_sign(":") { previous.indent + 4 } else { previous.indent }.checked_sub(first.column)?;
    let mut edits = Vec::new();
    let mut line = first;
    let mut next = Some(first);
    while let Some(word) = next.filter(|word| word.indent == first.column) {
        line = if word.starts_line { word } else { line };
        if word.ends_line {
            // A loop's own rules end in `;`, and are known by their local names.
            if !word.is_sign(".") && !line.text.starts_with('~') {
                break;
            }
            edits.push(Edit::before(line.span, " ".repeat(width as usize)));
        }
        next = case.words.after(word);
    }
    if edits.is_empty() {
        return None;
    }
    let diagnostic = case
        .diagnostic(case.found.span, "this is in no rule's body, since a body must be indented further than its head")
        .fix(Fix::new(if edits.len() == 1 { "Indent it" } else { "Indent these lines" }, edits).certain());
    Some(Confidence::Likely.of(diagnostic))
}

/// The rule whose head ends at a word.
fn rule_ending_at<'a>(case: &Case<'a>, word: &Word) -> Option<(RuleId, &'a Rule)> {
    case.program.declared_rules().find(|(_, rule)| rule.span.after() == word.span.after())
}

/// Sub-rules that end in `;`: all that cannot be rules together, and then each alone.
fn rules_for_sub_rules(case: &Case) -> Vec<Cause> {
    let Some(first_colon) = case.block.iter().position(|word| word.is_sign(":") && word.is_ending()) else {
        return Vec::new();
    };
    let body = case.block[first_colon..].iter().filter(|word| word.is_sign(";") && word.is_ending());
    let semicolons: Vec<&Word> = body.take(4 * CANDIDATE_LIMIT).collect();
    let has_no_route = |word: &Word| rule_ending_at(case, word).map(|(id, _)| case.analysis.routes.get(id).is_err());
    let mut causes = Vec::new();

    let unsound: Vec<&Word> = semicolons.iter().copied().filter(|word| has_no_route(word) != Some(false)).collect();
    let heads = case.block.iter().filter(|word| word.is_sign(":"));
    let is_owner_stranded = heads.filter_map(has_no_route).any(|is_stranded| is_stranded);
    if let [first, others @ ..] = &unsound[..] {
        let mut cause =
            changed(case, first, '.', if is_owner_stranded { Confidence::Likely } else { Confidence::Guess });
        for other in others {
            cause.diagnostic = cause.diagnostic.related(other.span, "and this");
            cause.diagnostic.fixes[0].edits.push(other.replaced("."));
        }
        causes.push(cause);
    }
    // A rule that has a route of its own is meant as one, unless its owner has none without it.
    let is_tried = |word: &Word| unsound.len() == 1 && word.span == unsound[0].span;
    let others = semicolons.iter().filter(|word| is_owner_stranded && !is_tried(word));
    causes.extend(others.take(CANDIDATE_LIMIT).map(|word| changed(case, word, '.', Confidence::Guess)));
    causes
}

/// Rules in a body that end in `.`. Such a rule has `=` or a local name.
fn sub_rules_for_rules(case: &Case) -> Vec<Cause> {
    let is_local = |word: &Word| word.atom().is_some_and(|atom| atom.scopes_out.is_some());
    let could_be_rule = |declaration: &&[Word]| {
        let has_sign = declaration.iter().any(|word| word.is_sign("=!") || is_local(word));
        has_sign && declaration.last().is_some_and(|word| word.is_sign("."))
    };
    let declarations = case.block.split_inclusive(Word::is_ending).filter(could_be_rule);
    let stops = declarations.filter_map(<[Word]>::last).take(CANDIDATE_LIMIT);
    stops.map(|stop| changed(case, stop, ';', Confidence::Guess)).collect()
}
