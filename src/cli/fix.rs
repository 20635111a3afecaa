//! `check --fix`

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::console::{Console, Failure, load_diagnosed};
use crate::base::encoding::{decode, encode, with_line_feeds};
use crate::base::wording::counted;
use crate::base::{Edit, Fix, Source, fix};
use crate::debug::SharedProgram;
use crate::files;
use crate::tui::with_endings;

/// One fix may uncover another, as a syntax error hides all else. This many are followed.
const ROUND_LIMIT: usize = 50;

/// Makes the fixes of a program that leave no doubt, saves its files, says what it did, and checks it again.
pub fn with_certain_fixes(mut checked: SharedProgram, console: &mut Console) -> Result<SharedProgram, Failure> {
    if checked.promised_rejection().is_some() {
        return Ok(checked);
    }
    let roots = checked.roots().iter().map(|&root| &checked.sources()[root]);
    // A name is the path as it was given, unless that is not text.
    let path_of = |root: &Arc<Source>| match &root.path {
        Some(path) if !files::exists(root.name.as_ref()) => path.clone(),
        _ => PathBuf::from(&root.name),
    };
    let paths: Vec<PathBuf> = roots.map(path_of).collect();
    for _ in 0..ROUND_LIMIT {
        let sources = checked.sources();
        let fixes = certain_fixes(&checked);
        if fixes.is_empty() {
            let doubtful = checked.diagnostics().iter().filter(|found| !found.fixes.is_empty()).count();
            if doubtful > 0 {
                console.remark(format!("left {} for you to decide on", counted(doubtful, "problem")));
            }
            break;
        }
        let mut edits: Vec<&Edit> = fixes.iter().flat_map(|fix| &fix.edits).collect();
        edits.sort();
        let mut changes = Vec::new();
        for edits in edits.chunk_by(|first, second| first.span.file == second.span.file) {
            changes.extend(Change::of(&sources[edits[0].span.file], edits)?);
        }
        for Change { source, path, bytes } in changes {
            files::write(path, &bytes)
                .map_err(|error| Failure::Usage(files::cannot_write(source.name.as_ref(), &error)))?;
        }
        for fix in fixes {
            console.remark(format!("fixed {}: {}", sources.place(fix.edits[0].span), fix.title));
        }
        checked = load_diagnosed(&paths)?;
    }
    Ok(checked)
}

/// The fixes that leave no doubt. One that touches the text of an earlier one waits for the next round.
fn certain_fixes(checked: &SharedProgram) -> Vec<&Fix> {
    let mut taken: Vec<&Fix> = Vec::new();
    for fix in checked.diagnostics().iter().filter_map(|found| found.fixes.first()).filter(|fix| fix.is_certain) {
        if !fix.edits.is_empty() && taken.iter().all(|other| !other.touches(fix)) {
            taken.push(fix);
        }
    }
    taken
}

/// A file's new bytes. A fix may span files, so all are made ready before any is written.
struct Change<'a> {
    source: &'a Source,
    path: &'a Path,
    bytes: Vec<u8>,
}

impl<'a> Change<'a> {
    /// The file with some edits made, in its own encoding and with its own line endings.
    fn of(source: &'a Source, edits: &[&Edit]) -> Result<Option<Change<'a>>, Failure> {
        let Some(path) = source.path.as_deref() else { return Ok(None) };
        let refusal = |reason: String| Failure::Usage(format!("cannot fix {}: {reason}", source.name));
        let original = decode(&files::read(path).map_err(|reason| refusal(reason.to_string()))?);
        if with_line_feeds(&original.text) != source.text {
            return Err(refusal("it has changed since it was checked".into()));
        }
        if files::is_marked_read_only(path) {
            return Err(refusal("it is read-only".into()));
        }
        files::check_writable(path).map_err(|error| refusal(files::reason(&error)))?;
        let text = with_endings(&fix::apply(&source.text, edits.iter().copied()), &original.text);
        Ok(Some(Change { source, path, bytes: encode(&text, original.encoding) }))
    }
}
