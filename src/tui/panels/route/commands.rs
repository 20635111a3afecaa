//! The commands of the Route panel, and its hints.

use super::{CostChange, RoutePanel, SCOPE};
use crate::base::Direction::{Backward, Forward};
use crate::tui::shell::command::{Command, Hint, hint, table};

pub(super) const HINTS: &[Hint] = &[
    hint("step-backward step-forward", "step"),
    hint("previous-sub-rule next-sub-rule", "sub-rule"),
    hint("raise-cost lower-cost", "cost"),
    hint("flip", "flip"),
    hint("next-rule", "next rule"),
    hint("edit", "edit"),
    hint("pan-left pan-down pan-up pan-right", "pan"),
];

pub(super) fn commands() -> Vec<Command> {
    table! {
        |panel: RoutePanel, context, argument|
        "Route panel", SCOPE => {
            "next-rule" ["n"] "Show the next rule that has sub-rules" => panel.cycle_rule(context, Forward);
            "previous-rule" ["N"] "Show the previous one" => panel.cycle_rule(context, Backward);
            "next-sub-rule" ["down"] "Select the next sub-rule" => panel.select_by(context, 1);
            "previous-sub-rule" ["up"] "Select the previous one" => panel.select_by(context, -1);
            "edit-sub-rule" ["enter"] "Edit the selected sub-rule" => panel.edit_selected(context);
            "raise-cost" ["+", "="] "Give the selected sub-rule one more full stop"
                => panel.change_cost(context, CostChange::Raise);
            "lower-cost" ["-"] "Take one away" => panel.change_cost(context, CostChange::Lower);
            "flip" ["f"] "Read the rule the other way" => panel.flip();
            "pan-left" ["h"] "Pan the graph left" => panel.pan_by(-8, 0);
            "pan-down" ["j", "pagedown"] "Pan it down" => panel.pan_by(0, 4);
            "pan-up" ["k", "pageup"] "Pan it up" => panel.pan_by(0, -4);
            "pan-right" ["l"] "Pan it right" => panel.pan_by(8, 0);
        }
    }
}
