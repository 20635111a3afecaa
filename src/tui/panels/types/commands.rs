//! The commands of the Types panel, and its hints.

use super::{SCOPE, TypesPanel};
use crate::base::Direction::{Backward, Forward};
use crate::tui::shell::command::{Command, Hint, hint, table};

pub(super) const HINTS: &[Hint] = &[
    hint("previous-relation next-relation", "relation"),
    hint("right-to-left left-to-right", "direction"),
    hint("open-stall", "see stall"),
    hint("declare", "declare"),
    hint("edit", "edit"),
];

pub(super) fn commands() -> Vec<Command> {
    table! {
        |panel: TypesPanel, context, argument|
        "Types panel", SCOPE => {
            "next-relation" ["down", "j"] "Select the next relation" => panel.select_by(context, 1);
            "previous-relation" ["up", "k"] "Select the previous one" => panel.select_by(context, -1);
            "left-to-right" ["right"] "Look at its runs from left to right" => panel.face(Forward);
            "right-to-left" ["left"] "Look at its runs from right to left" => panel.face(Backward);
            "open-stall" ["enter"] "Open the smallest input that has no answer, at its stall" => panel.open_stall(context);
            "drawing-down" ["pagedown", "J"] "Scroll the drawing of its loops down" => panel.scroll(4);
            "drawing-up" ["pageup", "K"] "Scroll it up" => panel.scroll(-4);
        }
    }
}
