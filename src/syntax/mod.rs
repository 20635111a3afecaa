//! Text to tokens to a tree, with spans and recovery.

pub mod diagnostic;
pub mod encoding;
pub mod escape;
pub mod fix;
pub mod marks;
mod parser;
pub mod printed;
pub mod reading;
pub mod render;
pub mod source;
mod terms;
pub mod token;
pub mod tree;
pub mod typing;

pub use diagnostic::{Diagnostic, Severity};
pub use fix::{Edit, Fix};
pub use parser::{parse, parse_pattern, parse_query, parse_relation, parse_soup};
pub use source::{FileId, Source, Sources, Span};

/// The most brackets, or definitions, that may stand inside one another.
pub const NESTING_LIMIT: usize = 1000;

/// The most errors that are reported for one program.
pub const ERROR_LIMIT: usize = 10_000;

/// Every number is below this.
pub const NUMBER_LIMIT: u64 = 1 << 62;

/// The most bytes in a source file, or in a file that a program reads.
pub const FILE_SIZE_LIMIT: u64 = 16 << 20;
