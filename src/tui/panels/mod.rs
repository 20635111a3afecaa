//! The panels. Each has a folder, which holds its state, commands, drawing and tests, and names no other panel.

mod ambiguity;
mod debug;
mod explorer;
mod export;
mod panel;
mod plot_commands;
mod route;
mod scaling;
mod soup;
mod types;
mod walk;

pub use panel::{Info, Panel, SourcePlace};

/// Every panel, in the order of their tabs. The first is the one that shows the source and the open query.
pub fn all() -> Vec<Box<dyn Panel>> {
    vec![
        Box::<debug::DebugPanel>::default(),
        Box::<ambiguity::AmbiguityPanel>::default(),
        Box::<route::RoutePanel>::default(),
        Box::<walk::WalkPanel>::default(),
        Box::<scaling::ScalingPanel>::default(),
        Box::<soup::SoupPanel>::default(),
        Box::<types::TypesPanel>::default(),
    ]
}
