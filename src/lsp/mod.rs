//! The language server: `ide`'s answers, in the Language Server Protocol. It has no language logic of its own.
//!
//! It turns positions into byte offsets, asks `ide`, and turns the answer back. Checks run in its loop. Isotypes and saved
//! queries run on another thread, so they never hold up a reply.

mod analysis;
mod buffers;
mod checks;
mod client;
mod diagnostics;
mod hints;
mod names;
mod positions;
mod requests;
mod server;
mod text;
mod tokens;
mod transport;
mod uris;
mod workspace;

pub use server::{Exit, serve};
