//! The workbench, cut by subject. The architecture page gives the order in which its folders may use each other.

mod action;
mod app;
mod context;
mod editor;
mod main_loop;
mod panels;
mod run;
pub mod shell;
pub mod storage;
#[cfg(test)]
mod tests;
mod text;
mod widgets;
mod workspace;

pub use app::{Launch, is_example};
pub use main_loop::main;
pub use text::with_endings;
