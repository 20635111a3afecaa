//! What can be typed at Σ's prompt.

use crate::debug::prompt::{Continuation, EntryKind, Prompt, PromptDirective};
use crate::sigma::syntax::{is_blank, is_declaration, is_unfinished};

pub const PROMPT: Prompt = Prompt {
    sign: "σ> ",
    help: HELP,
    own_directive,
    kind_of,
    continuation,
    gathers_declarations: false,
    unsigned_hint: None,
};

const HELP: &str = "\
TERM          run a term up, and then down
> TERM        run it down; `< TERM` runs it up, and `| TERM` whichever way it can
> @2.3 TERM   run only item 3 of its item 2
DECLARATION   add a `perm`, `def`, `inh` or `grp`; an open bracket goes on to the next line
:l FILE…      load files, in place of those loaded and of what was declared
:r            reload them
:p            list the definitions
:doc NAME     describe a name, or search for it
:n N          stop each run after N steps
:u            lift that limit
:q            quit";

fn own_directive(word: &str) -> Option<PromptDirective> {
    match word {
        ":n" => Some(PromptDirective::LimitSteps),
        ":u" => Some(PromptDirective::LiftLimit),
        _ => None,
    }
}

fn kind_of(entry: &str) -> EntryKind {
    if entry.trim_start().starts_with(':') {
        EntryKind::UnknownDirective
    } else if is_blank(entry) {
        EntryKind::Blank
    } else if is_declaration(entry) {
        EntryKind::Declaration
    } else {
        EntryKind::Query
    }
}

fn continuation(entry: &str) -> Continuation {
    if is_unfinished(entry) { Continuation::Line } else { Continuation::Nothing }
}
