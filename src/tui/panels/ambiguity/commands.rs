//! The commands of the Ambiguity panel, and its hints.

use super::{AmbiguityPanel, SCOPE};
use crate::tui::shell::command::{Command, Hint, hint, table};

/// The hints while triangles are listed.
pub(super) const TRIANGLE_HINTS: &[Hint] = &[
    hint("previous-overlap next-overlap", "triangle"),
    hint("previous-corner next-corner", "corner"),
    hint("corner-source", "source"),
    hint("edit", "edit"),
];

/// Those while patterns are.
pub(super) const PATTERN_HINTS: &[Hint] = &[
    hint("previous-overlap next-overlap", "pattern"),
    hint("pin", "pin, to compare"),
    hint("corner-source", "source"),
    hint("edit", "edit"),
];

pub(super) fn commands() -> Vec<Command> {
    table! {
        |panel: AmbiguityPanel, context, argument|
        "Ambiguity panel", SCOPE => {
            "next-overlap" ["down", "j"] "Select the next triangle or pattern" => panel.select_by(context, 1);
            "previous-overlap" ["up", "k"] "Select the previous one" => panel.select_by(context, -1);
            "overlaps-down" ["pagedown"] "Select one a page further on" => panel.select_by(context, 15);
            "overlaps-up" ["pageup"] "Select one a page further back" => panel.select_by(context, -15);
            "next-corner" ["right", "tab"] "Select the triangle's next corner" => panel.turn_corner(context, 1);
            "previous-corner" ["left", "backtab"] "Select its previous corner" => panel.turn_corner(context, -1);
            "corner-source" ["enter"] "Go to the selected pattern's source" => panel.go_to_source(context);
            "pin" ["space"] "Pin a pattern, to see what keeps any other apart from it" => panel.toggle_pin();
        }
    }
}
