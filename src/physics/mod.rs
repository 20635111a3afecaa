//! Markov chains, random walks, scaling laws and resources. Nothing here knows of Alethe.

pub mod gravity;
pub mod markov;
pub mod matrix;
pub mod quantity;
pub mod range;
pub mod rates;
pub mod resources;
pub mod units;
pub mod walk;
