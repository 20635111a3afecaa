//! Many terms at once, reacting at random.
//!
//! The [`network`] says what can happen in any state, and holds none. [`simulate`] follows one random path through it.

pub mod molecule;
pub mod network;
pub mod probes;
pub mod simulate;

/// The most bytes of terms that are printed of one soup.
pub const PRINT_LIMIT: usize = 400_000_000;
