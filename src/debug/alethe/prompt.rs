//! What can be typed at Alethe's prompt.

use crate::alethe::syntax::token::{Kind, each_token};
use crate::base::FileId;
use crate::debug::prompt::{Continuation, EntryKind, Prompt, PromptDirective, is_query};

pub const PROMPT: Prompt = Prompt {
    sign: "% ",
    help: HELP,
    own_directive,
    kind_of,
    continuation,
    gathers_declarations: true,
    unsigned_hint: Some("or, if it is a rule to add, end it with `;`"),
};

const HELP: &str = "\
| TERM        run a term
> RELATION    run the left side, and match the result against the right
< RELATION    the same from right to left
DECLARATION   add a rule, `data` or `import`; an empty line ends a rule's body
:u            take back the latest declaration
:l FILE…      load files, or `std`, in place of those loaded and of what was declared
:r            reload them
:doc NAME     describe a name, or search for it
:v            show the variables
:g VAR…       show variables with their garbage
:p            show the rules, with their routes
:q            quit";

fn own_directive(word: &str) -> Option<PromptDirective> {
    match word {
        ":u" | ":undo" => Some(PromptDirective::TakeBack),
        ":v" | ":variables" => Some(PromptDirective::Variables),
        ":g" | ":garbage" => Some(PromptDirective::Garbage),
        "?" => Some(PromptDirective::Help),
        _ => None,
    }
}

fn kind_of(entry: &str) -> EntryKind {
    let start = entry.trim_start();
    let declares = |kind| matches!(kind, Kind::Keyword(_) | Kind::Colons(_) | Kind::Sign(';' | ':'));
    if start.starts_with(':') && !start.starts_with("::") {
        EntryKind::UnknownDirective
    } else if start.is_empty() || start.starts_with("--") {
        EntryKind::Blank
    } else if !is_query(entry) && words(entry).any(declares) {
        EntryKind::Declaration
    } else {
        EntryKind::Query
    }
}

fn continuation(line: &str) -> Continuation {
    let opens_body = !is_query(line) && words(line).last() == Some(Kind::Sign(':'));
    if opens_body { Continuation::Body } else { Continuation::Nothing }
}

fn words(line: &str) -> impl Iterator<Item = Kind> {
    each_token(line, FileId::default(), 0..line.len()).map(|token| token.kind).filter(|kind| *kind != Kind::Comment)
}
