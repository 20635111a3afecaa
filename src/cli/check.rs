//! `check`

use std::collections::HashSet;
use std::path::PathBuf;

use serde_json::{Value, json};

use super::console::{Console, ExitVerdict, Failure, diagnostics_json, load_diagnosed, not_for_sigma};
use super::fix::with_certain_fixes;
use super::programs::{Finding, Programs, Selection};
use crate::alethe::isotypes::Purpose;
use crate::base::wording::counted;
use crate::base::{Code, Diagnostic, Severity};
use crate::debug::SharedProgram;
use crate::files::Disk;
use crate::ide::background::TypedProgram;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    programs: Programs,
    /// Print the diagnostics as JSON
    #[arg(long)]
    json: bool,
    /// Print the graph of overlapping patterns for Graphviz
    #[arg(long, conflicts_with = "json")]
    dot: bool,
    /// First make the fixes that leave no doubt, and save the files
    #[arg(long)]
    fix: bool,
    /// Exit with status 1 on a warning too
    #[arg(long)]
    deny_warnings: bool,
}

/// Reports the diagnostics of a program, or of several.
pub fn main(arguments: &Arguments, console: &mut Console) -> Result<ExitVerdict, Failure> {
    match arguments.programs.select(console)? {
        Selection::One(checked) => check_one(checked.diagnosed(&Disk::default()), arguments, console),
        Selection::Several(_) if arguments.dot => Err(Failure::Usage("--dot draws one program, not several".into())),
        Selection::Several(programs) => check_several(&programs, arguments, console),
    }
}

fn check_one(checked: SharedProgram, arguments: &Arguments, console: &mut Console) -> Result<ExitVerdict, Failure> {
    let checked = if arguments.fix { with_certain_fixes(checked, console)? } else { checked };
    if arguments.dot {
        let alethe = checked.alethe().ok_or_else(|| not_for_sigma("--dot"))?;
        console.lines(crate::alethe::analysis::dot::overlaps(&alethe.program, &alethe.analysis))?;
    }
    let found = all_diagnostics(&checked);
    let diagnostics = match checked.promised_rejection().map(|promise| promise.kept_by(&found)) {
        Some(Err(broken)) => [vec![*broken], found].concat(),
        _ => found,
    };
    let tally = Tally::default().with(&diagnostics);
    if arguments.json {
        console.json(&diagnostics_json(&diagnostics, checked.sources()))?;
    } else {
        console.diagnostics(&diagnostics, checked.sources());
        let rules = counted(checked.definition_count(), checked.language().definition_noun());
        console.remark(tally.in_words().unwrap_or(format!("no problems in {rules}")));
    }
    // The process is about to end, and taking a large program apart piece by piece would only delay that.
    std::mem::forget(checked);
    Ok(tally.verdict(arguments))
}

fn check_several(
    programs: &[Vec<PathBuf>],
    arguments: &Arguments,
    console: &mut Console,
) -> Result<ExitVerdict, Failure> {
    let mut tally = Tally::default();
    let mut rightly_rejected = 0;
    let mut rows = Vec::new();
    let mut reported = HashSet::new();
    for paths in programs {
        let loaded = load_diagnosed(paths)
            .and_then(|checked| if arguments.fix { with_certain_fixes(checked, console) } else { Ok(checked) });
        let checked = match loaded {
            Ok(checked) => checked,
            Err(Failure::Usage(reason)) => {
                tally.errors += 1;
                rows.push(unreadable_row(&paths[0].to_string_lossy(), &reason));
                console.remark(format!("error: {reason}"));
                continue;
            }
            Err(failure) => return Err(failure),
        };
        let found = all_diagnostics(&checked);
        let mut diagnostics = match checked.promised_rejection().map(|promise| promise.kept_by(&found)) {
            Some(Ok(_)) => {
                rightly_rejected += 1;
                continue;
            }
            Some(Err(broken)) => [vec![*broken], found].concat(),
            None => found,
        };
        // What is wrong with a file that several programs import is said once.
        let sources = checked.sources();
        diagnostics.retain(|found| !reported.contains(&Finding::of(found, sources)));
        reported.extend(diagnostics.iter().map(|found| Finding::of(found, sources)));
        tally = tally.with(&diagnostics);
        if !arguments.json {
            console.diagnostics(diagnostics.iter().filter(|found| found.severity != Severity::Note), sources);
        } else if let Value::Array(more) = diagnostics_json(&diagnostics, sources)["diagnostics"].take() {
            rows.extend(more);
        }
    }
    if arguments.json {
        console.json(&json!({"diagnostics": rows}))?;
    } else {
        let mut summary =
            format!("{} in {}", tally.in_words().unwrap_or("no problems".into()), counted(programs.len(), "program"));
        if rightly_rejected > 0 {
            summary += &format!("; {rightly_rejected} rejected on purpose");
        }
        console.remark(summary);
    }
    Ok(tally.verdict(arguments))
}

/// The diagnostics of a program with the warnings of its isotypes, which take longer to find.
fn all_diagnostics(program: &SharedProgram) -> Vec<Diagnostic> {
    match TypedProgram::of(program, Purpose::Warnings, &|| true) {
        Some(typed) => typed.diagnostics,
        None => program.diagnostics().to_vec(),
    }
}

fn unreadable_row(file: &str, reason: &str) -> Value {
    json!({
        "severity": Severity::Error.name(),
        "code": Code::Import.name(),
        "message": reason,
        "file": file,
        "line": 1,
        "column": 1,
        "related": [],
        "hints": [],
        "fixes": [],
    })
}

/// The problems so far.
#[derive(Clone, Copy, Default)]
struct Tally {
    errors: usize,
    warnings: usize,
}

impl Tally {
    fn with(self, diagnostics: &[Diagnostic]) -> Tally {
        let count = |severity| diagnostics.iter().filter(|found| found.severity == severity).count();
        Tally { errors: self.errors + count(Severity::Error), warnings: self.warnings + count(Severity::Warning) }
    }

    /// `None` if there are none.
    fn in_words(self) -> Option<String> {
        let Tally { errors, warnings } = self;
        (errors + warnings > 0).then(|| format!("{}, {}", counted(errors, "error"), counted(warnings, "warning")))
    }

    fn verdict(self, arguments: &Arguments) -> ExitVerdict {
        ExitVerdict::of(self.errors == 0 && !(arguments.deny_warnings && self.warnings > 0))
    }
}
