//! Files to scopes and definitions. Each file is read once, however it is reached.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::scopes::{DefinitionId, Reached, ScopeId, Scopes};
use crate::base::reading::{Files, ReadError, SourceReader, Unreadable};
use crate::base::{Code, Diagnostic, Edit, FileId, Fix, Source, Sources, Span};
use crate::sigma::syntax::parse;
use crate::sigma::syntax::tree::{self, Declaration, Declared, Entry, FilePath, Literal, NodeKind};

/// The built-in file that defines the tags of the sugar.
pub const OVERTURE: FileId = FileId(0);

/// A program's files, with all that they declare.
#[derive(Clone, Default)]
pub struct Modules {
    /// The texts.
    pub sources: Sources,
    /// The files that were named.
    pub roots: Vec<FileId>,
    /// Every path that was tried, so that a file that appears there can be noticed.
    pub paths: Vec<PathBuf>,
    /// Each path that is inherited from, with its file.
    pub imports: Vec<Import>,
    /// The definitions, by [`DefinitionId`].
    pub definitions: Vec<Definition>,
    /// The text of each saved query of every file.
    pub saved_queries: Vec<Span>,
    pub(super) scopes: Scopes,
    pub(super) modules: FxHashMap<FileId, Module>,
    /// The entries of each `inh` and `beq`.
    pub(super) entries: Vec<LinkedEntry>,
    /// Declarations that could not be read or followed, and so may have been meant to give names.
    pub(super) damaged: Vec<Span>,
    pub(super) by_name: FxHashMap<Arc<str>, Vec<DefinitionId>>,
    /// Where a query looks first: in what the files that were named export, and in the overture.
    exports: ScopeId,
    /// Where it looks next: in those files' top scopes.
    tops: ScopeId,
    reader: SourceReader,
}

/// The path of an `inh`, and the file that it leads to.
#[derive(Clone, Copy, Debug)]
pub struct Import {
    /// The path, with its quotes.
    pub path: Span,
    pub file: FileId,
}

/// A definition, and where it stands.
#[derive(Clone, Debug)]
pub struct Definition {
    pub name: Arc<str>,
    /// The whole declaration.
    pub span: Span,
    /// Its parts.
    pub written: Arc<tree::Definition>,
    pub(super) scope: ScopeId,
}

/// The scopes of one file.
#[derive(Clone, Debug)]
pub(super) struct Module {
    pub exports: ScopeId,
    pub top: ScopeId,
    /// In the order in which they open.
    pub groups: Vec<Group>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Group {
    pub scope: ScopeId,
    pub span: Span,
}

/// An entry of `inh` or `beq`.
#[derive(Clone, Copy, Debug)]
pub(super) struct LinkedEntry {
    pub entry: Entry,
    /// The name that the entry gives.
    pub given: Span,
    /// The name that it leads to.
    pub sought: Span,
    /// The scope that it gives a name in.
    pub from: ScopeId,
    /// The scope that it leads to.
    pub to: ScopeId,
}

/// Where a name is written, which decides what it reaches.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Context {
    /// In a definition, where its own name means itself.
    Definition(DefinitionId),
    /// Between the declarations of a scope.
    Scope(ScopeId),
    Query,
}

impl Definition {
    /// Its body, if that is a permutation.
    pub fn literal(&self) -> Option<&Literal> {
        if let NodeKind::Permutation(literal) = &self.written.body.kind { Some(literal) } else { None }
    }
}

impl Modules {
    /// Loads some files and all that they inherit from. Errors in reading them are added to `diagnostics`.
    pub fn load(roots: &[PathBuf], files: &dyn Files, diagnostics: &mut Vec<Diagnostic>) -> Result<Self, Unreadable> {
        let mut modules = Modules::default();
        let mut loader = Loader { modules: &mut modules, files, diagnostics, waiting: Vec::new() };
        loader.add(Source::new("<built-in>", None, include_str!("../overture.sig")), None);
        loader.modules.exports = loader.modules.scopes.add(Some(loader.modules.modules[&OVERTURE].exports));
        loader.modules.tops = loader.modules.scopes.add(None);
        for path in roots {
            loader.root(path)?;
        }
        Ok(modules)
    }

