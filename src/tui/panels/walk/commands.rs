//! The commands of the Walk panel, and its hints.

use super::{SCOPE, WalkPanel};
use crate::tui::panels::explorer;
use crate::tui::shell::command::{Command, Hint, hint, table};

pub(super) const HINTS: &[Hint] = &[
    hint("previous-parameter next-parameter", "select"),
    hint("decrease increase", "change"),
    hint("next-view", "view"),
    hint("pause-walk", "pause"),
    hint("presets", "presets"),
    hint("type-value", "type"),
    hint("export", "export"),
    hint("readout-left readout-right", "cursor"),
    hint("zoom-in zoom-out", "zoom"),
    hint("toggle-series", "hide"),
    hint("step-walk", "step"),
    hint("reset-walk reseed-walk", "reset/reseed"),
];

pub(super) fn commands() -> Vec<Command> {
    let own = table! {
        |panel: WalkPanel, context, argument|
        "Walk and Scaling panels", SCOPE => {
            "pause-walk" ["space"] "Pause the walkers, or let them go on" => panel.toggle_pause(context);
            "step-walk" ["s"] "Move them one step" => panel.step();
            "reset-walk" ["r"] "Start them again" => panel.restart(context);
            "reseed-walk" ["R"] "Start them again with the next seed" => panel.restart_with_next_seed(context);
        }
    };
    explorer::commands::<WalkPanel>().into_iter().chain(own).collect()
}
