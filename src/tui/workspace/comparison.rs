//! A page that shows where a document differs from another text.

use super::{DocumentId, Workspace};
use crate::tui::shell::overlay::Page;
use crate::tui::storage::theme::Theme;
use crate::tui::text::lines::{self, LineChange};
use crate::tui::widgets::Styled;

/// The most lines that a comparison shows.
const CHANGES_SHOWN: usize = 4000;

impl Workspace {
    /// Shows where a document differs from another text, which the title calls `called`.
    pub(super) fn compare(&self, id: DocumentId, other: String, called: &str) {
        let ours = self.document(id).buffer().source().clone();
        let title = format!("- {called}   + in the editor");
        self.shell.open(Page::new(title, move |theme| differences(&other, &ours.text, theme)).hanging(8));
    }
}

fn differences(theirs: &str, ours: &str, theme: &Theme) -> Vec<Styled> {
    let theirs: Vec<&str> = theirs.split('\n').collect();
    let ours: Vec<&str> = ours.split('\n').collect();
    let changes = lines::changes(&theirs, &ours);
    let show = |change: &LineChange| match *change {
        LineChange::Removed(row) => Styled::new(format!("- {:>4}  {}", row + 1, theirs[row]), theme.error),
        LineChange::Added(row) => Styled::new(format!("+ {:>4}  {}", row + 1, ours[row]), theme.good),
    };
    let mut lines: Vec<Styled> = changes.iter().take(CHANGES_SHOWN).map(show).collect();
    if changes.is_empty() {
        lines.push(Styled::plain("Their lines are the same. Only the encoding or the line endings may differ."));
    } else if changes.len() > CHANGES_SHOWN {
        lines.push(Styled::plain(format!("… and {} more", changes.len() - CHANGES_SHOWN)));
    }
    lines
}
