//! What the targets in `tests/fuzz` call. Each takes any bytes, and panics only if the product is at fault.
//!
//! The module exists only under cargo-fuzz and in tests, which keep it compiling.

#![allow(clippy::unwrap_used, clippy::expect_used)]

mod alethe;
mod numbers;
mod sigma;
mod stored;

use std::path::{Path, PathBuf};

pub use alethe::{queries, soups, source};
pub use numbers::quantities;
pub use sigma::sigma;
pub use stored::stored;

use crate::base::reading::{Files, ReadError};
use crate::debug::SharedProgram;
use crate::debug::language::Language;
use crate::ide::{self, Cursor, language_service};

/// A disk that holds one file, under every name that a program could have.
struct OneFile<'a>(&'a [u8]);

impl Files for OneFile<'_> {
    fn identify(&self, path: &Path) -> Result<PathBuf, ReadError> {
        Language::named_by(path).map(|_| "p".into()).ok_or(ReadError::Missing)
    }

    fn is_file(&self, _: &Path) -> bool {
        true
    }

    fn read(&self, _: &Path) -> Result<Vec<u8>, ReadError> {
        Ok(self.0.to_vec())
    }
}

/// Asks what an editor would, at a place that follows from `choice`.
fn ask_as_an_editor(program: &SharedProgram, choice: usize) {
    let language_service = language_service(program);
    let file = program.roots()[0];
    let text = &program.sources()[file].text;
    for coloured in language_service.lexed(file).colours(0..text.len()) {
        assert!(text.get(coloured.range).is_some());
    }
    let lexed = language_service.lexed(file);
    let cursor = Cursor::at(&lexed, file, text.floor_char_boundary(choice * 7919 % (text.len() + 1)));
    lexed.brackets_at(cursor.offset);
    lexed.opens_body(cursor.offset);
    language_service.completion(cursor);
    let _ = language_service.definition(cursor);
    language_service.symbols(file);
    for occurrence in language_service.occurrences(cursor) {
        assert!(!program.sources().text(occurrence.span).is_empty());
    }
    ide::templates(program);
}

/// Text that is meant for a terminal must not be able to command it.
#[track_caller]
fn assert_harmless(text: &str) {
    assert!(text.chars().all(|character| character == '\n' || !character.is_control()), "{text:?}");
}
