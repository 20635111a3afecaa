//! Text that loads, but does not mean what it seems to.
//!
//! Most programs have nothing of the kind, which a glance at their characters shows before any word is made.

use super::Warner;
use crate::alethe::analysis::words::{Words, own_files};
use crate::alethe::diagnose::causes::{commas, comments, pasted};

/// Warns of characters that a paper or a word processor put in place of plain ones.
pub fn pasted(warner: &mut Warner) {
    if warner.any_text(|text| !text.is_ascii() && pasted::may_mislead(text)) {
        let words = Words::of(warner.program);
        pasted::warnings(warner.program, &words).into_iter().for_each(|warning| warner.warn(warning));
    }
}

/// Warns of comments and commas that are written as in other languages.
pub fn punctuation(warner: &mut Warner) {
    if warner.any_text(|text| comments::may_mislead(text) || commas::may_mislead(text)) {
        let words = Words::of(warner.program);
        let found = comments::warnings(warner.program, &words).into_iter().chain(commas::warnings(&words));
        found.for_each(|warning| warner.warn(warning));
    }
}

impl Warner<'_> {
    fn any_text(&self, is_wanted: impl Fn(&str) -> bool) -> bool {
        own_files(self.program).any(|file| is_wanted(&self.program.sources[file].text))
    }
}
