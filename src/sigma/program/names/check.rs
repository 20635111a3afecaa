//! Following every name of a program to what it reaches.

use rustc_hash::FxHashMap;

use super::advice::{Adviser, Use, UseKind};
use super::modules::{Context, Modules};
use super::scopes::{DefinitionId, Reached};
use super::size::Size;
use super::warnings;
use crate::base::{Code, Diagnostic, Edit, FileId, Fix, NESTING_LIMIT, Sources, Span};
use crate::sigma::syntax::tree::{Literal, Node, NodeKind, Query};

/// The most items in all the patterns of a program, without their sugar.
const PATTERN_ITEM_LIMIT: usize = 4_000_000;

/// The most bytes in all the permutations that have no name. One inside another counts again, as it is spelled again.
const LITERAL_BYTE_LIMIT: usize = 64 << 20;

/// One place where a name is written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Occurrence {
    /// The name, without a backtick, or a prefix that `inh*` gives it.
    pub span: Span,
    /// The occurrence that gives this name its meaning. Those with one binder must be spelled alike.
    pub binder: Span,
    /// What it reaches, unless it is a variable.
    pub definition: Option<DefinitionId>,
}

/// Checks definitions and queries.
pub struct Checker<'a> {
    modules: &'a Modules,
    /// The program's texts, and that of any typed query.
    sources: &'a Sources,
    /// The errors and warnings, less those about names that reach nothing until [`Checker::finish`].
    diagnostics: Vec<Diagnostic>,
    occurrences: Vec<Occurrence>,
    unknown: Vec<Use>,
    pattern_items: usize,
    literal_bytes: usize,
}

/// What a [`Checker`] has found.
pub struct Findings {
    /// The errors and warnings.
    pub diagnostics: Vec<Diagnostic>,
    /// Each name that means something.
    pub occurrences: Vec<Occurrence>,
}

/// Where a term stands.
#[derive(Clone, Copy)]
pub(super) struct Setting<'a> {
    pub context: Context,
    /// The text of its file.
    pub text: &'a str,
}

