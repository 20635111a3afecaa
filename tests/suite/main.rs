//! Tests of what users see, through the library and the real binary.

#![allow(clippy::unwrap_used, clippy::expect_used)]

mod clusters;
mod commands;
mod conformance;
mod doc;
mod editor;
mod figures;
mod files;
mod fixes;
mod folders;
mod isotypes;
mod kinetics;
mod layers;
mod leaps;
mod limits;
mod lsp;
mod manual;
#[cfg(target_os = "linux")]
mod memory;
mod passage;
mod scaling;
mod seeds;
mod session;
mod sigma;
mod soup;
mod stalls;
mod support;
mod terminal;
mod walks;
