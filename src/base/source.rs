//! Source texts, and places in them.

use std::ops::{Index, Range};
use std::path::PathBuf;
use std::sync::Arc;

/// One text of a program. Its lines end in a line feed alone.
#[derive(Debug)]
pub struct Source {
    /// What messages call it: the path as the user would write it.
    pub name: String,
    /// Where it lies on disk, links resolved. Built-in texts and queries have no path.
    pub path: Option<PathBuf>,
    /// The text itself.
    pub text: String,
    line_starts: Vec<u32>,
}

impl Source {
    /// A source with the given text, whose line endings may be LF, CRLF or CR.
    pub fn new(name: impl Into<String>, path: Option<PathBuf>, text: &str) -> Self {
        let text = super::encoding::with_line_feeds(text);
        let line_starts = [0].into_iter().chain(text.match_indices('\n').map(|(at, _)| at as u32 + 1)).collect();
        Source { name: name.into(), path, text, line_starts }
    }

    /// The row, from 0, that holds a byte offset.
    pub fn row(&self, offset: u32) -> usize {
        self.line_starts.partition_point(|&start| start <= offset) - 1
    }

    /// The row and the character within it, both from 0, of a byte offset.
    pub fn position(&self, offset: u32) -> (usize, usize) {
        let row = self.row(offset);
        let before = self.text.get(self.line_starts[row] as usize..offset as usize).unwrap_or_default();
        (row, before.chars().count())
    }

    /// The bytes of a row, without its line feed. Rows past the end are empty.
    pub fn row_range(&self, row: usize) -> Range<usize> {
        let start = self.line_starts.get(row).map_or(self.text.len(), |&start| start as usize);
        start..self.line_starts.get(row + 1).map_or(self.text.len(), |&next| next as usize - 1)
    }

    /// The byte offset of a character in a row, or of the row's end if the row is shorter.
    pub fn offset(&self, row: usize, column: usize) -> u32 {
        let range = self.row_range(row);
        let found = self.text[range.clone()].char_indices().nth(column);
        found.map_or(range.end, |(at, _)| range.start + at) as u32
    }
}

/// Names one text among a program's [`Sources`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FileId(pub u32);

/// A run of bytes in one source.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    /// The source.
    pub file: FileId,
    /// The first byte.
    pub start: u32,
    /// The byte after the last.
    pub end: u32,
}

impl Span {
    /// The span of a byte range.
    pub fn new(file: FileId, range: Range<usize>) -> Self {
        Span { file, start: range.start as u32, end: range.end as u32 }
    }

    /// The smallest span that covers both.
    pub fn to(self, other: Span) -> Span {
        Span { file: self.file, start: self.start.min(other.start), end: self.end.max(other.end) }
    }

    /// The empty span at this one's end.
    pub fn after(self) -> Span {
        Span { start: self.end, ..self }
    }

    /// The bytes as a range.
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// Whether a cursor at `offset` touches the span.
    pub fn touches(self, offset: u32) -> bool {
        self.start <= offset && offset <= self.end
    }
}

/// The texts of one program.
#[derive(Clone, Debug, Default)]
pub struct Sources(Vec<Arc<Source>>);

impl Sources {
    /// Adds a text.
    pub fn add(&mut self, source: Source) -> FileId {
        self.0.push(Arc::new(source));
        FileId(self.0.len() as u32 - 1)
    }

    /// Every text, in the order of loading.
    pub fn iter(&self) -> impl Iterator<Item = (FileId, &Arc<Source>)> {
        self.0.iter().enumerate().map(|(index, source)| (FileId(index as u32), source))
    }

    pub fn has(&self, span: Span) -> bool {
        (span.file.0 as usize) < self.0.len()
    }

    /// The text that a span covers.
    pub fn text(&self, span: Span) -> &str {
        self[span.file].text.get(span.range()).unwrap_or_default()
    }

    /// The text that a span covers, on one line.
    pub fn one_line(&self, span: Span) -> String {
        self.text(span).split_whitespace().collect::<Vec<_>>().join(" ")
    }

    /// The line, from 1, on which a span starts.
    pub fn line(&self, span: Span) -> usize {
        self[span.file].row(span.start) + 1
    }

    /// The column, in characters from 1, at which a span starts.
    pub fn column(&self, span: Span) -> usize {
        self[span.file].position(span.start).1 + 1
    }

    /// Where a span is, in as few words as will do for a program whose `roots` were named. Its first text is built in.
    pub fn brief_place(&self, span: Span, roots: &[FileId]) -> String {
        match span.file {
            FileId(0) => "built in".into(),
            file if roots == [file] => format!("line {}", self.line(span)),
            file => {
                let source = &self[file];
                let name = if source.path.is_some() {
                    source.name.rsplit('/').next().unwrap_or_default()
                } else {
                    &source.name
                };
                format!("{name}:{}", self.line(span))
            }
        }
    }

    /// `file:line` for a span.
    pub fn place(&self, span: Span) -> String {
        format!("{}:{}", self[span.file].name, self.line(span))
    }
}

impl Index<FileId> for Sources {
    type Output = Arc<Source>;

    fn index(&self, file: FileId) -> &Arc<Source> {
        &self.0[file.0 as usize]
    }
}
