//! The commands of the Debug panel, and its hints.

use super::{DebugPanel, Pane, SCOPE};
use crate::base::Direction::{Backward, Forward};
use crate::debug::language::Language;
use crate::tui::run::OpenQuery;
use crate::tui::shell::command::{Command, Hint, hint, table};

pub(super) fn commands() -> Vec<Command> {
    table! {
        |panel: DebugPanel, context, argument|
        "Moving in time", SCOPE => {
            "over-forward" ["down"] "Step over a sub-term" => context.run.step_over(Forward);
            "over-backward" ["up"] "Step back over a sub-term" => context.run.step_over(Backward);
            "out-forward" ["o"] "Run until this sub-term is collected" => context.run.step_out(Forward);
            "out-backward" ["O"] "Run back to before it was spawned" => context.run.step_out(Backward);
            "pass-library" ["L"] "Let stepping pass over the library, or not" => context.run.toggle_passing_library();
            "cursor-forward" ["r"] "Run to the cursor's line" => context.run_to_cursor(Forward);
            "cursor-backward" ["R"] "Run back to the cursor's line" => context.run_to_cursor(Backward);
            "play-forward" ["p", "space"] "Play, or pause" => context.run.play(Forward);
            "play-backward" ["P"] "Play backwards, or pause" => context.run.play(Backward);
            "brownian [BIAS]" ["v"] "Jitter both ways as a molecule would, at a bias; or pause"
                => context.run.jitter(&context.workspace, argument);
            "faster" ["+", "="] "Play faster" => context.run.change_speed(1);
            "slower" ["-"] "Play slower" => context.run.change_speed(-1);
            "bookmark [NAME]" ["m"] "Bookmark this step, or remove its bookmark"
                => context.run.toggle_bookmark(argument);
            "next-bookmark" ["]"] "Go to the next bookmark" => context.run.go_to_bookmark(Forward);
            "previous-bookmark" ["["] "Go to the previous bookmark" => context.run.go_to_bookmark(Backward);
            "bookmarks" ["M"] "List the bookmarks" => context.run.list_bookmarks();
        }
        "Queries", SCOPE => {
            "next-query" ["n"] "Open the next saved query" => context.run.cycle_query(&context.workspace, Forward);
            "previous-query" ["N"] "Open the previous saved query"
                => context.run.cycle_query(&context.workspace, Backward);
            "queries" ["Q"] "List the saved queries, and templates for new ones"
                => context.run.list_queries(&context.workspace);
            "explore-down" ["shift-down"] "In Σ, run the selected sub-term down, as a query of its own"
                => panel.explore(context, Forward);
            "explore-up" ["shift-up"] "In Σ, run it up" => panel.explore(context, Backward);
            "explore-back" ["backspace"] "Return to the query that was explored from"
                => context.run.explore_back(&context.workspace);
            "save-query" [] "Add the open query to the file" => context.save_query();
        }
        "Stopping and asking", SCOPE => {
            "break [PATTERN]" ["b"] "Break at the cursor's line; or at a term, a relation or `name = value`"
                => context.toggle_breakpoint(argument);
            "breakpoints" ["B"] "List the breakpoints, to remove one" => context.run.list_breakpoints();
            "clear-breakpoints" [] "Remove every breakpoint" => context.run.clear_breakpoints();
            "origin" ["w"] "Go to the step where the selected value was built" => panel.go_to_origin(context);
            "uses" ["u"] "List every use of the rule under the cursor" => context.list_uses();
            "profile" ["f"] "Count each rule's rewrites, in a table and the gutter; or hide them"
                => context.run.toggle_profile();
            "departure" ["d"] "Go to the first step that the latest edit changed" => context.run.go_to_departure();
        }
        "Looking", SCOPE => {
            "next-pane" ["tab"] "Focus the next pane" => panel.cycle_focus(context, Forward);
            "previous-pane" ["backtab"] "Focus the previous pane" => panel.cycle_focus(context, Backward);
            "select-next" ["j"] "Select the next line, sub-term, binding or frame"
                => panel.select_next(context, Forward);
            "select-previous" ["k"] "Select the previous one" => panel.select_next(context, Backward);
            "select-page-down" ["pagedown"] "Select a page further on" => panel.select_page(context, Forward);
            "select-page-up" ["pageup"] "Select a page further back" => panel.select_page(context, Backward);
            "select-last" ["J"] "Select the last one" => panel.select_end(context, Forward);
            "select-first" ["K"] "Select the first one" => panel.select_end(context, Backward);
            "frame DEPTH" [] "Select the frame at a depth" => panel.select_frame(context, argument);
            "choose" ["enter"] "Open the saved query, unfold the sub-term, or inspect the binding"
                => panel.choose(context);
            "tree" ["t"] "Show the term as a tree, or not" => panel.toggle_tree();
            "sugar" ["s"] "Show numbers, lists and strings as they really are, or not" => panel.toggle_sugar(context);
            "garbage" ["G"] "Show garbage, or hide it" => panel.toggle_garbage(context);
            "unfold" ["x"] "Show more of a large term" => panel.unfold();
            "fold" ["X"] "Fold a large term to fit again" => panel.fold();
            "copy-term" ["y"] "Copy the selected term to the clipboard" => panel.copy_term(context);
            "zoom" ["z"] "Let the pane in focus fill the panel, or not" => panel.toggle_zoom(context);
            "wider" [")"] "Widen the source pane" => panel.widen(context, 5);
            "narrower" ["("] "Narrow the source pane" => panel.widen(context, -5);
            "taller" ["}"] "Heighten the pane in focus" => panel.heighten(10);
            "shorter" ["{"] "Lower the pane in focus" => panel.heighten(-10);
        }
    }
}

