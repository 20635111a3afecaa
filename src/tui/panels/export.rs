//! The command that writes a panel's figure to a file.

use std::path::{Path, PathBuf};

use super::Panel;
use crate::files;
use crate::plot::{Figure, csv, svg};
use crate::tui::action::CommandResult;
use crate::tui::context::Context;
use crate::tui::shell::command::{Command, Scope, table};
use crate::tui::shell::overlay::Dialog;

pub const SCOPE: Scope = Scope::Panel("figure");

/// A panel whose figure can be exported.
pub trait Exports: Panel {
    /// The figure, or what to say of its absence.
    fn figure(&self, format: Format) -> Result<Figure, String>;
}

/// What a figure is written as.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Format {
    /// A picture.
    Svg,
    /// A table.
    Csv,
}

/// The command, for one kind of panel.
pub fn commands<P: Exports>() -> Vec<Command> {
    table! {
        |panel: P, context, argument|
        "Walk and Scaling panels", SCOPE => {
            "export FILE" ["x"] "Write the figure to a file that ends in .svg or .csv"
                => export(panel, context, argument);
        }
    }
}

fn export(panel: &impl Exports, context: &Context, path: &str) -> CommandResult {
    let path = PathBuf::from(path.trim_matches('"'));
    let text = match path.extension().map(|extension| extension.to_string_lossy().to_lowercase()).as_deref() {
        Some("svg") => svg::text(&panel.figure(Format::Svg)?),
        Some("csv") => csv::text(&panel.figure(Format::Csv)?),
        _ => return Err("the file's name must end in .svg or .csv".into()),
    };
    // Writing to a pipe would keep the keys waiting until something read it.
    if files::anchored(&path).metadata().is_ok_and(|metadata| !metadata.is_file()) {
        return Err(format!("cannot write {}: it is not a regular file", path.display()));
    }
    if !files::exists(&path) {
        return write(context, &path, &text);
    }
    let dialog = Dialog::new("Export", format!("{} exists already.", path.display()));
    context
        .shell
        .open(dialog.answer('o', "overwrite it", move |context: &mut Context, _| write(context, &path, &text)));
    Ok(())
}

fn write(context: &Context, path: &Path, text: &str) -> CommandResult {
    files::write(path, text.as_bytes()).map_err(|error| files::cannot_write(path, &error))?;
    context.shell.say(format!("wrote {}", path.display()));
    Ok(())
}
