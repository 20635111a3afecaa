//! From places in a mended program back to places in the text as it was.

use std::ops::Range;

use crate::base::{Edit, FileId, Sources, Span};

/// How one fix moved a program's text.
pub struct Shift {
    /// For each file of the mended program, the same file before, if it was loaded then.
    files: Vec<Option<FileId>>,
    /// In order.
    moves: Vec<Move>,
}

/// What an edit replaced, and where its text now stands.
struct Move {
    old: Span,
    new: Range<u32>,
}

impl Shift {
    /// The shift that some edits made between two sets of sources.
    pub fn of(edits: &[Edit], before: &Sources, after: &Sources) -> Shift {
        let same_file = |name: &str| before.iter().find(|(_, source)| source.name == name).map(|(file, _)| file);
        let files = after.iter().map(|(_, source)| same_file(&source.name)).collect();
        let mut moves: Vec<Move> = Vec::new();
        for edit in edits {
            let start = match moves.last() {
                Some(last) if last.old.file == edit.span.file => last.new.end + (edit.span.start - last.old.end),
                _ => edit.span.start,
            };
            moves.push(Move { old: edit.span, new: start..start + edit.text.len() as u32 });
        }
        Shift { files, moves }
    }

    /// Where a span was. Text that an edit brought stands for all that it replaced.
    pub fn back(&self, span: Span) -> Option<Span> {
        let file = self.files[span.file.0 as usize]?;
        let last_before = |offset: u32| {
            let count = self.moves.partition_point(|moved| (moved.old.file, moved.new.start) < (file, offset));
            self.moves[..count].last().filter(|moved| moved.old.file == file)
        };
        let start = match last_before(span.start + 1) {
            Some(moved) if span.start < moved.new.end => moved.old.start,
            Some(moved) => moved.old.end + (span.start - moved.new.end),
            None => span.start,
        };
        let end = match last_before(span.end) {
            Some(moved) => moved.old.end + span.end.saturating_sub(moved.new.end),
            None => span.end,
        };
        Some(Span { file, start, end: end.max(start) })
    }
}
