//! Giving a name another spelling. Σ's scopes are many, so the proof that nothing else changes is a second check.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use super::name_at;
use crate::base::fix::apply;
use crate::base::reading::{Files, ReadError};
use crate::base::wording::backticked;
use crate::base::{Edit, Fix, Span};
use crate::sigma::Program;
use crate::sigma::syntax::token::is_name_character;

/// A program's files, with some edits made.
struct Edited<'a> {
    files: &'a dyn Files,
    texts: HashMap<&'a Path, String>,
}

impl Files for Edited<'_> {
    fn identify(&self, path: &Path) -> Result<PathBuf, ReadError> {
        self.files.identify(path)
    }

    fn is_file(&self, identity: &Path) -> bool {
        self.files.is_file(identity)
    }

    fn read(&self, identity: &Path) -> Result<Vec<u8>, ReadError> {
        self.texts.get(identity).map_or_else(|| self.files.read(identity), |text| Ok(text.clone().into()))
    }
}

fn is_built_in(program: &Program, span: Span) -> bool {
    program.modules.sources[span.file].path.is_none()
}

/// The name at a place, if it can be renamed; or why not.
pub fn renameable(program: &Program, place: Span) -> Result<Span, String> {
    let sources = &program.modules.sources;
    if let Some(error) = program.diagnostics.iter().find(|found| found.is_error()) {
        return Err(format!("mend the error at {} first, since a name may hide in it", sources.place(error.span)));
    }
    let name = name_at(program, place).ok_or("the cursor is on no name")?;
    if is_built_in(program, name.binder) {
        return Err(format!("{} is the library's, so it cannot be renamed", backticked(sources.text(name.span))));
    }
    Ok(name.span)
}

/// The edits that rename it, or why it cannot have that name.
pub fn rename(program: &Program, place: Span, new_name: &str, files: &dyn Files) -> Result<Fix, String> {
    let sources = &program.modules.sources;
    let old_name = sources.text(renameable(program, place)?);
    let target = name_at(program, place).ok_or("the cursor is on no name")?;
    let quoted = backticked(new_name);
    if new_name.is_empty() || !new_name.chars().all(is_name_character) {
        return Err(format!("{quoted} is no name, which is one word"));
    }
    let mut built_in = program.modules.definitions.iter().filter(|definition| is_built_in(program, definition.span));
    if target.definition.is_some() && built_in.any(|definition| sources.text(definition.written.name) == new_name) {
        return Err(format!("{quoted} is a name of the library's"));
    }
    let same = program.occurrences.iter().filter(|other| other.binder == target.binder);
    let edits = same.map(|other| Edit::replace(other.span, new_name));
    let fix = Fix::new(format!("Rename {} to {quoted}", backticked(old_name)), edits);
    let renamed = reloaded(program, &fix, files)?;
    if renamed.can_run() && bindings(&renamed) == bindings(program) {
        return Ok(fix);
    }
    let namesakes = program.occurrences.iter().filter(|other| sources.text(other.span) == new_name);
    match namesakes.min_by_key(|other| (other.span.file != place.file, other.span.start.abs_diff(place.start))) {
        Some(other) => Err(format!("{quoted} would clash with the one at {}", sources.place(other.span))),
        None => Err(format!("with {quoted} for that name, the program would be read differently")),
    }
}

fn reloaded(program: &Program, fix: &Fix, files: &dyn Files) -> Result<std::sync::Arc<Program>, String> {
    let sources = &program.modules.sources;
    let mut texts = HashMap::new();
    for (file, source) in sources.iter() {
        if let Some(identity) = &source.path {
            texts.insert(
                identity.as_path(),
                apply(&source.text, fix.edits.iter().filter(|edit| edit.span.file == file)),
            );
        }
    }
    let roots: Vec<PathBuf> = program.modules.roots.iter().filter_map(|&root| sources[root].path.clone()).collect();
    Program::load(&roots, &Edited { files, texts }).map_err(|error| error.to_string())
}

/// For each occurrence of a name, the place among them of the first that means the same.
fn bindings(program: &Program) -> Vec<usize> {
    let mut firsts = HashMap::new();
    program.occurrences.iter().enumerate().map(|(index, name)| *firsts.entry(name.binder).or_insert(index)).collect()
}
