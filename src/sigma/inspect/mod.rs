//! Questions about a run: why it stalled, where a value came from, and where to stop.

mod departure;
mod explain;
mod origin;
pub mod survey;
mod traps;

pub use departure::{Departure, departure};
pub use explain::{Explanation, explain_mismatch, explain_stall};
pub use origin::{Origin, Tracker};
pub use traps::{Trap, Uses};
