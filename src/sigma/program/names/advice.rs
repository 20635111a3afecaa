//! What to say of a name that reaches nothing: why not, and an edit after which it does.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::modules::{Context, Definition, LinkedEntry, Modules, OVERTURE};
use super::scopes::{ScopeId, Visited};
use crate::base::escape::is_invisible;
use crate::base::spelling::{Tolerance, is_near, slips};
use crate::base::{Code, Diagnostic, Edit, FileId, Fix, Severity, Sources, Span};
use crate::sigma::syntax::token::{is_name_character, reads_as_name};

/// Advice takes a search of the whole program, so only this many names get any.
const ADVICE_LIMIT: usize = 100;

/// The most other uses of a name that are pointed at.
const USES_SHOWN: usize = 5;

/// The most names that are suggested, and the most edits by which one may differ.
const SUGGESTIONS: usize = 3;

const COMMA: &str = ",";

/// One place where a name is looked up.
#[derive(Clone, Copy)]
pub struct Use {
    /// The name, without any backtick.
    pub name: Span,
    /// Where the search starts.
    pub context: Context,
    /// What it stands in.
    pub kind: UseKind,
}

/// What a [`Use`] stands in.
#[derive(Clone, Copy)]
pub enum UseKind {
    /// A term outside any permutation.
    Term,
    /// The same, where `_` fits anything.
    Expected,
    /// A pattern.
    Reference {
        /// Whether the permutation has a variable of that name.
        is_also_variable: bool,
    },
    /// An `inh` or a `beq`.
    Entry(LinkedEntry),
}

/// Explains the names that reach nothing.
pub struct Adviser<'a> {
    modules: &'a Modules,
    sources: &'a Sources,
    /// The words of the declarations that could not be read or followed.
    lost_words: FxHashSet<&'a str>,
}

/// The uses of one name in one file, which are one mistake.
struct Mistake<'a> {
    name: &'a str,
    uses: Vec<Use>,
}

