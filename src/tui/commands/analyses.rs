//! The commands of the Ambiguity and Route panels.

use super::{Command, Scope, table};
use crate::program::Direction::{Backward, Forward};
use crate::tui::panes::Panel;

/// The Ambiguity panel.
pub const AMBIGUITY: &[Command] = table! {
    Scope::Panel(Panel::Ambiguity) => {
        "next-overlap" ["down", "j"] "Select the next triangle or pattern" |w, _| w.move_overlap(1, 0);
        "previous-overlap" ["up", "k"] "Select the previous one" |w, _| w.move_overlap(-1, 0);
        "overlaps-down" ["pagedown"] "Select one a page further on" |w, _| w.move_overlap(15, 0);
        "overlaps-up" ["pageup"] "Select one a page further back" |w, _| w.move_overlap(-15, 0);
        "next-corner" ["right", "tab"] "Select the triangle's next corner" |w, _| w.move_overlap(0, 1);
        "previous-corner" ["left", "backtab"] "Select its previous corner" |w, _| w.move_overlap(0, 2);
        "corner-source" ["enter"] "Go to the selected pattern's source" |w, _| w.go_to_corner();
        "pin" ["space"] "Pin a pattern, to see what keeps any other apart from it" |w, _| w.pin_pattern();
    }
};

/// The Route panel.
pub const ROUTE: &[Command] = table! {
    Scope::Panel(Panel::Route) => {
        "next-rule" ["n"] "Show the next rule that has sub-rules" |w, _| w.cycle_rule(Forward);
        "previous-rule" ["N"] "Show the previous one" |w, _| w.cycle_rule(Backward);
        "next-sub-rule" ["down"] "Select the next sub-rule" |w, _| w.select_sub_rule(|selected| selected + 1);
        "previous-sub-rule" ["up"] "Select the previous one" |w, _| w.select_sub_rule(|selected| selected.saturating_sub(1));
        "edit-sub-rule" ["enter"] "Edit the selected sub-rule" |w, _| w.select_sub_rule(|selected| selected).and(w.start_editing());
        "raise-cost" ["+", "="] "Give the selected sub-rule one more full stop" |w, _| w.change_cost(true);
        "lower-cost" ["-"] "Take one away" |w, _| w.change_cost(false);
        "flip" ["f"] "Read the rule the other way" |w, _| w.flip_route();
        "pan-left" ["h"] "Pan the graph left" |w, _| w.pan_route(-8, 0);
        "pan-down" ["j", "pagedown"] "Pan it down" |w, _| w.pan_route(0, 4);
        "pan-up" ["k", "pageup"] "Pan it up" |w, _| w.pan_route(0, -4);
        "pan-right" ["l"] "Pan it right" |w, _| w.pan_route(8, 0);
    }
};
