//! What loads, but is unlikely to be meant.

use rustc_hash::FxHashMap;

use super::advice::unseen_difference;
use super::check::Setting;
use super::modules::Modules;
use crate::base::spelling::{Tolerance, is_near};
use crate::base::{Code, Diagnostic, Edit, FileId, Fix, Severity, Span};
use crate::sigma::syntax::tree::{Literal, Node, NodeKind, Side};

/// A variable that one side of a permutation has, and the other lacks.
struct Lone<'a> {
    name: &'a str,
    /// In order.
    occurrences: Vec<Span>,
}

fn warning(code: Code, span: Span, message: String) -> Diagnostic {
    Diagnostic::new(Severity::Warning, code, span, message)
}

/// A warning for each name that a scope defines again, in the files from `first` on.
pub fn redefinitions(modules: &Modules, first: FileId) -> Vec<Diagnostic> {
    // Where text was passed over, it is not known which group a definition is in.
    let is_sound = |file: FileId| file >= first && modules.damaged.iter().all(|span| span.file != file);
    let mut latest = FxHashMap::default();
    let mut warnings = Vec::new();
    for definition in &modules.definitions {
        let name = definition.written.name;
        if let Some(earlier) = latest.insert((definition.scope, &definition.name), name).filter(|_| is_sound(name.file))
        {
            warnings.push(
                warning(Code::Redefined, name, format!("`{}` is defined again in the same scope", definition.name))
                    .related(earlier, "this one is hidden, even from what stands before the later")
                    .hint("rename one, or put each in a `grp` with what uses it"),
            );
        }
    }
    warnings
}

/// The warnings about one permutation, not counting those inside it.
pub fn of_permutation(literal: &Literal, modules: &Modules, setting: Setting) -> Vec<Diagnostic> {
    let [left, right] = literal.sides.each_ref().map(|side| variables(side, literal, setting.text));
    let dropped = lone(&left, &right);
    let invented = lone(&right, &left);
    let mut warnings: Vec<Diagnostic> = literal.sides.iter().flat_map(Side::parts).filter_map(never_matches).collect();
    let is_definition = |variable: &Lone| modules.find(setting.context, variable.name).is_some();
    if let ([dropped], [invented]) = (&dropped[..], &invented[..])
        && is_slip(dropped.name, invented.name)
        && !is_definition(invented)
    {
        warnings.push(misspelt(dropped, invented));
        return warnings;
    }
    for variable in &dropped {
        let message = format!("`{}` is on the left side only", variable.name);
        let found = warning(Code::DroppedVariable, variable.occurrences[0], message)
            .label("its value is lost going down, and going up stalls");
        warnings.push(advised(found, variable, modules, setting));
    }
    for variable in &invented {
        let message = format!("`{}` is on the right side only", variable.name);
        let found = warning(Code::InventedVariable, variable.occurrences[0], message)
            .label("going down stalls, and its value is lost going up");
        warnings.push(advised(found, variable, modules, setting));
    }
    warnings
}

fn variables<'a>(side: &Side, literal: &Literal, text: &'a str) -> FxHashMap<&'a str, Vec<Span>> {
    let mut variables = FxHashMap::<&str, Vec<Span>>::default();
    for node in side.parts() {
        let name = match node.kind {
            NodeKind::Name => node.span,
            NodeKind::SelfVariable => literal.name,
            _ => continue,
        };
        variables.entry(&text[name.range()]).or_default().push(node.span);
    }
    variables
}

fn lone<'a>(side: &FxHashMap<&'a str, Vec<Span>>, other: &FxHashMap<&str, Vec<Span>>) -> Vec<Lone<'a>> {
    let alone = side.iter().filter(|(name, _)| !other.contains_key(*name));
    alone.map(|(name, occurrences)| Lone { name, occurrences: occurrences.clone() }).collect()
}

/// Whether two names are alike enough to be one name, mistyped. Any two short names are a few edits apart.
fn is_slip(one: &str, other: &str) -> bool {
    let length = one.chars().count().max(other.chars().count());
    let is_close = is_near(one, other, Tolerance::Usual) || is_near(other, one, Tolerance::Usual);
    (length > 2 && is_close) || (unseen_difference(one, other).is_some() && length <= 3)
}

fn misspelt(dropped: &Lone, invented: &Lone) -> Diagnostic {
    let renaming = |from: &Lone, to: &str| {
        Fix::new(
            format!("Rename `{}` to `{to}`", from.name),
            from.occurrences.iter().map(|&span| Edit::replace(span, to)),
        )
    };
    let message = format!("`{}` is on the right side only, and `{}` on the left only", invented.name, dropped.name);
    let mut found = warning(Code::InventedVariable, invented.occurrences[0], message)
        .label("going down stalls, as this has no value")
        .related(dropped.occurrences[0], "and so does going up")
        .fix(renaming(invented, dropped.name))
        .fix(renaming(dropped, invented.name));
    found.hints.extend(unseen_difference(dropped.name, invented.name));
    found
}

fn advised(warning: Diagnostic, variable: &Lone, modules: &Modules, setting: Setting) -> Diagnostic {
    let name = variable.name;
    match modules.find(setting.context, name).map(|found| modules.definition(found.definition)) {
        Some(definition) if definition.literal().is_some() => {
            let backtick = |&span: &Span| Edit::before(span, "`");
            warning
                .hint(format!("a bare name is a variable; for the permutation, put a backtick before it: `{name}"))
                .fix(Fix::new("Add the backtick", variable.occurrences.iter().map(backtick)))
        }
        Some(_) => warning.hint(format!("a bare name is a variable, so this is not the sequence called `{name}`")),
        None if name.ends_with(',') => warning.hint("a comma is part of a name; only white space parts items"),
        None if name.contains(';') => warning.hint("`;` starts a comment only after white space or a bracket"),
        None if name == "_" => {
            warning.hint("`_` is a variable like any other; a permutation must keep all it is given")
        }
        None => warning,
    }
}

fn never_matches(pattern: &Node) -> Option<Diagnostic> {
    let NodeKind::Sequence(items) = &pattern.kind else { return None };
    let first = items.first().filter(|first| !first.is_sequence())?;
    let last = items.last().filter(|last| !last.is_sequence())?;
    let opening = Span { end: pattern.span.start + 1, ..pattern.span };
    let closing = Span { start: pattern.span.end - 1, ..pattern.span };
    let message = "this pattern never matches, as neither of its ends is a sequence".into();
    let found = warning(Code::NeverMatches, first.span.to(last.span), message)
        .label("its side can be built, but never run from")
        .hint("`{a b}` matches data, `(f x #)` what runs up to that, and `(# y g)` what runs down to that");
    let as_call = Fix::new("End it with `#`", [Edit::before(closing, " #")]);
    let as_result = Fix::new("Start it with `#`", [Edit::after(opening, "# ")]);
    Some(match (&first.kind, &last.kind) {
        (NodeKind::Reference, _) => found.fix(as_call),
        (_, NodeKind::Reference) => found.fix(as_result),
        _ => found.fix(Fix::new("Use braces", [Edit::replace(opening, "{"), Edit::replace(closing, "}")])),
    })
}
