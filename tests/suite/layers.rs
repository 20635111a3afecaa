//! Imports run one way: down the tables of the architecture page.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

const PAGE: &str = include_str!("../../docs/architecture.md");

/// The names in the first column of the table under a heading.
fn listed_under(heading: &str) -> Vec<&'static str> {
    let (_, section) = PAGE.split_once(&format!("\n## {heading}\n")).unwrap();
    let table = section.lines().skip_while(|line| !line.starts_with('|')).take_while(|line| line.starts_with('|'));
    table.filter_map(|row| row.strip_prefix("| `")?.split('`').next()).collect()
}

/// The modules in a folder, without those that only gather or test the others.
fn modules_in(folder: &Path) -> BTreeSet<String> {
    let stems = folder.read_dir().unwrap().map(|entry| entry.unwrap().path().file_stem().unwrap().to_owned());
    let names = stems.map(|stem| stem.into_string().unwrap());
    names.filter(|name| !["lib", "main", "mod", "tests", "fuzzing"].contains(&name.as_str())).collect()
}

/// The source files of the module at a path, which has no extension.
fn files_of(module: &Path) -> Vec<PathBuf> {
    if module.is_dir() {
        modules_in(module).iter().flat_map(|name| files_of(&module.join(name))).chain([module.join("mod.rs")]).collect()
    } else {
        vec![module.with_extension("rs")]
    }
}

/// The first name in each path that follows a prefix, as `a` and `b` do in `crate::{a::c, b}`.
fn names_after<'a>(text: &'a str, prefix: &str) -> Vec<&'a str> {
    let first_name = |path: &'a str| path.trim_start().split(|c: char| !c.is_alphanumeric() && c != '_').next();
    let mut names = Vec::new();
    for (start, _) in text.match_indices(prefix).filter(|&(start, _)| !text[..start].ends_with("::")) {
        let rest = &text[start + prefix.len()..];
        match rest.strip_prefix('{') {
            Some(group) => names.extend(group.split(';').next().unwrap().split(',').filter_map(first_name)),
            None => names.extend(first_name(rest)),
        }
    }
    names
}

/// A source file without its comments and its tests.
fn code_of(file: &Path) -> String {
    // A folder may hold only snapshots, and a file may be a prelude.
    let text = std::fs::read_to_string(file).unwrap_or_default();
    let lines = text.split("#[cfg(test)]\nmod tests {").next().unwrap().lines();
    lines.filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join("\n")
}

/// The other modules in a folder that one of them uses. `prefix` is the folder's own path in Rust.
fn used_by(folder: &Path, module: &str, prefix: &str) -> BTreeSet<String> {
    let mut used = BTreeSet::new();
    for file in files_of(&folder.join(module)) {
        let code = &code_of(&file);
        let depth = file.strip_prefix(folder).unwrap().iter().count() - usize::from(file.ends_with("mod.rs"));
        for prefix in [prefix, &"super::".repeat(depth)] {
            used.extend(names_after(code, prefix).into_iter().map(String::from));
        }
    }
    let siblings = modules_in(folder);
    used.retain(|name| name != module && siblings.contains(name));
    used
}

fn folder(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn assert_layered(path: &str, prefix: &str, heading: &str) {
    let order = listed_under(heading);
    let listed: BTreeSet<String> = order.iter().map(|name| name.to_string()).collect();
    assert_eq!(listed, modules_in(&folder(path)), "the table under `{heading}` must list all of {path}");
    for (place, module) in order.iter().enumerate() {
        for used in used_by(&folder(path), module, prefix) {
            assert!(order[..place].contains(&used.as_str()), "{path}/{module} uses {used}, which is listed after it");
        }
    }
}

#[test]
fn each_folder_of_src_uses_only_those_listed_before_it() {
    assert_layered("src", "crate::", "Layers");
}

#[test]
fn each_phase_of_a_language_uses_only_those_listed_before_it() {
    assert_layered("src/alethe", "crate::alethe::", "Alethe");
    assert_layered("src/sigma", "crate::sigma::", "Σ");
}

#[test]
fn a_soups_network_knows_nothing_of_its_simulator() {
    assert!(!used_by(&folder("src/soup"), "network", "crate::soup::").contains("simulate"));
    assert!(used_by(&folder("src/soup"), "simulate", "crate::soup::").contains("network"));
}

#[test]
fn only_the_front_ends_and_files_touch_the_disk_the_clock_or_the_terminal() {
    let pure = modules_in(&folder("src")).into_iter().filter(|name| !["files", "tui", "lsp", "cli"].contains(&&**name));
    for file in pure.flat_map(|module| files_of(&folder("src").join(module))) {
        let code = code_of(&file);
        for word in ["std::fs", "Instant", "SystemTime", "crossterm", "ratatui", "println!", "std::env"] {
            assert!(!code.contains(word), "{} uses {word}", file.display());
        }
    }
}

#[test]
fn each_folder_of_the_workbench_uses_only_those_listed_before_it() {
    assert_layered("src/tui", "crate::tui::", "The workbench");
}

#[test]
fn sigma_stands_only_on_sources_and_diagnostics() {
    assert_eq!(Vec::from_iter(used_by(&folder("src"), "sigma", "crate::")), ["base"]);
}

#[test]
fn no_panel_names_another() {
    let panels = folder("src/tui/panels");
    let shared = ["explorer", "export", "panel", "plot_commands"];
    for module in modules_in(&panels) {
        for used in used_by(&panels, &module, "crate::tui::panels::") {
            assert!(shared.contains(&used.as_str()), "{module} uses {used}");
        }
    }
}

#[test]
fn imports_are_found_by_any_path() {
    let used = used_by(&folder("src/tui"), "context", "crate::tui::");
    assert!(used.contains("run") && used.contains("workspace") && !used.contains("panels"), "{used:?}");
    assert_eq!(names_after("use crate::{a::b, c};\ncrate::d::e()", "crate::"), ["a", "c", "d"]);
}
