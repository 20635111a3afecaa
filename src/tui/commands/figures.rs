//! The commands of the panels that draw figures.

use super::{Command, Scope, table};
use crate::tui::panes::Panel;

/// What the Walk and Scaling panels share.
pub const EXPLORING: &[Command] = table! {
    Scope::Exploring => {
        "next-parameter" ["down", "j"] "Select the next parameter" |w, _| w.select_dial(1);
        "previous-parameter" ["up", "k"] "Select the previous one" |w, _| w.select_dial(-1);
        "increase" ["right"] "Turn it up" |w, _| w.turn_dial(None, 1);
        "decrease" ["left"] "Turn it down" |w, _| w.turn_dial(None, -1);
        "increase-more" ["pageup", "shift-right"] "Turn it up tenfold" |w, _| w.turn_dial(None, 10);
        "decrease-more" ["pagedown", "shift-left"] "Turn it down tenfold" |w, _| w.turn_dial(None, -10);
        "type-value" ["enter", "="] "Type its value, such as 1e-3 or 2.7 AU, or pick it from a list" |w, _| w.ask_for_value();
        "set SETTINGS" [] "Set parameters by name, as in `bias 0.01, width 5`" |w, settings| w.change_dials(|dials| dials.set(settings));
        "next-view" ["tab"] "Show the next view" |w, _| w.turn_dial(Some("view"), 1);
        "previous-view" ["backtab"] "Show the previous view" |w, _| w.turn_dial(Some("view"), -1);
        "presets" ["p"] "List the presets" |w, _| w.list_presets();
        "readout-left" ["h", ","] "Move the read-out cursor left" |w, _| w.place_readout(|share| share - 0.02);
        "readout-right" ["l", "."] "Move it right" |w, _| w.place_readout(|share| share + 0.02);
    }
    Scope::Figure => {
        "export FILE" ["x"] "Write the figure to a file that ends in .svg or .csv" |w, path| w.export(path);
    }
    Scope::Panel(Panel::Walk) => {
        "pause-walk" ["space"] "Pause the walkers, or let them go on" |w, _| w.pause_walk();
        "step-walk" ["s"] "Move them one step" |w, _| w.step_walk();
        "reset-walk" ["r"] "Start them again" |w, _| w.reset_walk(false);
        "reseed-walk" ["R"] "Start them again with the next seed" |w, _| w.reset_walk(true);
    }
};
