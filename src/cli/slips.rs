//! What was probably meant by an argument that is no file.

use std::path::Path;

use crate::base::spelling::{Tolerance, nearest};
use crate::files;

/// Alone, a word near a name shorter than this is more likely a new file, as `main` or `text` is.
const TELLING_LENGTH: usize = 5;

/// What to say if the first argument is one slip away from a subcommand of a command, and names no file.
pub fn misspelt_subcommand(command: &clap::Command, arguments: &[String]) -> Option<String> {
    let word = arguments.first().filter(|word| word.chars().all(char::is_alphabetic))?;
    let names = command.get_subcommands().map(clap::Command::get_name).chain(["help"]);
    let nearest = nearest(word, names, Tolerance::OneSlip)?;
    let is_telling = arguments.len() > 1 || nearest.len() >= TELLING_LENGTH || word.eq_ignore_ascii_case(nearest);
    if word == nearest || !is_telling || is_a_program(word) {
        return None;
    }
    Some(format!(
        "there is no subcommand or file `{word}`; did you mean `{nearest}`?\n\
         To start a file of that name, write `./{word}`."
    ))
}

/// What to say of a program that is not there, if its name is that of a file less its extension, or of an example.
pub fn missing_program(path: &Path) -> Option<String> {
    let extended = path.with_extension("ale");
    if files::exists(path) || path.extension().is_some() {
        None
    } else if files::exists(&extended) {
        Some(format!("did you mean {}?", extended.display()))
    } else {
        let name = path.to_str().filter(|name| crate::tui::is_example(name))?;
        Some(format!("`aleph-tui {name}` opens the example of that name, and Ctrl+S there saves it"))
    }
}

/// Whether the workbench has something to open, or to offer, for a name.
fn is_a_program(name: &str) -> bool {
    let path = Path::new(name);
    files::exists(path)
        || ["ale", "sig"].iter().any(|extension| files::exists(&path.with_extension(extension)))
        || crate::tui::is_example(name)
}
