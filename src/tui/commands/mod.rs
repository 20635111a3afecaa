//! Every command, declared once. Keys, the prompt, the palette, help and the key reference all read these tables.

mod analyses;
mod debugger;
mod editor;
mod figures;
mod general;
mod soup;

use super::panes::Panel;
use super::workbench::{Outcome, Workbench};

/// Something that the user can ask for.
pub struct Command {
    /// Its name, then its argument if it takes one, in square brackets if it may be left out.
    pub usage: &'static str,
    /// Its keys, unless the user has chosen others.
    pub keys: &'static [&'static str],
    /// Where they work.
    pub scope: Scope,
    /// What it does.
    pub doc: &'static str,
    /// Does it, given the argument.
    pub run: fn(&mut Workbench, &str) -> Outcome,
}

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
    /// In the editor.
    Editor,
    /// Wherever there are parameters and a figure.
    Exploring,
    /// Wherever there is a figure.
    Figure,
    /// In one panel.
    Panel(Panel),
}

impl Scope {
    /// The scopes whose keys work in the editor.
    pub const WHILE_EDITING: [Scope; 3] = [Scope::Editor, Scope::Source, Scope::Global];

    /// Whether the keys of both can work at once.
    pub fn meets(self, other: Scope) -> bool {
        let mut places = Panel::ALL.iter().map(|panel| panel.scopes()).chain([Scope::WHILE_EDITING.into()]);
        places.any(|scopes| scopes.contains(&self) && scopes.contains(&other))
    }
}

/// Declares a table of commands.
macro_rules! table {
    ($($scope:expr => { $($usage:literal [$($key:literal),*] $doc:literal $run:expr;)* })*) => {
        &[$($($crate::tui::commands::Command { usage: $usage, keys: &[$($key),*], scope: $scope, doc: $doc, run: $run },)*)*]
    };
}
pub(super) use table;

/// The tables, each with its heading in help.
pub const SECTIONS: &[(&str, &[Command])] = &[
    ("Moving in time", debugger::MOVING),
    ("Queries", debugger::QUERIES),
    ("Stopping and asking", debugger::ASKING),
    ("Looking", debugger::LOOKING),
    ("Ambiguity panel", analyses::AMBIGUITY),
    ("Route panel", analyses::ROUTE),
    ("Walk and Scaling panels", figures::EXPLORING),
    ("Soup panel", soup::SOUP),
    ("Workbench", general::WORKBENCH),
    ("Source", editor::SOURCE),
    ("Editor", editor::EDITOR),
];

/// The line REPL's directives, and the commands that they stand for.
const DIRECTIVES: [(&str, &str); 8] = [
    ("q", "quit"),
    ("l", "load"),
    ("r", "reload"),
    ("v", "variables"),
    ("p", "rules"),
    ("g", "garbage-of"),
    ("w", "save"),
    ("h", "help"),
];

/// Every command.
pub fn all() -> impl Iterator<Item = &'static Command> {
    SECTIONS.iter().flat_map(|(_, commands)| commands.iter())
}

/// The command with a name, or what to say of a name that has none.
pub fn named(name: &str) -> Result<&'static Command, String> {
    let name = DIRECTIVES.iter().find(|(short, _)| *short == name).map_or(name, |(_, long)| long).replace('_', "-");
    all().find(|command| command.name() == name).ok_or_else(|| {
        let nearest = all().map(|command| (strsim::osa_distance(&name, command.name()), command.name())).min();
        let hint = nearest
            .filter(|(distance, _)| *distance <= name.len() / 3)
            .map(|(_, near)| format!("; did you mean `{near}`?"));
        format!("there is no command `{name}`{}", hint.unwrap_or_default())
    })
}

impl Command {
    /// Its name.
    pub fn name(&self) -> &'static str {
        self.usage.split(' ').next().unwrap_or_default()
    }

    /// Whether it cannot run without an argument.
    pub fn needs_argument(&self) -> bool {
        self.usage.split_once(' ').is_some_and(|(_, argument)| !argument.starts_with('['))
    }
}
