//! Text to tokens to a tree, with spans and recovery.

pub mod comments;
pub mod marks;
mod parser;
pub mod print;
mod terms;
pub mod token;
pub mod tree;
pub mod typing;

pub use parser::{parse, parse_pattern, parse_query, parse_relation, parse_soup};

/// Every number is below this.
pub const NUMBER_LIMIT: u64 = 1 << 62;
