//! Which query should be open, in a form that outlives edits to the program.

use crate::alethe::machine::QueryVariables;
use crate::base::Span;
use crate::debug::SharedProgram;
use crate::tui::workspace::key_of;

/// A query that has been asked for. The default asks for the first saved one.
#[derive(Clone, Debug, Default)]
pub(super) struct QueryRequest {
    pub text: Option<String>,
    /// Where it is saved, if it is, so that it can be followed while its text is edited.
    pub saved: Option<SavedPlace>,
    /// The step to open it at.
    pub step: u64,
    /// The variables as they were when it was typed.
    pub variables: QueryVariables,
    /// Whether it was asked for in an earlier visit, so that it may be passed over if it no longer works.
    pub is_remembered: bool,
}

/// A saved query, by its file and its place among that file's.
#[derive(Clone, Debug)]
pub(super) struct SavedPlace {
    key: String,
    pub index: usize,
}

fn saved_in<'a>(program: &'a SharedProgram, key: &'a str) -> impl Iterator<Item = Span> + 'a {
    program.saved_queries().iter().copied().filter(move |span| key_of(&program.sources()[span.file]) == key)
}

impl SavedPlace {
    pub(super) fn of(program: &SharedProgram, span: Span) -> SavedPlace {
        let key = key_of(&program.sources()[span.file]).into_owned();
        let index = saved_in(program, &key).position(|other| other == span).unwrap_or(0);
        SavedPlace { key, index }
    }

    /// The query that a program has here.
    pub(super) fn span(&self, program: &SharedProgram) -> Option<Span> {
        saved_in(program, &self.key).nth(self.index)
    }

    /// The same, or else the file's last.
    pub(super) fn nearest(&self, program: &SharedProgram) -> Option<Span> {
        saved_in(program, &self.key).take(self.index + 1).last()
    }
}

impl QueryRequest {
    pub(super) fn typed(text: &str) -> QueryRequest {
        QueryRequest { text: Some(text.trim().into()), ..QueryRequest::default() }
    }

    pub(super) fn saved(program: &SharedProgram, span: Span) -> QueryRequest {
        QueryRequest { saved: Some(SavedPlace::of(program, span)), ..QueryRequest::typed(program.query_text(span)) }
    }

    pub(super) fn remembered(text: Option<String>, step: u64) -> QueryRequest {
        QueryRequest { is_remembered: text.is_some(), text, step, ..QueryRequest::default() }
    }

    /// The saved query with this text, or else the one in its place, which has been edited.
    pub(super) fn find_saved(&self, program: &SharedProgram) -> Option<Span> {
        let in_place = self.saved.as_ref().and_then(|place| place.span(program));
        let mut candidates = in_place.into_iter().chain(program.saved_queries().iter().copied());
        candidates.find(|&span| Some(program.query_text(span)) == self.text.as_deref()).or(in_place)
    }

    /// Makes it ask for a saved query, at the same step.
    pub(super) fn settle_on(&mut self, program: &SharedProgram, span: Span) {
        self.text = Some(program.query_text(span).into());
        self.saved = Some(SavedPlace::of(program, span));
    }
}
