//! Questions about a run: why it stalled, where a value came from, and where to stop.

mod explain;
mod origin;
mod traps;

pub use explain::{Explanation, explain_mismatch, explain_stall};
pub use origin::Tracker;
pub use traps::{DefinitionUses, Trap};
