//! What a typed line is, and queries to start from.

use std::collections::HashSet;

use crate::alethe::program::{Halting, HaltingOrigin, Program, Value, name_of, print};

/// The most templates that are offered.
const TEMPLATE_LIMIT: usize = 200;

/// Queries to fill in, one for each thing that the program's own files declare halting.
pub fn templates(program: &Program) -> Vec<String> {
    let mut seen = HashSet::new();
    let own = program.halting.iter().filter(|halting| program.roots.contains(&halting.span.file));
    let templates = own.filter_map(|halting| {
        let name = name_of(halting.pattern.term()).filter(|&name| is_own_global(name))?;
        let template = template(program, halting)?;
        seen.insert(name).then_some(template)
    });
    templates.take(TEMPLATE_LIMIT).collect()
}

fn is_own_global(name: Value) -> bool {
    name != Value::DUP && name.as_atom().is_some_and(|(_, scope)| scope == 0)
}

fn template(program: &Program, halting: &Halting) -> Option<String> {
    match halting.origin {
        HaltingOrigin::Data | HaltingOrigin::CopyOfData => None,
        HaltingOrigin::Head(rule) if program.rule(rule).magic.is_none() => {
            Some(format!("> {}", program.heading(halting.declaration)))
        }
        _ => Some(format!("| {}", print::brief(halting.pattern.term()))),
    }
}