impl<'a> Checker<'a> {
    /// A checker that has found nothing yet.
    pub fn new(modules: &'a Modules, sources: &'a Sources) -> Checker<'a> {
        Checker {
            modules,
            sources,
            diagnostics: Vec::new(),
            occurrences: Vec::new(),
            unknown: Vec::new(),
            pattern_items: 0,
            literal_bytes: 0,
        }
    }

    /// Checks the declarations of the files from `first` on.
    pub fn declarations(&mut self, first: FileId) {
        let modules = self.modules;
        for (id, _) in modules.each_definition().filter(|(_, definition)| definition.span.file >= first) {
            self.definition(id);
        }
        for linked in modules.entries.iter().filter(|linked| linked.given.file >= first) {
            let context = Context::Scope(linked.to);
            let found = self.look_up(Use { name: linked.sought, context, kind: UseKind::Entry(*linked) });
            if let Some(found) = found.filter(|_| linked.given != linked.sought) {
                self.second_name(linked.given, linked.sought, found);
            }
        }
        self.diagnostics.extend(warnings::redefinitions(modules, first));
    }

    /// Checks a query, whose text is `text`.
    pub fn query(&mut self, query: &Query, text: &'a str) {
        self.term(&query.term, Setting { context: Context::Query, text }, UseKind::Term);
        if let Some(expected) = &query.expected {
            self.expected(expected, text);
        }
    }

    /// Checks a term in which `_` fits anything.
    pub fn expected(&mut self, term: &Node, text: &'a str) {
        self.term(term, Setting { context: Context::Query, text }, UseKind::Expected);
    }

    /// All that has been found.
    pub fn finish(mut self) -> Findings {
        if !self.unknown.is_empty() {
            self.diagnostics.extend(Adviser::new(self.modules, self.sources).explain(&self.unknown));
        }
        Findings { diagnostics: self.diagnostics, occurrences: self.occurrences }
    }

    fn definition(&mut self, id: DefinitionId) {
        let definition = self.modules.definition(id);
        let written = &definition.written;
        let text = &self.sources[definition.span.file].text;
        let setting = Setting { context: Context::Definition(id), text };
        let found = Reached { definition: id, binder: written.name };
        if let Some(export) = written.export.filter(|&export| export != written.name) {
            self.second_name(export, written.name, found);
        }
        match &written.body.kind {
            NodeKind::Permutation(literal) if literal.name == written.name => {
                return self.permutation(literal, setting);
            }
            NodeKind::Permutation(literal) => self.permutation(literal, setting),
            NodeKind::Name | NodeKind::Reference => self.diagnostics.push(self.alias(id, setting)),
            _ => self.term(&written.body, setting, UseKind::Term),
        }
        self.record(written.name, found);
    }

    /// Records the name that an entry gives to what its other name has been found to reach.
    fn second_name(&mut self, given: Span, sought: Span, found: Reached) {
        let is_new = self.sources.text(given) != self.sources.text(sought);
        self.record(given, if is_new { Reached { binder: given, ..found } } else { found });
    }

    fn record(&mut self, name: Span, found: Reached) {
        let span = Span { start: name.end - found.binder.range().len() as u32, ..name };
        self.occurrences.push(Occurrence { span, binder: found.binder, definition: Some(found.definition) });
    }

    fn look_up(&mut self, used: Use) -> Option<Reached> {
        let found = self.modules.find(used.context, self.sources.text(used.name));
        match found {
            Some(found) => self.record(used.name, found),
            None => self.unknown.push(used),
        }
        found
    }

    fn term(&mut self, term: &Node, setting: Setting, kind: UseKind) {
        for node in term.parts() {
            let name = node.name(setting.text);
            match &node.kind {
                NodeKind::Permutation(literal) => self.nameless(literal, node.span, setting),
                _ if matches!(kind, UseKind::Expected) && setting.text[name.range()] == *"_" => {}
                NodeKind::Name | NodeKind::Reference => {
                    self.look_up(Use { name, context: setting.context, kind });
                }
                _ => {}
            }
        }
    }

    fn nameless(&mut self, literal: &Literal, span: Span, setting: Setting) {
        let before = self.literal_bytes;
        self.literal_bytes += span.range().len();
        if before <= LITERAL_BYTE_LIMIT && self.literal_bytes > LITERAL_BYTE_LIMIT {
            let message = format!("spelling the nameless permutations takes over {} MiB", LITERAL_BYTE_LIMIT >> 20);
            self.diagnostics
                .push(Diagnostic::error(Code::TooLarge, literal.name, message).hint("name some with `perm`"));
        }
        self.permutation(literal, setting);
    }

    fn permutation(&mut self, literal: &Literal, setting: Setting) {
        let parts = || literal.sides.iter().flat_map(|side| side.parts());
        let mut variables = FxHashMap::from_iter([(&setting.text[literal.name.range()], literal.name)]);
        for node in parts().filter(|node| matches!(node.kind, NodeKind::Name)) {
            variables.entry(&setting.text[node.span.range()]).or_insert(node.span);
        }
        for node in parts() {
            let name = node.name(setting.text);
            let binder = variables.get(&setting.text[name.range()]).copied();
            match &node.kind {
                NodeKind::Name | NodeKind::SelfVariable => self.variable(name, binder, setting),
                NodeKind::Reference => self.reference(name, binder.is_some(), setting),
                NodeKind::Permutation(inner) => self.nameless(inner, node.span, setting),
                _ => {}
            }
        }
        for node in literal.sides.iter().flat_map(|side| &side.items) {
            self.measure(node);
        }
        self.diagnostics.extend(warnings::of_permutation(literal, self.modules, setting));
    }

    /// Records a variable. The self variable of a `perm` is also its name, and at the end may be its exported name.
    fn variable(&mut self, span: Span, binder: Option<Span>, setting: Setting) {
        let own = match setting.context {
            Context::Definition(id) => Some((id, &self.modules.definition(id).written)),
            _ => None,
        };
        let binder = binder.or(own.and_then(|(_, written)| written.export)).unwrap_or(span);
        let defined = own.filter(|(_, written)| written.name == binder || written.export == Some(binder));
        self.occurrences.push(Occurrence { span, binder, definition: defined.map(|(id, _)| id) });
    }

    fn reference(&mut self, name: Span, is_also_variable: bool, setting: Setting) {
        let found = self.look_up(Use { name, context: setting.context, kind: UseKind::Reference { is_also_variable } });
        let Some(definition) = found.map(|found| self.modules.definition(found.definition)) else { return };
        if !definition.written.body.is_sequence() {
            return;
        }
        let reference = Span { start: name.start - 1, ..name };
        let message =
            format!("`{}` is a sequence, and a reference must reach a permutation", &setting.text[name.range()]);
        let mut error = Diagnostic::error(Code::NotAPermutation, reference, message)
            .related(definition.written.name, "defined here")
            .hint("write the sequence out in the pattern, or pass it in as an argument");
        let body = &definition.written.body;
        let has_names = body.parts().any(|node| matches!(node.kind, NodeKind::Name | NodeKind::Reference));
        if is_also_variable {
            error = error.fix(Fix::new("Use the variable", [Edit::replace(Span { end: name.start, ..reference }, "")]));
        } else if !has_names && body.span.range().len() < 200 {
            error = error.fix(Fix::new("Write it out", [Edit::replace(reference, self.sources.text(body.span))]));
        }
        self.diagnostics.push(error);
    }

    /// Holds a pattern to the limits on size.
    fn measure(&mut self, pattern: &Node) {
        let size = Size::of(pattern);
        if size.depth > NESTING_LIMIT {
            let message = format!("without its sugar, this pattern nests more than {NESTING_LIMIT} deep");
            let hint = "each unit of a numeral and each item of a list is one level; pass so large a value in";
            return self.diagnostics.push(Diagnostic::error(Code::TooLarge, pattern.span, message).hint(hint));
        }
        let before = self.pattern_items;
        self.pattern_items += size.items;
        if before <= PATTERN_ITEM_LIMIT && self.pattern_items > PATTERN_ITEM_LIMIT {
            let message = format!("without their sugar, the patterns up to here have over {PATTERN_ITEM_LIMIT} items");
            self.diagnostics.push(Diagnostic::error(Code::TooLarge, pattern.span, message));
        }
    }

    fn alias(&self, id: DefinitionId, setting: Setting) -> Diagnostic {
        let definition = self.modules.definition(id);
        let name = &*definition.name;
        let other = &setting.text[definition.written.body.name(setting.text).range()];
        let error = Diagnostic::error(Code::Alias, definition.span, format!("`{name}` cannot be just another name"))
            .hint("a definition is a sequence or a permutation; second names come from `beq`");
        if other == name || self.modules.find(setting.context, other).is_none() {
            return error;
        }
        let mut replacement = format!("(grp (beq {other}@{name}))");
        match definition.written.export.map(|export| &setting.text[export.range()]) {
            Some(export) if export == name => replacement += &format!(" (beq {name})"),
            Some(export) => replacement += &format!(" (beq {name}@{export})"),
            None => {}
        }
        error.fix(Fix::new(format!("Write `{replacement}`"), [Edit::replace(definition.span, replacement)]))
    }
}
