//! The commands of every panel that has parameters and a figure.

use super::zoom::{Zoom, set_range, unzoom, zoom};
use super::{Explores, SCOPE};
use crate::figures::parameters::VIEW;
use crate::plot::WhichAxis::{Horizontal, Vertical};
use crate::tui::panels::{export, plot_commands};
use crate::tui::shell::command::{Command, table};

/// The commands, for one kind of panel.
pub fn commands<P: Explores>() -> Vec<Command> {
    let own = table! {
        |panel: P, context, argument|
        "Walk and Scaling panels", SCOPE => {
            "next-parameter" ["down", "j"] "Select the next parameter" => panel.select_by(1);
            "previous-parameter" ["up", "k"] "Select the previous one" => panel.select_by(-1);
            "increase" ["right"] "Turn it up" => panel.turn_selected(context, 1);
            "decrease" ["left"] "Turn it down" => panel.turn_selected(context, -1);
            "increase-more" ["pageup", "shift-right"] "Turn it up tenfold" => panel.turn_selected(context, 10);
            "decrease-more" ["pagedown", "shift-left"] "Turn it down tenfold" => panel.turn_selected(context, -10);
            "type-value" ["enter", "="] "Type its value, such as 1e-3 or 2.7 AU, or pick it from a list"
                => panel.ask_for_value(context);
            "set SETTINGS" [] "Set parameters by name, as in `bias 0.01, width 5`" => panel.assign(context, argument);
            "next-view" ["tab"] "Show the next view" => panel.turn(context, &VIEW, 1);
            "previous-view" ["backtab"] "Show the previous view" => panel.turn(context, &VIEW, -1);
            "presets" ["p"] "List the presets" => panel.list_presets(context);
            "readout-left" ["h", ","] "Move the read-out cursor left" => panel.move_readout(context, -0.02);
            "readout-right" ["l", "."] "Move it right" => panel.move_readout(context, 0.02);
            "zoom-in" ["+"] "Zoom in around the cursor" => zoom(panel, Horizontal, Zoom::In);
            "zoom-out" ["-"] "Zoom out" => zoom(panel, Horizontal, Zoom::Out);
            "zoom-in-vertically" ["}"] "Zoom the vertical axis in" => zoom(panel, Vertical, Zoom::In);
            "zoom-out-vertically" ["{"] "Zoom it out" => zoom(panel, Vertical, Zoom::Out);
            "unzoom" ["0"] "Show the whole of both axes" => unzoom(panel);
            "x-range FROM..TO" [] "Zoom the horizontal axis to a range"
                => set_range(panel, context, Horizontal, argument);
            "y-range FROM..TO" [] "Zoom the vertical axis to a range" => set_range(panel, context, Vertical, argument);
        }
    };
    own.into_iter().chain(export::commands::<P>()).chain(plot_commands::commands::<P>()).collect()
}
