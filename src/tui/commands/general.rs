//! The commands that belong to no one panel.

use super::{Command, Scope, table};
use crate::tui::panes::Panel;
use crate::tui::workbench::Effect;

/// Panels, files, help and leaving.
pub const WORKBENCH: &[Command] = table! {
    Scope::Browsing => {
        "debug" ["1"] "Show the Debug panel" |w, _| w.show_panel(Panel::Debug);
        "ambiguity" ["2"] "Show the Ambiguity panel" |w, _| w.show_panel(Panel::Ambiguity);
        "route" ["3"] "Show the Route panel" |w, _| w.show_panel(Panel::Route);
        "walk" ["4"] "Show the Walk panel" |w, _| w.show_panel(Panel::Walk);
        "scaling" ["5"] "Show the Scaling panel" |w, _| w.show_panel(Panel::Scaling);
        "soup" ["6"] "Show the Soup panel" |w, _| w.show_panel(Panel::Soup);
        "edit" ["e"] "Edit the source" |w, _| w.start_editing();
        "help" ["?", "f1"] "Show this help" |w, _| w.show_help();
        "problems" ["!"] "List the errors and warnings" |w, _| w.list_problems();
        "dismiss" ["esc"] "Stop moving, and clear the selection and search" |w, _| w.dismiss();
                "seed NUMBER" [] "Choose the seed of the walk or soup in view, or else that of the query" |w, seed| w.reseed(seed);
        "theme [NAME]" [] "Change the colours" |w, name| w.choose_theme(name);
        "examples" [] "Open a built-in example" |w, _| w.pick_example();
        "tour" [] "Start the guided tour, or end it" |w, _| w.toggle_tour();
        "load FILES" [] "Open another program in place of this one (also :l)" |w, paths| w.load_typed(paths);
        "reload" [] "Look at the files on disk again (also :r)" |w, _| w.reload();
        "suspend" ["ctrl-z"] "Go to the shell; `fg` comes back" |w, _| w.request(Effect::Suspend);
    }
    Scope::Global => {
        "palette" ["ctrl-p"] "Find any command" |w, _| w.show_palette();
        "save" ["ctrl-s"] "Save the file (also :w)" |w, _| w.save();
        "save-as FILE" [] "Write the text to a new file" |w, path| w.save_as(path);
        "interrupt" ["ctrl-c"] "Stop whatever is running; in the editor, copy the selection" |w, _| w.interrupt();
        "redraw" ["ctrl-l"] "Draw the whole screen again" |w, _| w.request(Effect::Redraw);
        "quit" ["q", "ctrl-q"] "Quit, asking about unsaved text (also :q)" |w, _| w.quit();
    }
};
