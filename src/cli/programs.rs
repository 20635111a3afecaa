//! Which programs the files and folders given to `test` or `check` stand for.

use std::collections::HashSet;
use std::path::PathBuf;

use super::console::{Console, Failure, load_to_run};
use crate::base::{Code, Diagnostic, Sources};
use crate::debug::SharedProgram;
use crate::files;

/// The arguments that name programs.
#[derive(clap::Args)]
pub struct Programs {
    /// The files of one program, or folders in which each file is a program of its own
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
    /// Take each named file alone too
    #[arg(long)]
    each: bool,
}

/// What some [`Programs`] come to.
pub enum Selection {
    /// Files that were named together, loaded to run.
    One(SharedProgram),
    /// Programs to be taken in turn, each as its files.
    Several(Vec<Vec<PathBuf>>),
}

/// What tells a diagnostic from others, whichever program it was found in.
#[derive(PartialEq, Eq, Hash)]
pub struct Finding {
    file: String,
    offset: u32,
    code: Code,
}

impl Finding {
    /// That of a diagnostic.
    pub fn of(diagnostic: &Diagnostic, sources: &Sources) -> Finding {
        let source = &sources[diagnostic.span.file];
        let file = source.path.as_ref().map_or(source.name.clone(), |path| path.to_string_lossy().into());
        Finding { file, offset: diagnostic.span.start, code: diagnostic.code }
    }
}

impl Programs {
    /// Finds the programs. A note says so if files that were named together have to be taken apart.
    pub fn select(&self, console: &mut Console) -> Result<Selection, Failure> {
        let (folders, named): (Vec<PathBuf>, Vec<PathBuf>) =
            self.paths.iter().cloned().partition(|path| files::is_folder(path));
        let mut alone = Vec::new();
        let mut programs = Vec::new();
        if self.each {
            if let Some(missing) = named.iter().find(|path| !files::exists(path)) {
                load_to_run(std::slice::from_ref(missing))?;
            }
            alone = named;
        } else if !named.is_empty() {
            let together = load_to_run(&named)?;
            if clash(&together, &named)? {
                console.remark("note: these files clash when they are one program, so each is taken alone");
                alone = named;
            } else if folders.is_empty() {
                return Ok(Selection::One(together));
            } else {
                programs.push(named);
            }
        }
        for folder in &folders {
            let found = files::programs_under(folder).map_err(|unreadable| Failure::Usage(unreadable.to_string()))?;
            if found.is_empty() {
                return Err(Failure::Usage(format!("there is no program in {}, or below it", folder.display())));
            }
            alone.extend(found);
        }
        let mut seen = HashSet::new();
        alone.retain(|path| seen.insert(files::identity(path)));
        programs.extend(alone.into_iter().map(|path| vec![path]));
        Ok(Selection::Several(programs))
    }
}

/// Whether some files have an error together that none has alone. One that is meant to be rejected clashes with any.
fn clash(together: &SharedProgram, paths: &[PathBuf]) -> Result<bool, Failure> {
    if together.roots().len() < 2 {
        return Ok(false);
    }
    if together.promised_rejection().is_some() {
        return Ok(true);
    }
    let mut only_together: HashSet<Finding> = errors(together).collect();
    for path in paths {
        if only_together.is_empty() {
            break;
        }
        for error in errors(&load_to_run(std::slice::from_ref(path))?) {
            only_together.remove(&error);
        }
    }
    Ok(!only_together.is_empty())
}

fn errors(checked: &SharedProgram) -> impl Iterator<Item = Finding> {
    let errors = checked.diagnostics().iter().filter(|found| found.is_error());
    errors.map(|error| Finding::of(error, checked.sources()))
}
