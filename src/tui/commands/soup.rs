//! The commands of the Soup panel.

use super::{Command, Scope, table};
use crate::program::Direction::{Backward, Forward};
use crate::tui::panes::Panel;

/// Running a soup, and looking into it.
pub const SOUP: &[Command] = table! {
    Scope::Panel(Panel::Soup) => {
        "soup-forward" ["space", "p", "end"] "Run the soup, or pause it" |w, _| w.run_soup(Forward);
        "soup-backward" ["P", "home"] "Run it back, or pause it" |w, _| w.run_soup(Backward);
        "event-forward" ["right"] "Let one event happen" |w, _| w.step_soup(Forward);
        "event-backward" ["left"] "Undo one event" |w, _| w.step_soup(Backward);
        "soup-faster" ["+", "="] "Run faster" |w, _| w.change_soup_speed(1);
        "soup-slower" ["-"] "Run slower" |w, _| w.change_soup_speed(-1);
        "other-list" ["tab", "backtab"] "Go between species and reactions" |w, _| w.select_in_soup(!w.panels.stirring.on_reactions, |at| at);
        "soup-down" ["down", "j"] "Select the next one" |w, _| w.select_in_soup(w.panels.stirring.on_reactions, |at| at + 1);
        "soup-up" ["up", "k"] "Select the previous one" |w, _| w.select_in_soup(w.panels.stirring.on_reactions, |at| at.saturating_sub(1));
        "fire" ["enter"] "Make the selected reaction happen" |w, _| w.fire();
        "hold" ["h"] "Hold the selected species' count, or let it go" |w, _| w.hold();
        "next-soup" ["n"] "Open the next saved soup" |w, _| w.restart_soup(|soup| soup.chosen = Err(soup.chosen.as_ref().map_or_else(|place| place + 1, |_| 0)));
        "with PARTIES" ["w"] "Type a soup, such as `9 * | Fuel; | Count 0`" |w, text| w.restart_soup(|soup| soup.chosen = Ok(text.into()));
        "reset-soup" ["r"] "Start again" |w, _| w.restart_soup(|_| {});
        "reseed-soup" ["R"] "Start again with the next seed" |w, _| w.restart_soup(|soup| soup.seed = soup.seed.wrapping_add(1));
    }
};
