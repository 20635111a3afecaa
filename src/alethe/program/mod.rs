//! Imports, scopes and sugar resolved into rules; terms; printing.

pub mod atom;
mod compaction;
pub mod draft;
pub mod heap;
mod hole;
pub mod imports;
pub mod index;
mod infix;
pub mod kinetics;
pub mod library;
mod lower;
mod magic;
pub mod mentions;
pub mod observable;
pub mod pattern;
pub mod print;
pub mod query;
pub mod recipe;
pub mod rule;
mod sugar;
pub mod typing;
pub mod value;
pub mod weight;

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

pub use atom::Name;
pub use heap::Heap;
pub use index::DiscriminationTree;
pub use infix::name_of;
pub use kinetics::Kinetics;
pub use magic::{Magic, Meaning};
pub use pattern::Pattern;
pub use query::Query;
pub use rule::{Half, Halting, HaltingOrigin, Party, Rule, RuleId, SideId};
pub use value::{Term, Value, Variable};

use crate::alethe::syntax::comments::Comment;
use crate::alethe::syntax::parse;
use crate::alethe::syntax::tree::{Declaration, Parsed, Statement};
use crate::base::{FileId, Sources, Span};

/// Every definition of some files and of all that they import.
#[derive(Debug, Default)]
pub struct Program {
    /// The texts. The first is the prelude.
    pub sources: Sources,
    /// The files that were asked for by name.
    pub roots: Vec<FileId>,
    /// Every path that loading looked for, whether or not a file was there.
    pub paths: Vec<PathBuf>,
    /// Each import that succeeded, once for each file that it brought.
    pub imports: Vec<Import>,
    /// The rules, file by file in source order. The first is the built-in `Dup`.
    pub rules: Vec<Rule>,
    /// The halting patterns.
    pub halting: Vec<Halting>,
    /// What is declared with `::`.
    pub typings: typing::Typings,
    /// The text of each saved query, in every file.
    pub saved_queries: Vec<Span>,
    /// The text of each saved soup, in every file.
    pub saved_soups: Vec<Span>,
    /// What its marks say of its soups.
    pub kinetics: Kinetics,
    /// The comments of every file, in order.
    comments: Vec<Comment>,
    /// The tree of each file. Trees take several times the memory of their rules, so each is made again when asked for.
    trees: Vec<OnceLock<Arc<Parsed>>>,
}

/// An import, and a file that it brought.
#[derive(Clone, Copy, Debug)]
pub struct Import {
    /// The string after `import`.
    pub span: Span,
    pub file: FileId,
}

/// The file that every program starts with.
pub const PRELUDE: FileId = FileId(0);

impl Program {
    pub fn rule(&self, id: RuleId) -> &Rule {
        &self.rules[id.0 as usize]
    }

    /// Every rule but the built-in `Dup`, those of the library included.
    pub fn declared_rules(&self) -> impl Iterator<Item = (RuleId, &Rule)> + Clone {
        self.rules.iter().enumerate().skip(1).map(|(index, rule)| (RuleId(index as u32), rule))
    }

    /// The parties on one side of a rule.
    pub fn parties(&self, side: SideId) -> &[Party] {
        &self.rule(side.rule()).sides[side.index()]
    }

    /// Whether a place is in the prelude or the library.
    pub fn is_built_in(&self, span: Span) -> bool {
        self.sources[span.file].path.is_none()
    }

    /// The saved queries of the files that were asked for by name.
    pub fn root_queries(&self) -> impl Iterator<Item = Span> {
        self.saved_queries.iter().copied().filter(|span| self.roots.contains(&span.file))
    }

    /// The saved soups of the files that were asked for by name.
    pub fn root_soups(&self) -> impl Iterator<Item = Span> {
        self.saved_soups.iter().copied().filter(|span| self.roots.contains(&span.file))
    }

    /// The rule whose head or sub-rule is on a row, or else the innermost whose body spans it.
    pub fn rule_at(&self, file: FileId, row: usize) -> Option<RuleId> {
        let source = &self.sources[file];
        let covers = |span: Span| (source.row(span.start)..=source.row(span.end)).contains(&row);
        let ids = (0..self.rules.len() as u32).map(RuleId);
        let mut around = ids.filter(|&id| self.rule(id).span.file == file && covers(self.rule(id).extent));
        let is_on_row = |rule: &Rule| covers(rule.span) || rule.sub_rules.iter().any(|sub_rule| covers(sub_rule.span));
        around.clone().find(|&id| is_on_row(self.rule(id))).or_else(|| around.next_back())
    }

    /// The comments of a file, in order.
    pub fn comments(&self, file: FileId) -> &[Comment] {
        let start = self.comments.partition_point(|comment| comment.span.file < file);
        let end = self.comments.partition_point(|comment| comment.span.file <= file);
        &self.comments[start..end]
    }

    /// The comments of a file that start before a place, in order.
    pub fn comments_before(&self, place: Span) -> &[Comment] {
        let comments = self.comments(place.file);
        &comments[..comments.partition_point(|comment| comment.span.start < place.start)]
    }

    /// The comments that fill the lines just above the one that a place is on, nearest first.
    pub fn comments_just_above(&self, place: Span) -> impl Iterator<Item = &Comment> {
        let source = &self.sources[place.file];
        let rows = (0..source.row(place.start)).rev();
        let comments = self.comments_before(place).iter().rev().zip(rows);
        comments.map_while(|(comment, row)| {
            (comment.starts_line && source.row(comment.span.start) == row).then_some(comment)
        })
    }

    pub fn tree(&self, file: FileId) -> &Arc<Parsed> {
        self.trees[file.0 as usize].get_or_init(|| Arc::new(parse(&self.sources[file], file)))
    }

    /// The statement or declaration that starts at a place, without its ending or its body, on one line.
    pub fn heading(&self, declaration: Span) -> String {
        let tree = self.tree(declaration.file);
        let inner = tree.declaration_at(declaration).map(Declaration::heading);
        inner.or_else(|| tree.statement_at(declaration).map(Statement::heading)).unwrap_or_default()
    }

    /// `line 3` for a place in the only root, and `file:3` for any other.
    pub fn place(&self, span: Span) -> String {
        self.sources.brief_place(span, &self.roots)
    }
}
