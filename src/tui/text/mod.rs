//! Text with a cursor and a history, its layout in cells, and comparisons between versions. Nothing here draws.

mod buffer;
mod difference;
mod edits;
mod endings;
pub mod layout;
pub mod lines;
mod motions;

pub use buffer::{Buffer, TextPosition, size_refusal};
pub use difference::Difference;
pub use edits::Edited;
pub use endings::with_endings;
pub use motions::{Motion, Selecting, word_before};
