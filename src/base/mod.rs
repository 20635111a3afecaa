//! What both languages stand on: sources, diagnostics, fixes, memory and wording.

pub mod cancel;
mod code;
pub mod diagnostic;
mod direction;
pub mod encoding;
pub mod escape;
pub mod fix;
pub mod gather;
pub mod memory;
pub mod origin;
pub mod printed;
pub mod printer;
pub mod reading;
pub mod rejection;
pub mod render;
pub mod scanner;
pub mod size;
pub mod source;
pub mod spelling;
mod status;
pub mod wording;

pub use code::Code;
pub use diagnostic::{Diagnostic, Severity};
pub use direction::Direction;
pub use fix::{Edit, Fix};
pub use source::{FileId, Source, Sources, Span};
pub use status::Status;

/// The most brackets, or definitions, that may stand inside one another.
pub const NESTING_LIMIT: usize = 1000;

/// The most errors that are reported for one program.
pub const ERROR_LIMIT: usize = 10_000;

/// The most bytes in a source file, or in a file that a program reads.
pub const FILE_SIZE_LIMIT: u64 = 16 << 20;