    /// Loads a typed text, which exports all its names, sees what queries see, and is then seen by them.
    pub fn add_typed(&mut self, text: &str, files: &dyn Files, diagnostics: &mut Vec<Diagnostic>) {
        let earlier = self.exports;
        let mut loader = Loader { modules: self, files, diagnostics, waiting: Vec::new() };
        let file = loader.add(Source::new("<typed>", None, text), Some(earlier));
        self.exports = self.modules[&file].exports;
    }

    pub fn definition(&self, id: DefinitionId) -> &Definition {
        &self.definitions[id.0]
    }

    /// Every definition, in the order of loading.
    pub fn each_definition(&self) -> impl Iterator<Item = (DefinitionId, &Definition)> {
        self.definitions.iter().enumerate().map(|(index, definition)| (DefinitionId(index), definition))
    }

    pub fn find(&self, context: Context, name: &str) -> Option<Reached> {
        match context {
            Context::Definition(id) if *self.definition(id).name == *name => Some(self.itself(id)),
            Context::Definition(id) => self.scopes.look_up(self.definition(id).scope, name),
            Context::Scope(scope) => self.scopes.look_up(scope, name),
            Context::Query => {
                let only = || self.by_name.get(name).filter(|all| all.len() == 1).map(|all| self.itself(all[0]));
                self.scopes.look_up(self.exports, name).or_else(|| self.scopes.look_up(self.tops, name)).or_else(only)
            }
        }
    }

    fn itself(&self, definition: DefinitionId) -> Reached {
        Reached { definition, binder: self.definition(definition).written.name }
    }

    /// The scope that a search starts in.
    pub(super) fn scope_of(&self, context: Context) -> ScopeId {
        match context {
            Context::Definition(id) => self.definition(id).scope,
            Context::Scope(scope) => scope,
            Context::Query => self.exports,
        }
    }

    /// The context of a byte of a file.
    pub fn context_at(&self, file: FileId, offset: u32) -> Context {
        let holds = |span: Span| span.file == file && span.touches(offset);
        match self.modules.get(&file).filter(|_| !self.saved_queries.iter().copied().any(holds)) {
            Some(module) => {
                Context::Scope(module.groups.iter().rfind(|group| holds(group.span)).map_or(module.top, |g| g.scope))
            }
            None => Context::Query,
        }
    }

    /// The names that reach something and are wanted, sorted.
    pub fn visible_names(&self, context: Context, is_wanted: impl Fn(&str) -> bool) -> BTreeSet<String> {
        let mut names = self.scopes.linked_names(self.scope_of(context));
        if context == Context::Query {
            names.extend(self.scopes.linked_names(self.tops));
            names.extend(self.by_name.keys().map(|name| name.to_string()));
        }
        names.retain(|name| is_wanted(name) && self.find(context, name).is_some());
        names
    }
}

struct Loader<'a> {
    modules: &'a mut Modules,
    files: &'a dyn Files,
    diagnostics: &'a mut Vec<Diagnostic>,
    /// The files that have been begun. A file is loaded at the first `inh` of it, before the rest of the file above.
    waiting: Vec<Unfinished>,
}

struct Unfinished {
    file: FileId,
    declarations: std::vec::IntoIter<Declaration>,
}

