//! What the targets in `tests/fuzz` call. Each takes any bytes, and panics only if the product is at fault.
//!
//! The module exists only under cargo-fuzz and in tests, which keep it compiling.

#![allow(clippy::unwrap_used, clippy::expect_used)]

mod alethe;
mod numbers;
mod stored;

pub use alethe::{queries, soups, source};
pub use numbers::quantities;
pub use stored::stored;

/// Text that is meant for a terminal must not be able to command it.
#[track_caller]
fn assert_harmless(text: &str) {
    assert!(text.chars().all(|character| character == '\n' || !character.is_control()), "{text:?}");
}
