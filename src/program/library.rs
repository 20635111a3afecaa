//! The standard library, which is built in.

macro_rules! modules {
    ($($name:literal),*) => {
        &[$((concat!("std/", $name), include_str!(concat!("../../stdlib/", $name, ".ale")))),*]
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
