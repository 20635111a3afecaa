//! Σ's text to tokens to a tree, with spans and recovery.

mod declarations;
mod parser;
mod query;
mod recovery;
mod terms;
pub mod token;
pub mod tree;

pub use declarations::parse;
pub use query::{is_blank, is_declaration, is_unfinished, parse_query, parse_term, query_tokens, split_remark};

/// The largest numeral. Each unit of one is a sequence of its own.
pub const NUMERAL_LIMIT: u32 = 1_000_000;

/// What starts a saved query.
pub const SAVED_QUERY_SIGN: &str = ";?";
