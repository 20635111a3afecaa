//! Lines to rows of cells. One layout serves drawing, the cursor and clicks, so they cannot disagree.

use std::borrow::Cow;
use std::ops::Range;

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use crate::base::escape::{is_invisible, substitute};

/// Tab stops are as far apart as the language takes them to be.
const TAB: usize = 8;

/// One thing that a reader would call a character.
pub struct Glyph<'a> {
    /// Its offset in the line.
    pub offset: usize,
    /// What to draw.
    pub symbol: Cow<'a, str>,
    /// The cells that it takes.
    pub width: usize,
}

/// The glyphs of one row.
pub fn glyphs(text: &str) -> impl Iterator<Item = Glyph<'_>> {
    let mut column = 0;
    text.grapheme_indices(true).map(move |(offset, grapheme)| {
        let symbol: Cow<str> = match grapheme {
            "\t" => "        "[column % TAB..].into(),
            _ if grapheme.chars().any(|c| substitute(c) != c) => {
                grapheme.chars().map(substitute).collect::<String>().into()
            }
            // What has no width of its own is shown on a dotted circle, so that it can be seen and deleted.
            _ if grapheme.width() == 0 => "◌".into(),
            // A joiner belongs to the letter before it, where only some scripts and emoji have a use for one.
            _ if grapheme.starts_with(|c: char| c.is_ascii()) && grapheme.contains(is_invisible) => {
                grapheme.replace(is_invisible, "◌").into()
            }
            _ => grapheme.into(),
        };
        let width = symbol.width();
        column += width;
        Glyph { offset, symbol, width }
    })
}

/// The cells that one row takes.
pub fn width(text: &str) -> usize {
    glyphs(text).map(|glyph| glyph.width).sum()
}

/// The bytes of each row when a line is wrapped, after spaces where it can be. There is always one row.
pub fn wrap(line: &str, width: usize) -> Vec<Range<usize>> {
    let mut rows = Vec::new();
    let mut start = 0;
    loop {
        let rest = &line[start..];
        let plain = rest.bytes().take(width + 1).all(|byte| (b' '..=b'~').contains(&byte));
        let mut used = 0;
        let overflows = |glyph: &Glyph| {
            used += glyph.width;
            used > width && glyph.offset > 0
        };
        let full = if plain {
            Some(width.max(1)).filter(|&full| full < rest.len())
        } else {
            glyphs(rest).find(overflows).map(|glyph| glyph.offset)
        };
        let Some(full) = full else {
            rows.push(start..line.len());
            return rows;
        };
        let length = rest[..full].rfind(' ').map(|space| space + 1).filter(|&length| length > full / 2).unwrap_or(full);
        rows.push(start..start + length);
        start += length;
    }
}

/// The row that shows an offset.
pub fn row_of(rows: &[Range<usize>], offset: usize) -> usize {
    rows.partition_point(|row| row.start <= offset).saturating_sub(1)
}

/// The offset of the glyph at a column of one row, or the row's length if it is shorter.
pub fn offset_at(text: &str, column: usize) -> usize {
    let mut used = 0;
    let reaches = |glyph: &Glyph| {
        used += glyph.width;
        used > column
    };
    glyphs(text).find(reaches).map_or(text.len(), |glyph| glyph.offset)
}

/// The start of the glyph before an offset.
pub fn before(text: &str, offset: usize) -> usize {
    offset - text[..offset].graphemes(true).next_back().map_or(0, str::len)
}

/// The end of the glyph at an offset.
pub fn after(text: &str, offset: usize) -> usize {
    offset + text[offset..].graphemes(true).next().map_or(0, str::len)
}
