//! The commands for the open query that more than one panel has.

use super::OpenQuery;
use crate::base::Direction::{Backward, Forward};
use crate::tui::shell::command::{Command, Scope, table};

/// The simplest movements, and typing a query.
pub fn commands() -> Vec<Command> {
    table! {
        |run: OpenQuery, workspace, argument|
        "Moving in time", Scope::Stepping => {
            "step-forward" ["right"] "Take one step" => run.step(Forward);
            "step-backward" ["left"] "Undo one step" => run.step(Backward);
            "run-forward" ["end"] "Run to the end, or to a breakpoint" => run.run_on(Forward);
            "run-backward" ["home"] "Run back to the start, or to a breakpoint" => run.run_on(Backward);
            "goto STEP" ["g"] "Go to a step, a bookmark or `end`, past any breakpoints" => run.go_to(argument);
        }
        "Queries", Scope::Browsing => {
            "prompt" [":"] "Type a query or a command" => run.shell.open_command_line("");
            "query-forward" [">"] "Type a query that runs left to right" => run.shell.open_command_line("> ");
            "query-backward" ["<"] "Type a query that runs right to left" => run.shell.open_command_line("< ");
            "query-term" ["|"] "Type a term to run" => run.shell.open_command_line("| ");
            "variables" [] "Show the variables that queries have bound (also :v)" => run.show_variables();
            "garbage-of [VARIABLES]" [] "Show variables with their garbage (also :g)" => run.show_garbage(argument);
            "rules" [] "Show every rule with its route (also :p)" => run.show_rules(workspace);
        }
    }
}
