//! The commands of the Soup panel, and its hints.

use super::lists::List;
use super::{SCOPE, SoupPanel};
use crate::base::Direction::{Backward, Forward};
use crate::tui::panels::{export, plot_commands};
use crate::tui::shell::command::{Command, Hint, hint, table};

pub(super) const HINTS: &[Hint] = &[
    hint("soup-forward", "run/pause"),
    hint("event-backward event-forward", "event"),
    hint("soup-slower soup-faster", "speed"),
    hint("fire", "fire"),
    hint("next-soup", "next soup"),
    hint("observe", "observe"),
    hint("runs", "many runs"),
    hint("toggle-series", "hide"),
    hint("log-axis", "log"),
    hint("other-list", "list"),
    hint("currents", "currents"),
    hint("hold", "hold"),
    hint("soup-backward", "run back"),
    hint("reset-soup reseed-soup", "reset/reseed"),
    hint("with", "type a soup"),
    hint("export", "export"),
    hint("edit", "edit"),
];

pub(super) fn commands() -> Vec<Command> {
    let own = table! {
        |panel: SoupPanel, context, argument|
        "Soup panel", SCOPE => {
            "soup-forward" ["space", "p", "end"] "Run the soup, or pause it" => panel.toggle_running(Forward);
            "soup-backward" ["P", "home"] "Run it back, or pause it" => panel.toggle_running(Backward);
            "event-forward" ["right"] "Let one event happen" => panel.step(context, Forward);
            "event-backward" ["left"] "Undo one event" => panel.step(context, Backward);
            "soup-faster" ["+", "="] "Run faster" => panel.change_speed(1);
            "soup-slower" ["-"] "Run slower" => panel.change_speed(-1);
            "other-list" ["tab", "backtab"] "Go between species and reactions" => panel.switch_lists();
            "currents" ["c"] "Go to the list of rules and their net currents" => panel.select_by(List::Currents, 0);
            "soup-down" ["down", "j"] "Select the next one" => panel.select_by(panel.lists.focus, 1);
            "soup-up" ["up", "k"] "Select the previous one" => panel.select_by(panel.lists.focus, -1);
            "fire" ["enter"] "Make the selected reaction happen" => panel.fire();
            "hold" ["h"] "Hold the selected species' count, or let it go" => panel.toggle_hold();
            "observe [NAME: PARTIES]" ["o"] "Plot a number in the selected species, or else a typed observable"
                => panel.observe(context, argument);
            "unobserve" ["O"] "Take away the observable that was added last" => panel.unobserve(context);
            "plot-species" ["v"] "Plot the species in place of the observables, or go back" => panel.toggle_subjects();
            "runs [N [TIME]]" ["m"] "Plot the mean and spread of many runs, or go back to one"
                => panel.toggle_ensemble(argument);
            "next-soup" ["n"] "Open the next saved soup" => panel.open_next();
            "with PARTIES" ["w"] "Type a soup, such as `9 * | Fuel; | Count 0`" => panel.open_typed(argument);
            "reset-soup" ["r"] "Start again" => panel.restart();
            "reseed-soup" ["R"] "Start again with the next seed" => panel.restart_with_next_seed();
        }
    };
    export::commands::<SoupPanel>().into_iter().chain(plot_commands::commands::<SoupPanel>()).chain(own).collect()
}
