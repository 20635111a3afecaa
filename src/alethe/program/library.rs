//! The standard library, which is built in.

use std::path::{Path, PathBuf};

use crate::base::reading::{Files, ReadError};

macro_rules! modules {
    ($($name:literal),*) => {
        &[$((concat!("std/", $name), include_str!(concat!("../../../stdlib/", $name, ".ale")))),*]
    };
}

/// Each module's name and text.
pub const MODULES: &[(&str, &str)] =
    modules!["core", "bool", "nat", "int", "frac", "binary", "list", "sort", "text", "tape", "murec"];

/// The modules that an import names, or `None` if it is not a name of the library's.
pub fn named(name: &str) -> Option<Vec<(&'static str, &'static str)>> {
    (name == "std" || name.starts_with("std/"))
        .then(|| MODULES.iter().copied().filter(|(module, _)| name == "std" || name == *module).collect())
}

/// The relations that were added after the first release, and so give way to a program's own. Nothing else in the
/// library may use them, and each has an entry to itself.
pub const ADDITIONS: &[&str] = &["Eq", "Filter", "Fold", "Max", "Min", "Nth"];

/// A module's text with a comment in place of the entry of each withheld name. The other lines keep their numbers.
pub fn without(text: &str, withheld: &[&str]) -> String {
    let entry_or_notice = |entry: &str| {
        let shape = entry.lines().next().and_then(|line| line.strip_prefix("--| ")).unwrap_or_default();
        match shape.split([' ', '`']).find(|word| withheld.contains(word)) {
            Some(name) => {
                format!("-- `{name}` gives way to the program's own.{}", "\n".repeat(entry.matches('\n').count()))
            }
            None => entry.into(),
        }
    };
    text.split("\n\n").map(entry_or_notice).collect::<Vec<_>>().join("\n\n")
}

/// A disk with only one file, which imports the library.
pub struct WholeLibrary;

impl WholeLibrary {
    /// The path of that file.
    pub const NAME: &str = "<library>";
}

impl Files for WholeLibrary {
    fn identify(&self, path: &Path) -> Result<PathBuf, ReadError> {
        if path == Path::new(WholeLibrary::NAME) { Ok(path.into()) } else { Err(ReadError::Missing) }
    }

    fn is_file(&self, _: &Path) -> bool {
        true
    }

    fn read(&self, _: &Path) -> Result<Vec<u8>, ReadError> {
        Ok(b"import \"std\";".into())
    }
}
