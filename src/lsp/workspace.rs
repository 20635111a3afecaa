//! All that the server knows: the editor, its open texts, and a check of each.

use std::cell::RefCell;
use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};

use lsp_types::{Location, Range, TextDocumentPositionParams, TextEdit, Uri, WorkspaceEdit};

use super::buffers::{Buffer, Buffers};
use super::checks::Check;
use super::client::Client;
use super::positions::Ruler;
use super::uris::{self, LibraryCopies};
use crate::base::{Edit, Source, Span};
use crate::debug::SharedProgram;
use crate::files::{self, Folders};
use crate::ide::{Cursor, Lexed, language_service};

/// What requests are answered from.
pub struct Workspace {
    pub client: Client,
    /// Its open texts.
    pub buffers: Buffers,
    /// Where it is sent to see the library.
    pub library: LibraryCopies,
    /// By the identity of their files: one for each open text, and one for the last other file that was asked about.
    pub checks: BTreeMap<PathBuf, Check>,
    /// What the user should be told besides an answer.
    warnings: RefCell<Vec<String>>,
}

/// A place that a request is about.
pub struct RequestPlace<'a> {
    /// The check of its file.
    pub check: &'a Check,
    pub text: Lexed,
    pub offset: usize,
}

/// Edits to some files, as the editor takes them.
#[derive(Default)]
pub struct Changes(BTreeMap<Uri, Vec<TextEdit>>);

impl RequestPlace<'_> {
    /// The same, as `ide` takes it.
    pub fn cursor(&self) -> Cursor<'_> {
        Cursor::at(&self.text, self.check.file(), self.offset)
    }
}

impl Workspace {
    pub fn new(client: Client) -> Workspace {
        let library = LibraryCopies::new(&Folders::of_user());
        Workspace {
            client,
            buffers: Buffers::default(),
            library,
            checks: BTreeMap::new(),
            warnings: RefCell::default(),
        }
    }

    /// Has the user told something, with the next answer.
    pub fn warn(&self, message: String) {
        self.warnings.borrow_mut().push(message);
    }

    /// What the user has yet to be told.
    pub fn take_warnings(&self) -> Vec<String> {
        self.warnings.take()
    }

    /// Checks each open text that has changed, or whose imports have, and says whether there was any.
    pub fn check_open_texts(&mut self) -> bool {
        let count = self.checks.len();
        self.checks
            .retain(|identity, check| self.buffers.of_file(identity).is_some() && check.is_current(&self.buffers));
        let mut has_changed = self.checks.len() < count;
        for buffer in self.buffers.all() {
            // An open text can always be read, unless its path is a folder's.
            if !self.checks.contains_key(&buffer.identity)
                && let Ok(check) = Check::of(buffer.root.clone(), &self.buffers)
            {
                self.checks.insert(buffer.identity.clone(), check);
                has_changed = true;
            }
        }
        has_changed
    }

    /// Makes sure that there is a check of a file, which need not be open.
    pub fn prepare(&mut self, uri: &Uri) -> Result<&mut Check, String> {
        let root = self.buffers.root(uri)?;
        let identity = files::identity(&root.path);
        let check = match self.checks.remove(&identity) {
            Some(check) if check.is_current(&self.buffers) => check,
            _ => Check::of(root, &self.buffers)?,
        };
        Ok(self.checks.entry(identity).or_insert(check))
    }

    /// The check of a file that has been prepared.
    pub fn check(&self, uri: &Uri) -> Result<&Check, String> {
        let identity = files::identity(&self.buffers.root(uri)?.path);
        self.checks.get(&identity).ok_or_else(|| format!("{} has not been checked", uri.as_str()))
    }

    /// A place in a file that has been prepared.
    pub fn place(&self, at: &TextDocumentPositionParams) -> Result<RequestPlace<'_>, String> {
        let check = self.check(&at.text_document.uri)?;
        let offset = self.own_ruler(check).offset(at.position);
        Ok(RequestPlace { check, text: language_service(&check.program).lexed(check.file()), offset })
    }

    /// Whether a check is of a copy of the library.
    pub fn is_library(&self, check: &Check) -> bool {
        self.library.holds(&files::identity(&check.root.path))
    }

    fn buffer_of(&self, source: &Source) -> Option<&Buffer> {
        self.buffers.of_file(source.path.as_deref()?)
    }

    /// A text, as the editor measures it.
    pub fn ruler<'a>(&self, source: &'a Source) -> Ruler<'a> {
        Ruler { source, unit: self.client.unit, has_mark: self.buffer_of(source).is_some_and(|buffer| buffer.has_mark) }
    }

    /// The same for a check's own file.
    pub fn own_ruler<'a>(&self, check: &'a Check) -> Ruler<'a> {
        self.ruler(&check.program.sources()[check.file()])
    }

    pub fn range(&self, program: &SharedProgram, span: Span) -> Range {
        self.ruler(&program.sources()[span.file]).range(span.range())
    }

    /// What the editor calls a file.
    pub fn uri_of_file(&self, identity: &Path) -> Result<Uri, String> {
        match self.buffers.of_file(identity) {
            Some(buffer) => Ok(buffer.uri.clone()),
            None => uris::uri_of(identity).ok_or_else(|| format!("{} has no URI", identity.display())),
        }
    }

    /// Where a span is. For a text that is built in, that is in a copy.
    pub fn location(&self, program: &SharedProgram, span: Span) -> Result<Location, String> {
        let source = &program.sources()[span.file];
        let uri = match &source.path {
            Some(identity) => self.uri_of_file(identity)?,
            None => self.uri_of_file(&self.library.copy_of(source, program.language())?)?,
        };
        Ok(Location::new(uri, self.range(program, span)))
    }
}

impl Changes {
    /// Adds some edits of a program's texts, but for any that it has already.
    pub fn add(&mut self, workspace: &Workspace, program: &SharedProgram, edits: &[Edit]) -> Result<(), String> {
        for Edit { span, text } in edits {
            let Location { uri, range } = workspace.location(program, *span)?;
            let has_returns =
                workspace.buffer_of(&program.sources()[span.file]).is_some_and(|buffer| buffer.has_returns);
            let text = if has_returns { text.replace('\n', "\r\n") } else { text.clone() };
            self.0.entry(uri).or_default().push(TextEdit::new(range, text));
        }
        Ok(())
    }
}

impl From<Changes> for WorkspaceEdit {
    #[expect(clippy::mutable_key_type, reason = "a URI's hash is that of its text")]
    fn from(Changes(mut by_file): Changes) -> WorkspaceEdit {
        for edits in by_file.values_mut() {
            edits.sort_by_key(|edit| edit.range.start);
            edits.dedup();
        }
        let changes: HashMap<Uri, Vec<TextEdit>> = by_file.into_iter().collect();
        WorkspaceEdit::new(changes)
    }
}
