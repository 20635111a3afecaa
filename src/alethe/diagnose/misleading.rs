//! Text that loads, but does not mean what it seems to.
//!
//! Most programs have nothing of the kind, which a glance at their characters shows before any word is made.

use std::cell::LazyCell;

use super::causes::{commas, comments, pasted};
use super::words::{Words, own_files};
use crate::alethe::program::Program;
use crate::base::Diagnostic;

/// Warns of pasted characters, and of comments and commas that are written as in other languages.
pub fn warnings(program: &Program) -> Vec<Diagnostic> {
    let texts = || own_files(program).map(|file| program.sources[file].text.as_str());
    let words = LazyCell::new(|| Words::of(program));
    let mut warnings = Vec::new();
    if texts().any(|text| !text.is_ascii() && pasted::may_mislead(text)) {
        warnings.extend(pasted::warnings(program, &words));
    }
    if texts().any(|text| comments::may_mislead(text) || commas::may_mislead(text)) {
        warnings.extend(comments::warnings(program, &words));
        warnings.extend(commas::warnings(&words));
    }
    warnings
}
