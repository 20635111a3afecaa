//! The examples that are built in.

use std::path::{Path, PathBuf};

use super::{App, HOME_PANEL};
use crate::files;
use crate::tui::action::{Action, CommandResult};
use crate::tui::shell::overlay::{Dialog, Item, Picker};

/// A program that is built in.
pub struct Example {
    /// The name of its file, without the extension.
    pub name: &'static str,
    extension: &'static str,
    /// Its text, whose first line says what it is.
    pub text: &'static str,
}

macro_rules! examples {
    ($($extension:literal: [$($name:literal),* $(,)?]),* $(,)?) => {
        &[$($(Example {
            name: $name,
            extension: $extension,
            text: include_str!(concat!("../../../examples/", $name, ".", $extension)),
        },)*)*]
    };
}

/// The examples, from first steps to showpieces.
pub const EXAMPLES: &[Example] = examples![
"ale": [
    "addition",
    "square",
    "factorial",
    "map",
    "triangles",
    "stranded",
    "isotypes",
    "bennett",
    "nested",
    "sorting",
    "fractions",
    "polish",
    "counter",
    "turing",
    "recursive",
    "pebbling",
    "brainfuck",
    "fuel",
    "couriers",
    "pool",
    "lattice",
    "coin",
    "enzyme",
    "chain",
    "binary-counter"],
"sig": ["numbers", "reversal", "minimisation"],
];

impl Example {
    /// A path in the working directory at which there is no file yet.
    fn unused_path(&self) -> PathBuf {
        let numbered = (2..).map(|number| format!("{}-{number}.{}", self.name, self.extension));
        let mut paths = [format!("{}.{}", self.name, self.extension)].into_iter().chain(numbered).map(PathBuf::from);
        paths.find(|path| !files::exists(path)).unwrap_or_default()
    }

    fn item(&'static self) -> Item {
        let summary = self.text.lines().next().unwrap_or_default().trim_start_matches(['-', ';', ' ']);
        Item::new(self.name, summary, |app: &mut App, _| {
            app.context.workspace.once_saved(Action::new(|app: &mut App, _| app.open_example(self)));
        })
    }
}

impl App {
    /// Lists the examples, after the tour.
    pub(super) fn pick_example(&self) {
        let tour = Item::new("tour", "New here? A two-minute guided tour.", |app: &mut App, _| app.start_tour());
        let own = Item::new("a file…", "Open a program of your own, or start one.", |app: &mut App, _| {
            app.context.shell.open_command_line("load ");
        });
        let items = [tour].into_iter().chain(EXAMPLES.iter().map(Example::item)).chain([own]);
        self.context.shell.open(Picker::new("Examples", "open", items));
    }

    /// Offers what a name that is no file was probably meant for: the file with the usual extension, or an example.
    pub(super) fn offer_in_place_of(&self, path: &Path) {
        if files::exists(path) {
            return;
        }
        let is_bare = path.extension().is_none();
        let mut extended = ["ale", "sig"].into_iter().map(|extension| path.with_extension(extension));
        let extended = extended.find(|extended| is_bare && files::exists(extended));
        let example = EXAMPLES.iter().find(|example| {
            path == Path::new(example.name) || path.with_extension("") == Path::new("examples").join(example.name)
        });
        let question = |offer: &str| {
            Dialog::new(
                "No such file",
                format!("There is no file {}. Open {offer} instead of starting one?", path.display()),
            )
        };
        if let Some(extended) = extended {
            let dialog = question(&extended.to_string_lossy());
            let open = move |app: &mut App, _: &mut ()| app.context.load(std::slice::from_ref(&extended), "");
            self.context.shell.open(dialog.answer('o', "open it", open));
        } else if let Some(example) = example {
            let dialog = question(&format!("the built-in example “{}”", example.name));
            self.context.shell.open(dialog.answer('o', "open it", |app: &mut App, _| app.open_example(example)));
        }
    }

    /// Opens an example as a new file in the working directory, which is written only if the user saves it.
    pub fn open_example(&mut self, example: &Example) -> CommandResult {
        self.context.load(&[example.unused_path()], example.text)?;
        self.show_panel(HOME_PANEL);
        Ok(())
    }
}

/// Whether an example of this name is built in.
pub fn is_example(name: &str) -> bool {
    EXAMPLES.iter().any(|example| example.name == name)
}
