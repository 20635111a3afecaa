//! Where a name is defined.

use super::Text;
use crate::alethe::program::{Name, Program, Rule, RuleId, Term, Value, name_of};
use crate::alethe::syntax::token::{AtomName, Kind, Token};
use crate::base::Span;
use crate::ide::ProgramLine;

impl ProgramLine {
    /// The rule that the line is part of.
    pub fn rule(self, program: &Program) -> Option<RuleId> {
        program.rule_at(self.file, self.row)
    }
}

/// The start of the file that an offset's line imports, or the definition of the atom at the offset.
///
/// The text may have been edited since the program was loaded. `line` is where that line was then, if it was anywhere.
pub fn definition(program: &Program, text: &Text, offset: usize, line: Option<ProgramLine>) -> Result<Span, String> {
    if let Some(import) =
        program.imports.iter().find(|import| Some(ProgramLine::of(&program.sources, import.span)) == line)
    {
        return Ok(Span::new(import.file, 0..0));
    }
    let in_query = text.code_word_at(offset);
    let written = in_query.as_ref().and_then(atom_of).or_else(|| atom_near(text, offset));
    let written = written.ok_or("the cursor is on no atom")?;
    let name = Name::new(&written.name);
    let atom = match written.scopes_out {
        Some(_) => line.and_then(|line| local_atom(program.rule(line.rule(program)?), name)),
        None => Some(Value::global(name)),
    };
    atom.and_then(|atom| definition_of(program, atom)).ok_or_else(|| format!("nothing defines `{name}`"))
}

/// The name that a question about an offset is about.
pub fn name_near(text: &Text, offset: usize) -> Option<&str> {
    atom_near(text, offset).map(|atom| &*atom.name)
}

/// The atom at an offset; or else the name of the relation on its line, or the first atom there.
fn atom_near(text: &Text, offset: usize) -> Option<&AtomName> {
    let on_line = text.tokens_in(text.source.row_range(text.source.row(offset as u32)));
    let from_backtick = on_line.iter().skip_while(|token| token.kind != Kind::Sign('`'));
    text.word_at(offset).into_iter().chain(from_backtick).chain(on_line).find_map(atom_of)
}

fn atom_of(token: &Token) -> Option<&AtomName> {
    match &token.kind {
        Kind::Atom(atom) | Kind::Operator(atom) => Some(atom),
        _ => None,
    }
}

/// The local atom that a name stands for in a rule.
fn local_atom(rule: &Rule, name: Name) -> Option<Value> {
    let parties = rule.halves.iter().map(|half| &half.party).chain(rule.sides.iter().flatten());
    let parts = parties.flat_map(|party| party.term.term().parts());
    parts.map(|part| part.value).find(|value| value.as_atom().is_some_and(|(other, scope)| other == name && scope > 0))
}

/// The first rule that an atom names, or else the first halting pattern, or else the first head that holds it.
pub(super) fn definition_of(program: &Program, atom: Value) -> Option<Span> {
    let is_named = |term: Term| name_of(term) == Some(atom);
    let holds_it = |term: Term| term.parts().any(|part| part.value == atom);
    let halting = || program.halting.iter().find(|halting| is_named(halting.pattern.term()));
    first_head(program, is_named)
        .or_else(|| halting().map(|halting| halting.declaration))
        .or_else(|| first_head(program, holds_it))
}

fn first_head(program: &Program, is_wanted: impl Fn(Term) -> bool) -> Option<Span> {
    let has_one = |rule: &&Rule| rule.sides.iter().flatten().any(|party| is_wanted(party.term.term()));
    program.rules.iter().find(has_one).map(|rule| rule.span)
}
