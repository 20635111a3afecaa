//! Random walks, scaling laws and resources. Nothing here knows of Alethe.

pub mod gravity;
pub mod quantity;
pub mod range;
pub mod rates;
pub mod resources;
pub mod units;
pub mod walk;
