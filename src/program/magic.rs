//! Rules with a built-in meaning.

use rustc_hash::FxHashSet;

use super::{Direction, Name, Party, Rule};
use crate::syntax::diagnostic::listed;
use crate::syntax::{Diagnostic, Span};

/// What a magic rule computes, and in which of its variables.
#[derive(Clone, Copy, Debug)]
pub struct Magic {
    /// What it computes.
    pub meaning: Meaning,
    /// The slots that it reads. A meaning with one input has it twice.
    pub inputs: [usize; 2],
    /// The slot that only one side has.
    pub extra: usize,
    /// The direction in which the extra value is added.
    pub adds: Direction,
}

/// The built-in meanings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    /// A copy.
    Dup,
    /// Whether two values are equal.
    Equal,
    /// The contents of a file.
    Read,
}

const MEANINGS: [(&str, Meaning, &[&str], &str); 3] = [
    ("data.any.dup", Meaning::Dup, &["orig"], "copy"),
    ("data.any.eq", Meaning::Equal, &["x", "y"], "p"),
    ("io.file.read", Meaning::Read, &["path"], "contents"),
];

/// The meaning that a name gives a rule.
pub fn resolve(name: &str, span: Span, rule: &Rule) -> Result<Magic, Box<Diagnostic>> {
    let Some(&(_, meaning, inputs, extra)) = MEANINGS.iter().find(|(known, ..)| *known == name) else {
        return Err(Diagnostic::error("unknown-magic", span, format!("no built-in meaning is called \"{name}\""))
            .hint(format!("the names are {}", listed(MEANINGS.map(|(known, ..)| format!("\"{known}\"")))))
            .into());
    };
    let misused = |what: &str| {
        let inputs = listed(inputs.iter().map(|input| format!("`{input}`")));
        Diagnostic::error("unknown-magic", rule.span, format!("this rule for \"{name}\" {what}"))
            .hint(format!("both sides need {inputs}, and just one has `{extra}`; any other variable stands on both"))
    };
    if !rule.sub_rules.is_empty() {
        return Err(misused("cannot have sub-rules").into());
    }
    let slot = |name: &str| rule.variables.iter().position(|&variable| variable == Name::new(name));
    let slots = rule.sides.each_ref().map(|side| side.iter().flat_map(Party::slots).collect::<FxHashSet<_>>());
    let has = |side: usize, slot: usize| slots[side].contains(&slot);
    match (slot(inputs[0]), slot(inputs[inputs.len() - 1]), slot(extra)) {
        (Some(first), Some(second), Some(extra))
            if (0..rule.variables.len()).all(|slot| (has(0, slot) && has(1, slot)) != (slot == extra)) =>
        {
            let adds = if has(1, extra) { Direction::Forward } else { Direction::Backward };
            Ok(Magic { meaning, inputs: [first, second], extra, adds })
        }
        _ => Err(misused("has the wrong variables").into()),
    }
}