impl<'a> Adviser<'a> {
    /// An adviser on a program.
    pub fn new(modules: &'a Modules, sources: &'a Sources) -> Adviser<'a> {
        let words = |span: &Span| sources.text(*span).split(|c| !is_name_character(c));
        Adviser { modules, sources, lost_words: modules.damaged.iter().flat_map(words).collect() }
    }

    /// One diagnostic for each mistake. An entry that reaches nothing is told of with the uses that rely on it.
    pub fn explain(&self, unknown: &[Use]) -> Vec<Diagnostic> {
        let mut by_name = BTreeMap::<(FileId, &str), Vec<Use>>::new();
        let mut entries = Vec::new();
        // What follows a `;` that was read as part of a name was meant as a comment.
        let mut comment: Option<Span> = None;
        for &used in unknown {
            let name = self.sources.text(used.name);
            if comment.is_some_and(|comment| comment.file == used.name.file && comment.touches(used.name.start)) {
                continue;
            }
            if name.contains(';') {
                let source = &self.sources[used.name.file];
                comment = Some(Span { end: source.row_range(source.row(used.name.start)).end as u32, ..used.name });
            }
            let is_known = |name: &str| name.is_empty() || self.modules.find(used.context, name).is_some();
            let name = if name.strip_suffix(COMMA).is_some_and(is_known) { COMMA } else { name };
            match used.kind {
                UseKind::Entry(_) if name != COMMA => entries.push(Mistake { name, uses: vec![used] }),
                _ => by_name.entry((used.name.file, name)).or_default().push(used),
            }
        }
        let mut diagnostics = Vec::new();
        for ((_, name), uses) in by_name {
            let mistake = Mistake { name, uses };
            if self.follows_from_damage(&mistake) {
                continue;
            }
            if name == COMMA {
                diagnostics.push(self.commas(&mistake.uses));
                continue;
            }
            let error = self.unknown_name(&mistake);
            let is_advised = diagnostics.len() < ADVICE_LIMIT;
            diagnostics.push(if is_advised { self.advised(error, &mistake, &mut entries) } else { error });
        }
        for mistake in entries.iter().filter(|mistake| !self.follows_from_damage(mistake)) {
            let warning = self.missing_name(mistake);
            let is_advised = diagnostics.len() < ADVICE_LIMIT;
            diagnostics.push(if is_advised { self.with_remedies(warning, mistake) } else { warning });
        }
        diagnostics
    }

    /// Whether a name might reach something once the errors in reading are mended.
    fn follows_from_damage(&self, mistake: &Mistake) -> bool {
        let might_give = |name: &str| self.lost_words.contains(name) || self.modules.by_name.contains_key(name);
        !self.modules.damaged.is_empty()
            && (self.lost_words.contains("inh*") || self.searched(mistake).iter().any(|(_, name)| might_give(name)))
    }

    /// Where the search for a name looks, and for what.
    fn searched(&self, mistake: &Mistake<'a>) -> Visited<'a> {
        let mut visited = Visited::default();
        self.modules.scopes.search(self.modules.scope_of(mistake.uses[0].context), mistake.name, &mut visited);
        visited
    }

    fn unknown_name(&self, mistake: &Mistake) -> Diagnostic {
        let name = mistake.name;
        let is_hidden = self.modules.by_name.contains_key(name);
        let message = match mistake.uses[0].context {
            Context::Query if is_hidden => format!("`{name}` could mean any of several private definitions"),
            _ if is_hidden => format!("`{name}` is not visible here"),
            _ => format!("`{name}` is not defined"),
        };
        let error = Diagnostic::error(Code::UnknownName, mistake.uses[0].name, message);
        mistake.uses[1..].iter().take(USES_SHOWN).fold(error, |error, used| error.related(used.name, "used again"))
    }

    fn missing_name(&self, mistake: &Mistake) -> Diagnostic {
        let used = mistake.uses[0];
        let span =
            if let UseKind::Entry(linked) = used.kind { linked.entry.here.to(linked.entry.there) } else { used.name };
        Diagnostic::new(Severity::Warning, Code::MissingName, span, self.why_missing(mistake))
    }

    /// The file whose exports an entry looks in, if it is an entry of an `inh`.
    fn exporter(&self, entry: &Mistake) -> Option<FileId> {
        let scope = self.modules.scope_of(entry.uses[0].context);
        self.modules.modules.iter().find(|(_, module)| module.exports == scope).map(|(&file, _)| file)
    }

    fn why_missing(&self, entry: &Mistake) -> String {
        match self.exporter(entry) {
            Some(file) => format!("{} exports no `{}`", self.sources[file].name, entry.name),
            None => format!("there is no `{}` here to export", entry.name),
        }
    }

    /// Adds the cause and its remedies. If the cause is one of the `entries`, that is taken from among them.
    fn advised(&self, error: Diagnostic, mistake: &Mistake<'a>, entries: &mut Vec<Mistake<'a>>) -> Diagnostic {
        let searched = self.searched(mistake);
        let is_relied_on = |entry: &mut Mistake| match entry.uses[0].kind {
            UseKind::Entry(linked) => searched.contains(&(linked.from, self.sources.text(linked.given))),
            _ => false,
        };
        let relied_on: Vec<Mistake> = entries.extract_if(.., is_relied_on).collect();
        // A file sees what it exports, so its own `beq` is passed on the way. The cause lies further on, at an `inh`.
        let is_inherited = |entry: &&Mistake| self.exporter(entry).is_some();
        if let Some(entry) = relied_on.iter().rfind(is_inherited) {
            let error = error.related(entry.uses[0].name, self.why_missing(entry));
            let mut uses = entry.uses.clone();
            if entry.name == mistake.name {
                uses.extend(
                    relied_on.iter().flat_map(|other| &other.uses).filter(|other| other.name != entry.uses[0].name),
                );
                uses.extend(&mistake.uses);
            }
            return self.with_remedies(error, &Mistake { name: entry.name, uses });
        }
        // The slip may be in an entry that was meant to give this name.
        let is_slip = |entry: &Mistake| {
            entry.uses[0].name.file == mistake.uses[0].name.file
                && is_near(entry.name, mistake.name, Tolerance::Wide)
                && self.modules.find(entry.uses[0].context, mistake.name).is_some()
        };
        if let Some(place) = entries.iter().take(ADVICE_LIMIT).position(is_slip) {
            let entry = entries.remove(place);
            let fix =
                Fix::new(format!("Write `{}` there", mistake.name), [Edit::replace(entry.uses[0].name, mistake.name)]);
            return error.related(entry.uses[0].name, self.why_missing(&entry)).fix(fix);
        }
        self.with_remedies(error, mistake)
    }

    fn with_remedies(&self, mut diagnostic: Diagnostic, mistake: &Mistake) -> Diagnostic {
        let first = mistake.uses[0];
        if mistake.uses.iter().all(|used| matches!(used.kind, UseKind::Reference { is_also_variable: true })) {
            let backtick = |used: &Use| Span { start: used.name.start - 1, end: used.name.start, ..used.name };
            let fix =
                Fix::new("Delete the backtick", mistake.uses.iter().map(|used| Edit::replace(backtick(used), "")));
            return diagnostic.hint("a backtick refers to a definition; a variable has none").fix(fix);
        }
        if let Some(fix) = self.parted_comment(mistake) {
            return diagnostic.hint("`;` starts a comment only after white space or a bracket").fix(fix);
        }
        if mistake.name == "_" {
            return diagnostic.hint("`_` fits anything only after the `=` of a query, and in `:break`");
        }
        let hidden = self.modules.by_name.get(mistake.name).into_iter().flatten();
        let mut hidden =
            hidden.map(|&id| self.modules.definition(id)).filter(|found| found.span.file != OVERTURE).peekable();
        let is_hidden = hidden.peek().is_some();
        for definition in hidden.take(SUGGESTIONS) {
            let place = self.sources.place(definition.span);
            diagnostic = diagnostic.hint(format!("{place} defines it, but that is not passed on to here"));
            if let Some(fix) = self.revealing(definition, mistake) {
                diagnostic = diagnostic.fix(fix);
            }
        }
        if let Some(fix) = self.own_tag(mistake).filter(|_| !is_hidden && !matches!(first.kind, UseKind::Entry(_))) {
            return diagnostic.hint("files cannot name the built-in tags, but an equivalent one does as well").fix(fix);
        }
        if is_hidden { diagnostic } else { self.with_near_names(diagnostic, mistake) }
    }

    fn with_near_names(&self, mut diagnostic: Diagnostic, mistake: &Mistake) -> Diagnostic {
        let first = mistake.uses[0];
        let distance = |name: &str| slips(mistake.name, name, Tolerance::Wide);
        let fits = |used: &Use, name: &str| match (used.kind, self.modules.find(used.context, name)) {
            (UseKind::Reference { .. }, Some(found)) => self.modules.definition(found.definition).literal().is_some(),
            (_, found) => found.is_some(),
        };
        // What follows an entry is mended with it, so only the entry has to fit.
        let deciding = if matches!(first.kind, UseKind::Entry(_)) { &mistake.uses[..1] } else { &mistake.uses[..] };
        let mut near = self.modules.visible_names(first.context, |name| distance(name).is_some());
        near.retain(|name| reads_as_name(name) && deciding.iter().take(ADVICE_LIMIT).all(|used| fits(used, name)));
        let least = near.iter().map(|name| distance(name)).min();
        for name in near.iter().filter(|name| Some(distance(name)) == least).take(SUGGESTIONS) {
            diagnostic = diagnostic.hint(format!("did you mean `{name}`?")).fix(respelling(mistake, name));
            diagnostic.hints.extend(unseen_difference(mistake.name, name));
        }
        diagnostic
    }

    /// The error for the commas of a file, each of which has been read as a name or as the end of one.
    fn commas(&self, uses: &[Use]) -> Diagnostic {
        let comma = |used: &Use| Span { start: used.name.end - 1, ..used.name };
        let delete = |comma: Span| {
            let after = &self.sources[comma.file].text[comma.end as usize..];
            Edit::replace(comma, if after.starts_with(char::is_whitespace) { "" } else { " " })
        };
        let message = "only white space parts items, so a comma is read as part of a name";
        let found = if uses.iter().all(|used| matches!(used.kind, UseKind::Entry(_))) {
            Diagnostic::new(Severity::Warning, Code::MissingName, comma(&uses[0]), message)
        } else {
            Diagnostic::error(Code::UnknownName, comma(&uses[0]), message)
        };
        found.fix(Fix::new("Delete the commas", uses.iter().map(comma).map(delete)).certain())
    }

    /// The fix for a comment whose `;` has been read as part of a name.
    fn parted_comment(&self, mistake: &Mistake) -> Option<Fix> {
        let is_known = |name: &str| mistake.uses.iter().all(|used| self.modules.find(used.context, name).is_some());
        let (name, comment) = mistake.name.split_once(';').filter(|(name, _)| is_known(name))?;
        Some(respelling(mistake, &format!("{name} ;{comment}")))
    }

    /// The fix that gives a file a tag of its own, equivalent to a built-in one.
    fn own_tag(&self, mistake: &Mistake) -> Option<Fix> {
        let tag = self.modules.scopes.look_up(self.modules.modules[&OVERTURE].exports, mistake.name)?;
        let tag = self.modules.definition(tag.definition);
        let copy = self.sources.text(tag.span).replace("perm*", "perm").replace(&*tag.name, mistake.name);
        Some(Fix::new(
            format!("Define `{}` in this file", mistake.name),
            [self.appending(mistake.uses[0].name.file, &copy)],
        ))
    }

    /// The exports, and any `inh`, that pass a definition on to where it is used.
    fn revealing(&self, definition: &Definition, mistake: &Mistake) -> Option<Fix> {
        let first = mistake.uses[0];
        let is_reference = |used: &Use| matches!(used.kind, UseKind::Reference { .. });
        if definition.literal().is_none() && mistake.uses.iter().any(is_reference) {
            return None;
        }
        let name = mistake.name;
        let searched = self.searched(mistake);
        let module = &self.modules.modules[&definition.span.file];
        let mut edits = Vec::new();
        let mut scope = definition.scope;
        while !searched.contains(&(scope, name)) {
            let Some(parent) = self.modules.scopes.parent(scope).filter(|_| scope != module.exports) else {
                if matches!(first.kind, UseKind::Entry(_)) || first.context == Context::Query {
                    return None;
                }
                let path = self.modules.path_between(first.name.file, definition.span.file)?;
                edits.push(self.appending(first.name.file, &format!("(inh {path} {name})")));
                break;
            };
            if !self.is_exported(name, scope, parent) {
                edits.push(self.exporting(definition, scope));
            }
            scope = parent;
        }
        Some(Fix::new(format!("Pass on the `{name}` of {}", self.sources.place(definition.span)), edits))
    }

    fn is_exported(&self, name: &str, scope: ScopeId, parent: ScopeId) -> bool {
        let mut visited = Visited::default();
        self.modules.scopes.search(parent, name, &mut visited);
        visited.contains(&(scope, name))
    }

    fn exporting(&self, definition: &Definition, scope: ScopeId) -> Edit {
        let file = definition.span.file;
        let export = format!("(beq {})", definition.name);
        match self.modules.modules[&file].groups.iter().find(|group| group.scope == scope) {
            _ if scope == definition.scope && definition.written.export.is_none() => {
                Edit::after(definition.written.keyword, "*")
            }
            Some(group) => Edit::before(Span { start: group.span.end - 1, ..group.span }, format!(" {export}")),
            None => self.appending(file, &export),
        }
    }

    /// Adds a declaration at the end of a file, where no comment can be split by it.
    fn appending(&self, file: FileId, declaration: &str) -> Edit {
        let text = &self.sources[file].text;
        let gap = if text.ends_with('\n') { "" } else { "\n" };
        Edit::replace(Span::new(file, text.len()..text.len()), format!("{gap}{declaration}\n"))
    }
}

/// Names the code points by which two names differ, if they may look the same.
pub fn unseen_difference(one: &str, other: &str) -> Option<String> {
    let is_unseen = |c: &char| is_invisible(*c) || unicode_normalization::char::is_combining_mark(*c);
    [(one, other), (other, one)].into_iter().find_map(|(name, plainer)| {
        let unseen = name.chars().filter(is_unseen).find(|&c| !plainer.contains(c))?;
        Some(format!("they look alike, but one `{name}` has the character U+{:04X} in it", u32::from(unseen)))
    })
}

fn respelling(mistake: &Mistake, name: &str) -> Fix {
    Fix::new(format!("Write `{name}`"), mistake.uses.iter().map(|used| Edit::replace(used.name, name)))
}
