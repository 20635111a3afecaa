//! The examples that are built in.

use std::path::PathBuf;

use super::overlay::picker::{Item, Picker};
use super::overlay::prompt::Prompt;
use super::workbench::{Outcome, Workbench};

macro_rules! examples {
    ($($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!("../../examples/", $name, ".ale")))),*]
    };
}

/// Each example's name and text, from first steps to showpieces.
pub const EXAMPLES: &[(&str, &str)] = examples![
    "addition",
    "square",
    "map",
    "triangles",
    "stranded",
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
    "coin"
];

impl Workbench {
    /// Lists the examples, after the tour.
    pub fn pick_example(&mut self) -> Outcome {
        let tour = Item::new("tour", "New here? A two-minute guided tour.", Workbench::start_tour);
        let examples = EXAMPLES.iter().map(|&(name, text)| {
            let summary = text.lines().next().unwrap_or_default().trim_start_matches(['-', ' ']);
            Item::new(name, summary, move |workbench| {
                workbench.once_saved(move |workbench| workbench.open_example(name, text))
            })
        });
        let own = Item::new("a file…", "Open a program of your own, or start one.", |workbench| {
            workbench.open(Prompt::command("load "))
        });
        self.open(Picker::new("Examples", "open", [tour].into_iter().chain(examples).chain([own]).collect()))
    }

    /// Opens an example as a new file in the working directory, which is written only if the user saves it.
    pub fn open_example(&mut self, name: &str, text: &str) -> Outcome {
        let path = |number: u32| {
            PathBuf::from(if number == 1 { format!("{name}.ale") } else { format!("{name}-{number}.ale") })
        };
        self.load(&[(1..).map(path).find(|path| !crate::files::exists(path)).unwrap_or_default()], text)?;
        self.show_panel(super::panes::Panel::Debug)
    }
}
