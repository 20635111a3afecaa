//! An import that is missing, or whose path is wrong.

use super::library::LIBRARY;
use super::{Case, Cause, Confidence, lines};
use crate::alethe::analysis::naming::spelling;
use crate::alethe::analysis::symptom::{Symptom, SymptomSubject};
use crate::alethe::program::library::MODULES;
use crate::alethe::program::name_of;
use crate::alethe::syntax::token::Kind;
use crate::base::escape::quoted;
use crate::base::spelling::{Tolerance, nearest};
use crate::base::wording::listed;
use crate::base::{Code, Edit, FileId, Fix};

/// A name that the library has, and the program has not imported. One fix serves all such names.
pub fn missing(case: &Case) -> Vec<Cause> {
    let Some(named) = case.stuck() else { return Vec::new() };
    let module_for = |symptom: &SymptomSubject| {
        let SymptomSubject::Stuck(stuck) = symptom else { return None };
        let name = name_of(stuck.report.term.term()).filter(|&name| LIBRARY.names.is_declared(name))?;
        let module = LIBRARY.module_of(stuck.report.term.term())?;
        let is_loaded =
            case.program.sources.iter().any(|(_, source)| source.path.is_none() && source.name == LIBRARY.name(module));
        (!is_loaded && !case.names().is_declared(name)).then_some(module)
    };
    let Some(module) = module_for(case.subject) else { return Vec::new() };
    let message = format!("`{}` is in {}, which is not imported", named.word.text, LIBRARY.name(module));
    let mut diagnostic = case.diagnostic(named.word.span, message);

    let mut modules = Vec::new();
    let mut others = Vec::new();
    for Symptom { subject, .. } in case.symptoms {
        if let Some(module) = module_for(subject)
            && let SymptomSubject::Stuck(stuck) = subject
        {
            modules.push(module);
            others.extend(
                name_of(stuck.report.term.term())
                    .filter(|&name| name != named.name)
                    .map(|name| format!("`{}`", spelling(name))),
            );
        }
    }
    others.sort();
    others.dedup();
    if !others.is_empty() {
        diagnostic = diagnostic.hint(format!("the library also has {}", listed(others)));
    }
    modules.sort_unstable();
    modules.dedup();
    let is_needed = |&&module: &&FileId| !modules.iter().any(|&other| LIBRARY.brings(other, module));
    let needed: Vec<&str> = modules.iter().filter(is_needed).map(|&module| LIBRARY.name(module)).collect();
    let fixes = [import(case, &needed), import(case, &["std"])];
    diagnostic.fixes = fixes.into_iter().map(Fix::certain).collect();
    vec![Confidence::Likely.of(diagnostic)]
}

/// The fix that imports some modules: beside the first import of the symptom's file, or else above all that it has.
pub fn import(case: &Case, modules: &[&str]) -> Fix {
    let file = case.found.span.file;
    let text = modules.iter().map(|module| format!("import \"{module}\";")).collect::<Vec<_>>().join("\n");
    let firsts = [&case.words.code, &case.words.saved].map(|words| words.iter().find(|word| word.span.file == file));
    let edit = match firsts {
        [Some(first), _] if first.text == "import" => Edit::before(first.span, text + "\n"),
        _ => lines::above(
            case.program,
            firsts.iter().flatten().map(|word| word.span).min().unwrap_or(case.found.span),
            &text,
        ),
    };
    Fix::new(format!("Add {}", listed(modules.iter().map(|module| format!("`import \"{module}\";`")))), [edit])
}

/// A path that is near a module's name, or that lacks its extension.
pub fn wrong_path(case: &Case) -> Vec<Cause> {
    let written = case.words.within(case.found.span).first().filter(|_| case.found.code == Code::Import);
    let Some((word, Kind::String(path))) = written.map(|word| (word, &word.kind)) else { return Vec::new() };
    let lower = path.to_lowercase();
    let stem = lower.trim_end_matches(".ale").trim_end_matches(".al");
    let last = stem.rsplit(['/', '.', ':', '\\']).next().unwrap_or(stem);
    let names = MODULES.iter().map(|(module, _)| module.trim_start_matches("std/")).chain(["std"]);
    let module = match names
        .clone()
        .find(|name| last == *name || (last.starts_with(name) && last.len() <= 2 * name.len() + 2))
    {
        Some(name) => Some(name.to_owned()),
        None => nearest(last, names, Tolerance::Usual).map(String::from),
    };
    let module = module.map(|name| if name == "std" { name } else { format!("std/{name}") });
    let paths = [format!("{path}.ale"), format!("{path}.al")].into_iter().filter(|_| !path.contains('.')).chain(module);

    let mut diagnostic = case.found.clone();
    diagnostic.fixes =
        paths.map(|path| Fix::new(format!("Import {}", quoted(&path)), [word.replaced(quoted(&path))])).collect();
    vec![Confidence::Likely.of(diagnostic)]
}
