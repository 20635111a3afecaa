//! Definition, references and rename.

use std::collections::BTreeMap;
use std::path::PathBuf;

use lsp_types::{
    DocumentHighlight, DocumentHighlightParams, GotoDefinitionParams, GotoDefinitionResponse, Location,
    PrepareRenameResponse, ReferenceParams, RenameParams, TextDocumentPositionParams, WorkspaceEdit,
};

use super::buffers::Root;
use super::checks::Check;
use super::workspace::{Changes, RequestPlace, Workspace};
use crate::base::encoding::decode;
use crate::base::reading::Files;
use crate::base::{FileId, Span};
use crate::debug::SharedProgram;
use crate::files;
use crate::ide::{Cursor, NameOccurrence, language_service};

/// The most files and folders that are looked at, in each folder of the editor's, for other programs.
const SEARCH_LIMIT: usize = 20_000;

const IS_LIBRARY: &str = "this is a copy of the library, whose names cannot be changed";

/// One program's view of a name.
struct NameInProgram {
    program: SharedProgram,
    /// A place at which it is written.
    span: Span,
    occurrences: Vec<NameOccurrence>,
}

/// Where the name at a place is defined. A place that has no name has no answer, which is no error.
pub fn definition(
    workspace: &Workspace,
    request: GotoDefinitionParams,
) -> Result<Option<GotoDefinitionResponse>, String> {
    let place = workspace.place(&request.text_document_position_params)?;
    let program = &place.check.program;
    let Ok(span) = language_service(program).definition(place.cursor()) else { return Ok(None) };
    Ok(Some(workspace.location(program, span)?.into()))
}

/// The occurrences of the name at a place, in its own file.
pub fn highlights(
    workspace: &Workspace,
    request: DocumentHighlightParams,
) -> Result<Option<Vec<DocumentHighlight>>, String> {
    let place = workspace.place(&request.text_document_position_params)?;
    let program = &place.check.program;
    let spans = language_service(program).occurrences(place.cursor()).into_iter().map(|occurrence| occurrence.span);
    let own = spans.filter(|span| span.file == place.check.file());
    Ok(Some(own.map(|span| DocumentHighlight { range: workspace.range(program, span), kind: None }).collect()))
}

/// Its occurrences everywhere.
pub fn references(workspace: &Workspace, request: ReferenceParams) -> Result<Option<Vec<Location>>, String> {
    let mut locations = Vec::new();
    for NameInProgram { program, occurrences, .. } in
        sightings(workspace, &workspace.place(&request.text_document_position)?, None)
    {
        for occurrence in
            occurrences.iter().filter(|found| request.context.include_declaration || !found.is_declaration)
        {
            locations.push(workspace.location(&program, occurrence.span)?);
        }
    }
    locations.sort_by(|first, second| (&first.uri, first.range.start).cmp(&(&second.uri, second.range.start)));
    locations.dedup();
    Ok(Some(locations))
}

/// The word at a place, if it can be renamed.
pub fn prepare_rename(
    workspace: &Workspace,
    request: TextDocumentPositionParams,
) -> Result<Option<PrepareRenameResponse>, String> {
    let place = workspace.place(&request)?;
    if workspace.is_library(place.check) {
        return Err(IS_LIBRARY.into());
    }
    let span = language_service(&place.check.program).renameable(place.cursor())?;
    Ok(Some(PrepareRenameResponse::Range(workspace.range(&place.check.program, span))))
}

/// The edits that rename it, if no program that has it would do anything else afterwards.
pub fn rename(workspace: &Workspace, request: RenameParams) -> Result<Option<WorkspaceEdit>, String> {
    let place = workspace.place(&request.text_document_position)?;
    if workspace.is_library(place.check) {
        return Err(IS_LIBRARY.into());
    }
    language_service(&place.check.program).renameable(place.cursor())?;
    let disk = workspace.buffers.disk();
    let mut changes = Changes::default();
    for (index, NameInProgram { program, span, .. }) in
        sightings(workspace, &place, Some(&request.new_name)).iter().enumerate()
    {
        let text = language_service(program).lexed(span.file);
        let fix = language_service(program).rename(
            Cursor::at(&text, span.file, span.start as usize),
            &request.new_name,
            &disk,
        );
        let name = &program.sources()[program.roots()[0]].name;
        let fix = fix.map_err(|reason| if index == 0 { reason } else { format!("in {name}: {reason}") })?;
        changes.add(workspace, program, &fix.edits)?;
    }
    Ok(Some(changes.into()))
}

impl NameInProgram {
    fn at(program: &SharedProgram, file: FileId, offset: usize) -> Option<NameInProgram> {
        let text = language_service(program).lexed(file);
        let occurrences = language_service(program).occurrences(Cursor::at(&text, file, offset));
        let span =
            occurrences.iter().map(|found| found.span).find(|span| span.file == file && span.end as usize >= offset)?;
        Some(NameInProgram { program: program.clone(), span, occurrences })
    }

    /// Another program's view of the name, if that has one of the files in which it is written.
    fn shared_with(&self, other: &Check) -> Option<NameInProgram> {
        self.occurrences.iter().find_map(|NameOccurrence { span, .. }| {
            let file = other.find(self.program.sources()[span.file].path.as_deref()?)?;
            NameInProgram::at(&other.program, file, span.start as usize)
        })
    }
}

/// The name at a place as its own program sees it, and then as each other does that shares a file with those.
fn sightings(workspace: &Workspace, place: &RequestPlace, new_name: Option<&str>) -> Vec<NameInProgram> {
    let Some(own) = NameInProgram::at(&place.check.program, place.check.file(), place.offset) else {
        return Vec::new();
    };
    let words: Vec<&str> = [own.program.sources().text(own.span)].into_iter().chain(new_name).collect();
    let mut others = if own.occurrences.iter().any(|found| found.is_private) {
        Vec::new()
    } else {
        programs_with(workspace, place.check, &words)
    };
    let mut sightings = vec![own];
    let mut next = 0;
    while let Some(known) = sightings.get(next) {
        let mut found = Vec::new();
        others.retain(|other| {
            let count = found.len();
            found.extend(known.shared_with(other));
            found.len() == count
        });
        sightings.append(&mut found);
        next += 1;
    }
    sightings
}

/// Every other open text, and every program in the editor's folders, in which one of some words is written.
fn programs_with(workspace: &Workspace, own: &Check, words: &[&str]) -> Vec<Check> {
    let mut roots = BTreeMap::<PathBuf, Root>::new();
    for folder in &workspace.client.folders {
        let found = files::programs_near(folder, SEARCH_LIMIT);
        if !found.are_all {
            let folder = folder.display();
            workspace.warn(format!("only the first {SEARCH_LIMIT} files and folders in {folder} were searched"));
        }
        for path in found.paths {
            roots.insert(files::identity(&path), Root::at(path));
        }
    }
    roots.extend(workspace.buffers.all().map(|buffer| (buffer.identity.clone(), buffer.root.clone())));
    let disk = workspace.buffers.disk();
    roots.retain(|identity, root| {
        let is_other =
            root.language == own.root.language && own.find(identity).is_none() && !workspace.library.holds(identity);
        let has_word = |bytes: Vec<u8>| {
            let text = decode(&bytes).text;
            words.iter().any(|word| text.contains(word))
        };
        is_other && disk.read(identity).is_ok_and(has_word)
    });
    roots.into_values().filter_map(|root| Check::of(root, &workspace.buffers).ok()).collect()
}
