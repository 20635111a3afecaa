//! Tests of what users see, through the library and the real binary.

#![allow(clippy::unwrap_used, clippy::expect_used)]

mod conformance;
mod support;
