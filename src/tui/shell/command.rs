//! Commands. Each is declared once, in a table that the keys, the command line, the palette, help and the key
//! reference all read.

use std::rc::Rc;

use crate::base::spelling::{Tolerance, nearest};
use crate::tui::action::Action;

/// The line REPL's directives and a few of vi's, and the commands that they stand for.
const DIRECTIVES: [(&str, &str); 9] = [
    ("q", "quit"),
    ("l", "load"),
    ("r", "reload"),
    ("v", "variables"),
    ("p", "rules"),
    ("g", "garbage-of"),
    ("w", "save"),
    ("wq", "save-and-quit"),
    ("h", "help"),
];

/// Something that the user can ask for.
pub struct Command {
    /// The heading that help lists it under.
    pub heading: &'static str,
    /// Its name, then its argument if it takes one, in square brackets if it may be left out.
    pub usage: String,
    /// Its keys, unless the user has chosen others.
    pub keys: Vec<String>,
    /// Where they work.
    pub scope: Scope,
    /// What it does.
    pub doc: String,
    /// What does it, given the argument. A command that panels share has one for each of them.
    pub handlers: Vec<Handler>,
}

/// What a command does, given its argument.
pub type Handler = Box<dyn Fn(String) -> Action>;

/// Where a command's keys work.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scope {
    /// Everywhere.
    Global,
    /// Everywhere but in the editor.
    Browsing,
    /// Wherever a query is stepped.
    Stepping,
    /// On the source, whether or not it is being edited.
    Source,
    Editor,
    /// In each panel that lists this among its scopes.
    Panel(&'static str),
}

/// A word in the footer, for the keys of some commands.
#[derive(Clone, Copy)]
pub struct Hint {
    /// The commands' names, with spaces between.
    pub commands: &'static str,
    pub word: &'static str,
}

/// A [`Hint`].
pub const fn hint(commands: &'static str, word: &'static str) -> Hint {
    Hint { commands, word }
}

/// Every command, in the order of help.
pub struct Commands(Vec<Rc<Command>>);

/// Declares a table of commands. Each row ends in one call, which may use the names in the first line.
///
/// ```text
/// table! {
///     |panel: SoupPanel, context, argument|
///     "Soup panel", SCOPE => {
///         "fire" ["enter"] "Make the selected reaction happen" => panel.fire();
///     }
/// }
/// ```
macro_rules! table {
    (
        |$owner:ident: $type:ty, $lent:ident, $argument:ident|
        $($heading:literal, $scope:expr => {
            $($usage:literal [$($key:literal),*] $doc:literal => $($callee:ident).+($($parameter:expr),*);)*
        })*
    ) => {
        vec![$($($crate::tui::shell::command::Command {
            heading: $heading,
            usage: $usage.into(),
            keys: vec![$($key.into()),*],
            scope: $scope,
            doc: $doc.into(),
            handlers: vec![Box::new(|typed: String| {
                $crate::tui::action::Action::new(move |$owner: &mut $type, $lent| {
                    let $argument = typed.as_str();
                    // Few rows use all three.
                    let _ = (&$owner, &$lent, $argument);
                    $($callee).+($($parameter),*)
                })
            })],
        },)*)*]
    };
}
pub(in crate::tui) use table;

impl Scope {
    /// The scopes whose keys work in the editor, most particular first.
    pub const WHILE_EDITING: [Scope; 3] = [Scope::Editor, Scope::Source, Scope::Global];
}

impl Command {
    pub fn name(&self) -> &str {
        self.usage.split(' ').next().unwrap_or_default()
    }

    /// Whether it cannot run without an argument.
    pub fn needs_argument(&self) -> bool {
        self.usage.split_once(' ').is_some_and(|(_, argument)| !argument.starts_with('['))
    }
}

impl Commands {
    /// Gathers the rows of some tables under their headings. Rows that are the same but for their handlers become one.
    pub fn new(rows: impl IntoIterator<Item = Command>) -> Commands {
        let mut commands: Vec<Command> = Vec::new();
        for row in rows {
            if let Some(same) = commands.iter_mut().find(|other| other.usage == row.usage && other.scope == row.scope) {
                same.handlers.extend(row.handlers);
                continue;
            }
            let last_under_heading = commands.iter().rposition(|other| other.heading == row.heading);
            commands.insert(last_under_heading.map_or(commands.len(), |last| last + 1), row);
        }
        Commands(commands.into_iter().map(Rc::new).collect())
    }

    pub fn all(&self) -> &[Rc<Command>] {
        &self.0
    }

    /// The commands under each heading.
    pub fn sections(&self) -> impl Iterator<Item = &[Rc<Command>]> {
        self.0.chunk_by(|first, second| first.heading == second.heading)
    }

    /// The command with a name, or what to say of a name that has none.
    pub fn named(&self, name: &str) -> Result<Rc<Command>, String> {
        let directive = DIRECTIVES.iter().find(|(short, _)| *short == name);
        let name = directive.map_or(name, |(_, long)| long).replace('_', "-");
        if let Some(command) = self.0.iter().find(|command| command.name() == name) {
            return Ok(command.clone());
        }
        match nearest(&name, self.0.iter().map(|command| command.name()), Tolerance::Usual) {
            Some(near) => Err(format!("there is no command `{name}`; did you mean `{near}`?")),
            None => Err(format!("there is no command `{name}`")),
        }
    }
}
