//! Random walks, scaling laws and resources. Nothing here knows of Alethe.

pub mod quantity;
pub mod walk;
