//! What one part of the workbench tells all the others.

use std::sync::Arc;

use crate::base::Source;

/// Something that has happened. The editor, the run, the context and every panel hear of it, in that order.
#[derive(Clone, Debug)]
pub enum Event {
    /// Another program has been opened, in place of all that was open.
    Loaded,
    /// The document with this key has been opened.
    DocumentOpened(String),
    /// The one with this key has been given back text that an earlier process left unsaved.
    Recovered(String),
    TextChanged(TextChange),
    /// The changes from here on count as a new edit: one outside save, say.
    EditBegan,
    /// The program has been loaded afresh. If it can run, its diagnostics may be yet to come.
    Checked,

    /// Keys now go to the text.
    EditorEntered,
    /// The cursor has jumped to a place that the user wants to see.
    Jumped,
    /// The user has clicked in the source.
    SourceClicked,
    /// The user has clicked where the cursor was already, outside the editor.
    SourceChosen,
    /// The user has clicked on the number of this row.
    GutterClicked(usize),

    /// The user has chosen a query.
    QueryChosen,
    /// The run is at another step or frame, or is another run.
    Moved,
    /// It is at one whose source the user should see.
    Arrived,
    /// It has arrived at the step that built the value at this path.
    OriginFound(Vec<usize>),

    /// The user has backed out of what was selected.
    Dismissed,
}

/// Two versions of a document.
#[derive(Clone, Debug)]
pub struct TextChange {
    pub key: String,
    pub before: Arc<Source>,
    /// The text that took its place.
    pub after: Arc<Source>,
}
