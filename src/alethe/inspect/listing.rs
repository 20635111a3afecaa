//! The plain-text answers that the REPL, the command line and the workbench's prompt all give.

use unicode_width::UnicodeWidthStr;

use super::Marked;
use super::backtrace::{Backtrace, BacktraceRow, WaitingCall};
use super::explain::Explanation;
use crate::alethe::analysis::Route;
use crate::alethe::analysis::route::names;
use crate::alethe::driver::Checked;
use crate::alethe::machine::QueryVariables;
use crate::alethe::machine::variables::Bindings;
use crate::alethe::program::print::{self, Options};
use crate::alethe::program::{Program, Rule};
use crate::base::Sources;
use crate::base::wording::counted;

/// One line for each variable.
pub fn bindings(bindings: &Bindings, options: Options) -> Vec<String> {
    bindings.iter().map(|(name, &value)| format!("  {name} -> {}", print::text(value, options))).collect()
}

/// Some variables of a session, or with no names all of them, with their garbage shown.
pub fn garbage(session: &QueryVariables, names: &str, options: Options) -> Result<Vec<String>, String> {
    Ok(bindings(&chosen(session, names)?, Options { garbage: true, ..options }))
}

/// Some variables of a session, or with no names all of them.
pub fn chosen<'a>(session: &'a QueryVariables, names: &str) -> Result<Bindings<'a>, String> {
    let mut all = session.bindings();
    if let Some(unbound) = names.split_whitespace().find(|name| !all.contains_key(*name)) {
        return Err(format!("`{unbound}` has no value"));
    }
    all.retain(|name, _| names.trim().is_empty() || names.split_whitespace().any(|wanted| wanted == name));
    Ok(all)
}

/// Every rule, with its route.
pub fn rules(checked: &Checked) -> Vec<String> {
    let program = &checked.program;
    let lines = program.declared_rules().flat_map(|(id, rule)| match checked.analysis.routes.get(id) {
        Ok(found) if !rule.sub_rules.is_empty() => route(program, rule, found),
        _ => vec![heading(program, rule)],
    });
    lines.collect()
}

fn heading(program: &Program, rule: &Rule) -> String {
    format!("{}  {}", program.sources.place(rule.span), program.sources.one_line(rule.span))
}

/// A rule's head, then its sub-rules in the order they run.
pub fn route(program: &Program, rule: &Rule, route: &Route) -> Vec<String> {
    let mut lines = vec![format!("{}  cost {}", heading(program, rule), route.score.cost())];
    lines.extend(route.runs(rule).map(|(sub_rule, direction)| {
        let text = program.sources.one_line(rule.sub_rules[sub_rule].span);
        format!("    {} {}  {text}", sub_rule + 1, direction.pick('→', '←'))
    }));
    if route.score.copies > 0 {
        lines.push(format!("    copies {}", names(rule, &route.copied())));
    }
    lines
}

/// The user's own call that has no answer, and then the way down from the query to a stall.
pub fn backtrace(program: &Program, backtrace: &Backtrace) -> Vec<String> {
    let place = |call: &WaitingCall| program.sources.place(call.span);
    let headline = match backtrace.nearest_own(program) {
        Some(call) if backtrace.rows.len() == 1 => return vec![format!("{}: {}", place(call), call.complaint())],
        Some(call) => format!("{}: {}", place(call), call.complaint()),
        None if backtrace.rows.is_empty() => return Vec::new(),
        None => "the query has no answer".into(),
    };
    let width = backtrace.calls().map(|call| place(call).width()).max().unwrap_or(0);
    let rows = backtrace.rows.iter().map(|row| match row {
        BacktraceRow::Call(call) => format!("  {:width$}  {} {}", place(call), call.arrow(), call.text),
        BacktraceRow::Omitted(count) => format!("  {:width$}  … {}", "", counted(*count, "more call")),
    });
    [headline].into_iter().chain(rows).collect()
}

/// The near misses and hint of an explanation.
pub fn explanation(sources: &Sources, explanation: &Explanation) -> Vec<String> {
    let mut lines = Vec::new();
    for miss in &explanation.misses {
        let place = miss.span.map(|span| format!(" ({})", sources.place(span))).unwrap_or_default();
        let colon = if miss.difference.is_empty() { "" } else { ": " };
        lines.push(format!("  {}{place}{colon}{}", miss.role, miss.difference));
        lines.extend(underlined(&miss.wanted));
    }
    lines.extend(explanation.hint.iter().map(|hint| format!("  help: {hint}")));
    lines
}

/// A term, and a line that points at its marked part.
pub fn underlined(marked: &Marked) -> [String; 2] {
    let before = &marked.printed.text[..marked.mark.start];
    let part = &marked.printed.text[marked.mark.clone()];
    [
        format!("      {}", marked.printed.text),
        format!("      {}{}", " ".repeat(before.width()), "^".repeat(part.width())),
    ]
}
