//! Byte offsets to the editor's lines and columns, and back.

use lsp_types::{ClientCapabilities, Position, PositionEncodingKind, Range};

use crate::base::Source;

/// What an editor leaves at the start of a text, if it keeps the byte-order mark.
pub const BYTE_ORDER_MARK: char = '\u{feff}';

/// What columns are counted in.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Unit {
    /// Bytes.
    Utf8,
    /// What every editor can count in.
    #[default]
    Utf16,
    /// Characters.
    Utf32,
}

/// One text, as the editor measures it.
#[derive(Clone, Copy)]
pub struct Ruler<'a> {
    pub source: &'a Source,
    /// What columns are counted in.
    pub unit: Unit,
    /// Whether the editor has a byte-order mark before it.
    pub has_mark: bool,
}

impl Unit {
    /// The one that an editor likes best.
    pub fn preferred_by(capabilities: &ClientCapabilities) -> Unit {
        let offered = capabilities.general.iter().flat_map(|general| general.position_encodings.iter().flatten());
        let known = |kind: &PositionEncodingKind| {
            [Unit::Utf8, Unit::Utf16, Unit::Utf32].into_iter().find(|unit| unit.kind() == *kind)
        };
        offered.filter_map(known).next().unwrap_or_default()
    }

    /// Its name in the protocol.
    pub fn kind(self) -> PositionEncodingKind {
        match self {
            Unit::Utf8 => PositionEncodingKind::UTF8,
            Unit::Utf16 => PositionEncodingKind::UTF16,
            Unit::Utf32 => PositionEncodingKind::UTF32,
        }
    }

    fn width(self, c: char) -> u32 {
        match self {
            Unit::Utf8 => c.len_utf8() as u32,
            Unit::Utf16 => c.len_utf16() as u32,
            Unit::Utf32 => 1,
        }
    }

    /// The columns that a text takes.
    pub fn length(self, text: &str) -> u32 {
        text.chars().map(|c| self.width(c)).sum()
    }
}

impl Ruler<'_> {
    /// The column at which a row's own text starts.
    pub fn margin(self, row: usize) -> u32 {
        if self.has_mark && row == 0 { self.unit.width(BYTE_ORDER_MARK) } else { 0 }
    }

    pub fn position(self, offset: usize) -> Position {
        let offset = self.source.text.floor_char_boundary(offset);
        let row = self.source.row(offset as u32);
        let before = &self.source.text[self.source.row_range(row).start..offset];
        Position::new(row as u32, self.margin(row) + self.unit.length(before))
    }

    pub fn range(self, bytes: std::ops::Range<usize>) -> Range {
        Range::new(self.position(bytes.start), self.position(bytes.end))
    }

    /// The offset of a position. One inside a character means its start, and one past an end means that end.
    pub fn offset(self, Position { line, character }: Position) -> usize {
        let row = self.source.row_range(line as usize);
        let mut column = self.margin(line as usize);
        for (at, c) in self.source.text[row.clone()].char_indices() {
            column += self.unit.width(c);
            if column > character {
                return row.start + at;
            }
        }
        row.end
    }

    pub fn bytes(self, range: Range) -> std::ops::Range<usize> {
        let start = self.offset(range.start);
        start..self.offset(range.end).max(start)
    }
}