impl Loader<'_> {
    /// Loads a text that is no file. With a scope to stand `within`, it exports all its names.
    fn add(&mut self, source: Source, within: Option<ScopeId>) -> FileId {
        let file = self.modules.sources.add(source);
        self.begin(file, within);
        if within.is_some() {
            let module = &self.modules.modules[&file];
            self.modules.scopes.link_all(module.exports, "", module.top);
        }
        self.finish();
        file
    }

    fn root(&mut self, path: &Path) -> Result<(), Unreadable> {
        let file = match self.open(path) {
            Ok(file) => file,
            Err(ReadError::TooLarge) => {
                let file = self.add(Source::new(path.to_string_lossy(), None, ""), None);
                let message = Unreadable(path.to_owned(), ReadError::TooLarge).to_string();
                self.diagnostics.push(Diagnostic::error(Code::TooLarge, Span::new(file, 0..0), message));
                file
            }
            Err(reason) => return Err(Unreadable(path.to_owned(), reason)),
        };
        self.finish();
        let Modules { modules, scopes, exports, tops, roots, .. } = self.modules;
        scopes.link_all(*exports, "", modules[&file].exports);
        scopes.link_all(*tops, "", modules[&file].top);
        if !roots.contains(&file) {
            roots.push(file);
        }
        Ok(())
    }

    fn open(&mut self, path: &Path) -> Result<FileId, ReadError> {
        self.modules.paths.push(path.to_owned());
        let opened = self.modules.reader.open(path, self.files, &mut self.modules.sources)?;
        if let Some(error) = opened.error {
            self.diagnostics.push(error);
            self.modules.damaged.push(Span::new(opened.file, 0..self.modules.sources[opened.file].text.len()));
            self.add_module(opened.file, None, &[]);
        } else if opened.is_new {
            self.begin(opened.file, None);
        }
        Ok(opened.file)
    }

    fn begin(&mut self, file: FileId, within: Option<ScopeId>) {
        let parsed = parse(&self.modules.sources[file].text, file);
        self.add_module(file, within, &parsed.groups);
        self.diagnostics.extend(parsed.diagnostics);
        self.modules.damaged.extend(parsed.damaged);
        self.modules.saved_queries.extend(parsed.saved_queries);
        self.waiting.push(Unfinished { file, declarations: parsed.declarations.into_iter() });
    }

    fn add_module(&mut self, file: FileId, within: Option<ScopeId>, written: &[tree::Group]) {
        let scopes = &mut self.modules.scopes;
        let exports = scopes.add(within);
        let top = scopes.add(Some(exports));
        let mut groups: Vec<Group> = Vec::new();
        for group in written {
            let parent = group.parent.map_or(top, |parent| groups[parent].scope);
            groups.push(Group { scope: scopes.add(Some(parent)), span: group.span });
        }
        self.modules.modules.insert(file, Module { exports, top, groups });
    }

    fn finish(&mut self) {
        while let Some(unfinished) = self.waiting.last_mut() {
            let file = unfinished.file;
            match unfinished.declarations.next() {
                Some(declaration) => self.declare(file, declaration),
                None => {
                    self.waiting.pop();
                }
            }
        }
    }

    fn declare(&mut self, file: FileId, declaration: Declaration) {
        let module = &self.modules.modules[&file];
        let scope = declaration.group.map_or(module.top, |group| module.groups[group].scope);
        let parent = self.modules.scopes.parent(scope).unwrap_or(module.exports);
        match declaration.kind {
            Declared::Definition(written) => self.define(written, declaration.span, scope, parent),
            Declared::Inherit { path, entries } => {
                if let Some(to) = self.inherit(&path, declaration.span) {
                    self.link(&entries, |entry| LinkedEntry {
                        entry,
                        given: entry.here,
                        sought: entry.there,
                        from: scope,
                        to,
                    });
                }
            }
            Declared::InheritAll { path, prefix } => {
                if let Some(exports) = self.inherit(&path, declaration.span) {
                    let prefix = prefix.map_or("", |prefix| self.modules.sources.text(prefix));
                    self.modules.scopes.link_all(scope, prefix, exports);
                }
            }
            Declared::Bequeath(entries) => self.link(&entries, |entry| LinkedEntry {
                entry,
                given: entry.there,
                sought: entry.here,
                from: parent,
                to: scope,
            }),
            Declared::BequeathAll => self.modules.scopes.link_all(parent, "", scope),
        }
    }

    fn define(&mut self, written: Arc<tree::Definition>, span: Span, scope: ScopeId, parent: ScopeId) {
        let Modules { sources, scopes, definitions, by_name, .. } = self.modules;
        let name: Arc<str> = sources.text(written.name).into();
        let id = DefinitionId(definitions.len());
        scopes.define(scope, &name, written.name, id);
        if let Some(export) = written.export {
            scopes.link(parent, sources.text(export), export, scope, &name);
        }
        by_name.entry(name.clone()).or_default().push(id);
        definitions.push(Definition { name, span, written, scope });
    }

    fn link(&mut self, entries: &[Entry], linked: impl Fn(Entry) -> LinkedEntry) {
        let Modules { sources, scopes, entries: all, .. } = self.modules;
        // The first entry of a declaration is tried first, so it is added last.
        for linked in entries.iter().rev().copied().map(linked) {
            scopes.link(linked.from, sources.text(linked.given), linked.given, linked.to, sources.text(linked.sought));
            all.push(linked);
        }
    }

    /// Begins to load the file that a path names, and gives its export scope.
    fn inherit(&mut self, written: &FilePath, declaration: Span) -> Option<ScopeId> {
        let candidates = [written.text.to_string(), format!("{}.sig", written.text)];
        let paths = candidates
            .map(|name| self.modules.reader.beside(declaration.file, &name, self.files, &self.modules.sources));
        let is_file = |path: &&PathBuf| self.files.identify(path).is_ok_and(|found| self.files.is_file(&found));
        let found = paths.iter().find(is_file);
        self.modules.paths.extend(paths.iter().cloned());
        match found.ok_or(ReadError::Missing).and_then(|path| self.open(path)) {
            Ok(file) => {
                self.modules.imports.push(Import { path: written.span, file });
                Some(self.modules.modules[&file].exports)
            }
            Err(reason) => {
                let meant = if written.text.ends_with(".sig") { &paths[0] } else { &paths[1] };
                let message = format!("cannot inherit from {}: {reason}", found.unwrap_or(meant).display());
                let error = reason.diagnostic(written.span, message);
                self.diagnostics.push(self.with_better_path(error, written));
                self.modules.damaged.push(declaration);
                None
            }
        }
    }

    /// Offers the path of a loaded file that has a name like that of one which is missing.
    fn with_better_path(&self, error: Diagnostic, written: &FilePath) -> Diagnostic {
        let sources = &self.modules.sources;
        let stem = |path: &Path| path.file_stem().map(|stem| stem.to_string_lossy().into_owned());
        let wanted = stem(Path::new(&*written.text));
        let namesake = sources.iter().find(|&(file, source)| {
            file != written.span.file && source.path.as_deref().is_some_and(|path| stem(path) == wanted)
        });
        match namesake.and_then(|(file, _)| self.modules.path_between(written.span.file, file)) {
            Some(path) => error.fix(Fix::new(format!("Write {path}"), [Edit::replace(written.span, path)])),
            None => error,
        }
    }
}

impl Modules {
    /// The string by which one file can inherit from another.
    pub(super) fn path_between(&self, from: FileId, to: FileId) -> Option<String> {
        if let Some(import) = self.imports.iter().find(|import| import.path.file == from && import.file == to) {
            return Some(self.sources.text(import.path).into());
        }
        let folder = self.sources[from].path.as_deref()?.parent()?;
        let target = self.sources[to].path.as_deref()?;
        let (ups, rest) =
            folder.ancestors().enumerate().find_map(|(ups, above)| Some((ups, target.strip_prefix(above).ok()?)))?;
        Some(crate::base::escape::quoted(&format!("{}{}", "../".repeat(ups), rest.to_str()?)))
    }
}