const STEP: Hint = hint("step-backward step-forward", "step");
const SELECT: Hint = hint("select-next select-previous", "select");
const PANE: Hint = hint("next-pane", "pane");
const ZOOM: Hint = hint("zoom", "zoom");
const EDIT: Hint = hint("edit", "edit");
const ORIGIN: Hint = hint("origin", "origin");
const COPY: Hint = hint("copy-term", "copy");
const PALETTE: Hint = hint("palette", "commands");

const WITHOUT_QUERY: &[Hint] = &[hint("prompt", "query or command"), EDIT, hint("problems", "problems"), PALETTE];
const WHILE_MOVING: &[Hint] = &[hint("interrupt", "stop"), hint("slower faster", "speed")];
const IN_SOURCE: &[Hint] = &[
    STEP,
    hint("over-backward over-forward", "over"),
    hint("run-backward run-forward", "run"),
    hint("break", "break"),
    EDIT,
    hint("prompt", "query"),
    hint("next-query", "next query"),
    PANE,
    hint("select-next select-previous", "cursor"),
    hint("play-forward", "play"),
    hint("out-forward", "out"),
    hint("cursor-forward", "to cursor"),
    hint("pass-library", "library"),
    hint("doc", "doc"),
    hint("bookmark", "bookmark"),
    hint("uses", "uses"),
    hint("profile", "profile"),
    PALETTE,
];
const IN_TERM: &[Hint] = &[
    SELECT,
    ORIGIN,
    hint("tree", "tree"),
    hint("choose", "unfold"),
    COPY,
    PANE,
    hint("sugar", "sugar"),
    hint("garbage", "garbage"),
    hint("fold", "fold"),
    ZOOM,
    STEP,
];
const EXPLORE: Hint = hint("explore-down explore-up", "explore");
const IN_EXPLORABLE_TERM: &[Hint] = &[
    SELECT,
    EXPLORE,
    ORIGIN,
    hint("tree", "tree"),
    hint("choose", "unfold"),
    COPY,
    PANE,
    hint("sugar", "sugar"),
    ZOOM,
    STEP,
];
const WHILE_EXPLORING: &[Hint] = &[
    hint("explore-back", "back"),
    STEP,
    hint("run-backward run-forward", "run"),
    SELECT,
    EXPLORE,
    PANE,
    COPY,
    PALETTE,
];
const IN_BINDINGS: &[Hint] = &[SELECT, hint("choose", "inspect"), ORIGIN, COPY, PANE, ZOOM, STEP];
const IN_STACK: &[Hint] = &[SELECT, hint("select-first select-last", "bottom/top"), PANE, ZOOM, STEP];
const IN_EXPLANATION: &[Hint] = &[hint("select-next select-previous", "scroll"), PANE, ZOOM, STEP];

/// The footer's hints, which follow the focus.
pub(super) fn hints(focus: Pane, run: &OpenQuery, language: Language) -> &'static [Hint] {
    match focus {
        _ if run.session().is_none() => WITHOUT_QUERY,
        _ if run.is_moving() => WHILE_MOVING,
        _ if run.is_exploring() => WHILE_EXPLORING,
        Pane::Source => IN_SOURCE,
        Pane::Term if language.dialect().can_explore => IN_EXPLORABLE_TERM,
        Pane::Term => IN_TERM,
        Pane::Bindings => IN_BINDINGS,
        Pane::Stack => IN_STACK,
        Pane::Explanation => IN_EXPLANATION,
    }
}
