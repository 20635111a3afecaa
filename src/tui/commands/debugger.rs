//! The commands of the Debug panel.

use super::{Command, Scope, table};
use crate::debug::seek::Seek;
use crate::program::Direction::{Backward, Forward};
use crate::tui::overlay::prompt::Prompt;
use crate::tui::panes::Panel;

/// Every movement, each beside its mirror.
pub const MOVING: &[Command] = table! {
    Scope::Stepping => {
        "step-forward" ["right"] "Take one step" |w, _| w.step(Forward);
        "step-backward" ["left"] "Undo one step" |w, _| w.step(Backward);
        "run-forward" ["end"] "Run to the end, or to a breakpoint" |w, _| w.seek(|_| Seek::until(Forward, Vec::new()));
        "run-backward" ["home"] "Run back to the start, or to a breakpoint" |w, _| w.seek(|_| Seek::until(Backward, Vec::new()));
        "goto STEP" ["g"] "Go to a step, a bookmark or `end`, past any breakpoints" |w, step| w.go_to(step);
    }
    Scope::Panel(Panel::Debug) => {
        "over-forward" ["down"] "Step over a sub-term" |w, _| w.seek(|machine| Seek::over(machine, Forward));
        "over-backward" ["up"] "Step back over a sub-term" |w, _| w.seek(|machine| Seek::over(machine, Backward));
        "out-forward" ["o"] "Run until this sub-term is collected" |w, _| w.seek(|machine| Seek::out(machine, Forward));
        "out-backward" ["O"] "Run back to before it was spawned" |w, _| w.seek(|machine| Seek::out(machine, Backward));
        "cursor-forward" ["r"] "Run to the cursor's line" |w, _| w.run_to_cursor(Forward);
        "cursor-backward" ["R"] "Run back to the cursor's line" |w, _| w.run_to_cursor(Backward);
        "play-forward" ["p", "space"] "Play, or pause" |w, _| w.play(Forward);
        "play-backward" ["P"] "Play backwards, or pause" |w, _| w.play(Backward);
        "brownian [BIAS]" ["v"] "Jitter both ways as a molecule would, at a bias; or pause" |w, bias| w.jitter(bias);
        "faster" ["+", "="] "Play faster" |w, _| w.change_speed(1);
        "slower" ["-"] "Play slower" |w, _| w.change_speed(-1);
        "bookmark [NAME]" ["m"] "Bookmark this step, or remove its bookmark" |w, name| w.bookmark(name);
        "next-bookmark" ["]"] "Go to the next bookmark" |w, _| w.go_to_bookmark(Forward);
        "previous-bookmark" ["["] "Go to the previous bookmark" |w, _| w.go_to_bookmark(Backward);
        "bookmarks" ["M"] "List the bookmarks" |w, _| w.list_bookmarks();
    }
};

/// Choosing what to run.
pub const QUERIES: &[Command] = table! {
    Scope::Browsing => {
        "prompt" [":"] "Type a query or a command" |w, _| w.open(Prompt::command(""));
        "query-forward" [">"] "Type a query that runs left to right" |w, _| w.open(Prompt::command("> "));
        "query-backward" ["<"] "Type a query that runs right to left" |w, _| w.open(Prompt::command("< "));
        "query-term" ["|"] "Type a term to run" |w, _| w.open(Prompt::command("| "));
        "variables" [] "Show the variables that queries have bound (also :v)" |w, _| w.show_variables(None);
        "garbage-of [VARIABLES]" [] "Show variables with their garbage (also :g)" |w, names| w.show_variables(Some(names));
        "rules" [] "Show every rule with its route (also :p)" |w, _| w.show_rules();
    }
    Scope::Panel(Panel::Debug) => {
        "next-query" ["n"] "Open the next saved query" |w, _| w.cycle_query(Forward);
        "previous-query" ["N"] "Open the previous saved query" |w, _| w.cycle_query(Backward);
        "queries" ["Q"] "List the saved queries, and templates for new ones" |w, _| w.list_queries();
        "save-query" [] "Add the open query to the file" |w, _| w.save_query();
    }
};

/// Breakpoints and questions.
pub const ASKING: &[Command] = table! {
    Scope::Panel(Panel::Debug) => {
        "break [PATTERN]" ["b"] "Break at the cursor's line; or at a term, or at `name = value`" |w, at| w.toggle_breakpoint(at);
        "breakpoints" ["B"] "List the breakpoints, to remove one" |w, _| w.list_breakpoints();
        "clear-breakpoints" [] "Remove every breakpoint" |w, _| w.clear_breakpoints();
        "origin" ["w"] "Go to the step where the selected value was built" |w, _| w.go_to_origin();
        "uses" ["u"] "List every use of the rule under the cursor" |w, _| w.list_uses();
        "profile" ["f"] "Count each rule's rewrites, in a table and the gutter; or hide them" |w, _| w.toggle_profile();
        "departure" ["d"] "Go to the first step that the latest edit changed" |w, _| w.go_to_departure();
    }
};

/// Panes, and how they show terms.
pub const LOOKING: &[Command] = table! {
    Scope::Panel(Panel::Debug) => {
        "next-pane" ["tab"] "Focus the next pane" |w, _| w.cycle_focus(1);
        "previous-pane" ["backtab"] "Focus the previous pane" |w, _| w.cycle_focus(-1);
        "select-next" ["j"] "Select the next line, sub-term, binding or frame" |w, _| w.select_by(w.focus, 1);
        "select-previous" ["k"] "Select the previous one" |w, _| w.select_by(w.focus, -1);
        "select-page-down" ["pagedown"] "Select a page further on" |w, _| w.select_by(w.focus, w.page_of(w.focus));
        "select-page-up" ["pageup"] "Select a page further back" |w, _| w.select_by(w.focus, -w.page_of(w.focus));
        "select-last" ["J"] "Select the last one" |w, _| w.select_by(w.focus, isize::MAX);
        "select-first" ["K"] "Select the first one" |w, _| w.select_by(w.focus, -isize::MAX);
        "frame DEPTH" [] "Select the frame at a depth" |w, depth| w.select_frame_at(depth);
        "choose" ["enter"] "Open the saved query, unfold the sub-term, or inspect the binding" |w, _| w.choose();
        "tree" ["t"] "Show the term as a tree, or not" |w, _| w.view(|viewing| viewing.tree ^= true);
        "sugar" ["s"] "Show numbers, lists and strings as they really are, or not" |w, _| w.view(|viewing| viewing.sugar ^= true);
        "garbage" ["G"] "Show garbage, or hide it" |w, _| w.view(|viewing| viewing.garbage ^= true);
        "unfold" ["x"] "Show more of a large term" |w, _| w.view(|viewing| viewing.unfolding = (viewing.unfolding + 1).min(6));
        "fold" ["X"] "Fold a large term to fit again" |w, _| w.view(|viewing| (viewing.unfolding, viewing.folds) = Default::default());
        "copy-term" ["y"] "Copy the selected term to the clipboard" |w, _| w.copy_term();
        "zoom" ["z"] "Let the pane in focus fill the panel, or not" |w, _| w.arrange(|panes| panes.zoomed ^= true);
        "wider" [")"] "Widen the source pane" |w, _| w.arrange(|panes| panes.source += 5);
        "narrower" ["("] "Narrow the source pane" |w, _| w.arrange(|panes| panes.source -= 5);
        "taller" ["}"] "Heighten the pane in focus" |w, _| w.heighten(5);
        "shorter" ["{"] "Lower the pane in focus" |w, _| w.heighten(-5);
    }
};
