//! What was added to the library after its first release gives way to a program that has its own use for the name.

use std::path::PathBuf;

use crate::alethe::program::library::ADDITIONS;
use crate::alethe::program::pattern::overlaps;
use crate::alethe::program::{Name, Program, Rule, Term, Value, imports, name_of};
use crate::base::Diagnostic;
use crate::base::reading::{Files, Unreadable};

/// Loads some files, with the library less any additions that would be in their way.
pub fn load(
    roots: &[PathBuf],
    files: &dyn Files,
    earlier: Option<&Program>,
) -> Result<(Program, Vec<Diagnostic>), Unreadable> {
    let (program, diagnostics) = imports::load(roots, files, &[], earlier)?;
    let withheld = in_the_way(&program);
    if withheld.is_empty() {
        return Ok((program, diagnostics));
    }
    // A module is read before the files that are imported after it, so only now is it known what to leave out.
    drop(program);
    imports::load(roots, files, &withheld, earlier)
}

fn in_the_way(program: &Program) -> Vec<&'static str> {
    let is_in_the_way = |name: &&str| {
        let atom = Value::global(Name::new(name));
        let added = added_sides(program, atom);
        !added.is_empty() && (has_own_rule(program, atom, &added) || has_own_data(program, atom))
    };
    ADDITIONS.iter().copied().filter(is_in_the_way).collect()
}

fn sides(rule: &Rule) -> impl Iterator<Item = Term<'_>> {
    rule.sides.iter().flatten().map(|party| party.term.term())
}

/// The sides of the library's rules for a name, and of those in their bodies.
fn added_sides(program: &Program, name: Value) -> Vec<Term<'_>> {
    let library = || program.rules.iter().filter(|rule| program.is_built_in(rule.span));
    let named = library().filter(|rule| sides(rule).any(|side| name_of(side) == Some(name)));
    let within = |outer: &Rule| {
        let extent = outer.extent;
        library().filter(move |rule| rule.span.file == extent.file && extent.touches(rule.span.start))
    };
    named.flat_map(within).flat_map(sides).collect()
}

/// Whether the program has a rule of that name, or one so general that it would overlap the library's.
fn has_own_rule(program: &Program, name: Value, added: &[Term]) -> bool {
    let own = program.rules.iter().filter(|rule| !program.is_built_in(rule.span));
    own.flat_map(sides).any(|side| match name_of(side) {
        Some(own_name) => own_name == name,
        None => added.iter().any(|&theirs| overlaps(side, theirs)),
    })
}

fn has_own_data(program: &Program, name: Value) -> bool {
    program.halting.iter().any(|halting| {
        name_of(halting.pattern.term()) == Some(name) && !program.is_built_in(halting.declaration) && halting.is_data()
    })
}
