//! From what the checks find to what caused it, with a fix that has been tried.

mod additions;
pub mod causes;
pub mod diagnosis;
pub mod draft;

mod misleading;
mod shift;
mod trial;
mod words;
