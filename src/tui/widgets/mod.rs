//! What draws values. Nothing here keeps state.

mod areas;
mod canvas;
mod mouse;
pub mod plot;
mod styled;
mod terms;

pub use areas::{centred, indented, inside, row, split_bottom, split_left, split_top, window};
pub use canvas::Canvas;
pub use mouse::{Mouse, Pointer, Targets};
pub use styled::{Styled, packed};
pub use terms::{Notation, TermPainter};
