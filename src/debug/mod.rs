//! Moving through a run of either language.

pub mod brownian;
pub mod language;
pub mod outline;
pub mod seek;
pub mod timeline;
