//! Text, its editing, and the file that it came from. Nothing here draws.

pub mod buffer;
mod cursor;
pub mod difference;
pub mod document;
pub mod edits;
pub mod layout;
pub mod line;
pub mod lines;
pub mod motions;
mod saving;

pub use buffer::Buffer;
pub use document::Document;
