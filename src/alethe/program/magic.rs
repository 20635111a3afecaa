//! Rules with a built-in meaning.

use rustc_hash::FxHashSet;

use super::{Name, Party, Rule};
use crate::base::wording::listed;
use crate::base::{Code, Diagnostic, Direction, Span};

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

/// How a rule asks for a [`Meaning`].
struct Signature {
    name: &'static str,
    meaning: Meaning,
    /// The variables that both sides have.
    inputs: &'static [&'static str],
    /// The variable that only one side has.
    extra: &'static str,
}

const SIGNATURES: [Signature; 3] = [
    Signature { name: "data.any.dup", meaning: Meaning::Dup, inputs: &["orig"], extra: "copy" },
    Signature { name: "data.any.eq", meaning: Meaning::Equal, inputs: &["x", "y"], extra: "p" },
    Signature { name: "io.file.read", meaning: Meaning::Read, inputs: &["path"], extra: "contents" },
];

/// The meaning that a name gives a rule.
pub fn resolve(name: &str, span: Span, rule: &Rule) -> Result<Magic, Box<Diagnostic>> {
    let Some(&Signature { meaning, inputs, extra, .. }) = SIGNATURES.iter().find(|known| known.name == name) else {
        let names = listed(SIGNATURES.map(|known| format!("\"{}\"", known.name)));
        return Err(Diagnostic::error(Code::UnknownMagic, span, format!("no built-in meaning is called \"{name}\""))
            .hint(format!("the names are {names}"))
            .into());
    };
    let misused = |what: &str| {
        let inputs = listed(inputs.iter().map(|input| format!("`{input}`")));
        Diagnostic::error(Code::UnknownMagic, rule.span, format!("this rule for \"{name}\" {what}"))
            .hint(format!("both sides need {inputs}, and just one has `{extra}`; any other variable stands on both"))
    };
    if !rule.sub_rules.is_empty() {
        return Err(misused("cannot have sub-rules").into());
    }
    let slot = |name: &str| rule.variables.iter().position(|&variable| variable == Name::new(name));
    let slots = rule.sides.each_ref().map(|side| side.iter().flat_map(Party::slots).collect::<FxHashSet<_>>());
    let has = |side: usize, slot: usize| slots[side].contains(&slot);
    let is_on_both_but =
        |extra| (0..rule.variables.len()).all(|slot| (has(0, slot) && has(1, slot)) != (slot == extra));
    if let Some(first) = slot(inputs[0])
        && let Some(second) = slot(inputs[inputs.len() - 1])
        && let Some(extra) = slot(extra)
        && is_on_both_but(extra)
    {
        let adds = if has(1, extra) { Direction::Forward } else { Direction::Backward };
        return Ok(Magic { meaning, inputs: [first, second], extra, adds });
    }
    Err(misused("has the wrong variables").into())
}
