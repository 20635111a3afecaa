//! Scopes, the links between them, and looking names up.

use std::collections::{BTreeSet, VecDeque};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::Span;

/// Files that inherit each other with prefixes have endlessly many names. A scope is listed under at most this many.
const PREFIX_LIMIT: usize = 8;

/// Names one of a program's definitions. They are numbered in the order of loading.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct DefinitionId(pub usize);

/// Names one of some [`Scopes`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct ScopeId(usize);

/// All the scopes of a program.
#[derive(Clone, Debug, Default)]
pub struct Scopes {
    scopes: Vec<Scope>,
    /// The links added so far. A link's rank is its place in that order, and the highest is tried first.
    links: usize,
}

#[derive(Clone, Debug, Default)]
struct Scope {
    parent: Option<ScopeId>,
    by_name: FxHashMap<Arc<str>, Vec<Link>>,
    by_prefix: Vec<PrefixLink>,
}

#[derive(Clone, Debug)]
struct Link {
    rank: usize,
    target: Target,
    /// Where the link's name is written, if the link is what makes it a name of the target.
    binder: Option<Span>,
}

/// Each name that starts with the prefix leads to the rest of it in another scope.
#[derive(Clone, Debug)]
struct PrefixLink {
    rank: usize,
    prefix: Arc<str>,
    scope: ScopeId,
}

#[derive(Clone, Debug)]
enum Target {
    Definition(DefinitionId),
    Name(ScopeId, Arc<str>),
}

/// What a name reaches.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Reached {
    pub definition: DefinitionId,
    /// Where this name for it is given: in the definition, or in the nearest entry that renames it.
    pub binder: Span,
}

/// Each name that a search has looked for, with the scope that it looked in.
pub type Visited<'a> = FxHashSet<(ScopeId, &'a str)>;

/// A step that a search has still to take.
struct Lead<'a> {
    rank: usize,
    to: Destination<'a>,
    binder: Option<Span>,
}

enum Destination<'a> {
    Definition(DefinitionId),
    Name(ScopeId, &'a str),
}

impl Scopes {
    /// Adds an empty scope.
    pub fn add(&mut self, parent: Option<ScopeId>) -> ScopeId {
        self.scopes.push(Scope { parent, ..Scope::default() });
        ScopeId(self.scopes.len() - 1)
    }

    /// The scope that is tried after a scope's own links.
    pub fn parent(&self, scope: ScopeId) -> Option<ScopeId> {
        self.scopes[scope.0].parent
    }

    /// Makes a name, which is written at `binder`, lead to a definition.
    pub fn define(&mut self, scope: ScopeId, name: &str, binder: Span, definition: DefinitionId) {
        self.add_link(scope, name, Target::Definition(definition), Some(binder));
    }

    /// Makes a name, which is written at `written`, lead to a name in another scope.
    pub fn link(&mut self, scope: ScopeId, name: &str, written: Span, other: ScopeId, other_name: &str) {
        self.add_link(scope, name, Target::Name(other, other_name.into()), (name != other_name).then_some(written));
    }

    fn add_link(&mut self, scope: ScopeId, name: &str, target: Target, binder: Option<Span>) {
        self.links += 1;
        self.scopes[scope.0].by_name.entry(name.into()).or_default().push(Link { rank: self.links, target, binder });
    }

    /// Makes each name that starts with a prefix lead to the rest of it in another scope.
    pub fn link_all(&mut self, scope: ScopeId, prefix: &str, other: ScopeId) {
        self.links += 1;
        let links = &mut self.scopes[scope.0].by_prefix;
        // The same link of a lower rank could only lead to what has been visited.
        links.retain(|link| link.scope != other || *link.prefix != *prefix);
        links.push(PrefixLink { rank: self.links, prefix: prefix.into(), scope: other });
    }

    /// The first definition that a search reaches.
    pub fn look_up(&self, scope: ScopeId, name: &str) -> Option<Reached> {
        self.search(scope, name, &mut Visited::default())
    }

    /// Searches depth first, passing over what has been visited.
    pub fn search<'a>(&'a self, scope: ScopeId, name: &'a str, visited: &mut Visited<'a>) -> Option<Reached> {
        let mut leads = vec![Lead { rank: 0, to: Destination::Name(scope, name), binder: None }];
        while let Some(Lead { to, binder, .. }) = leads.pop() {
            match to {
                Destination::Definition(definition) => return binder.map(|binder| Reached { definition, binder }),
                Destination::Name(scope, name) if visited.insert((scope, name)) => {
                    let first = leads.len();
                    leads.extend(self.leads(scope, name).map(|lead| Lead { binder: binder.or(lead.binder), ..lead }));
                    leads[first..].sort_unstable_by_key(|lead| lead.rank);
                }
                Destination::Name(..) => {}
            }
        }
        None
    }

    fn leads<'a>(&'a self, scope: ScopeId, name: &'a str) -> impl Iterator<Item = Lead<'a>> {
        let scope = &self.scopes[scope.0];
        let parent = scope.parent.map(|parent| Lead { rank: 0, to: Destination::Name(parent, name), binder: None });
        let by_name = scope.by_name.get(name).into_iter().flatten().map(|link| {
            let to = match &link.target {
                Target::Definition(definition) => Destination::Definition(*definition),
                Target::Name(scope, name) => Destination::Name(*scope, name),
            };
            Lead { rank: link.rank, to, binder: link.binder }
        });
        let by_prefix = scope.by_prefix.iter().filter_map(move |link| {
            let rest = name.strip_prefix(&*link.prefix)?;
            Some(Lead { rank: link.rank, to: Destination::Name(link.scope, rest), binder: None })
        });
        parent.into_iter().chain(by_name).chain(by_prefix)
    }

    /// The names that have links in a scope, or in one that it leads to. Some may reach nothing.
    pub fn linked_names(&self, scope: ScopeId) -> BTreeSet<String> {
        let mut names = BTreeSet::new();
        let mut prefixes = FxHashMap::<ScopeId, Vec<String>>::default();
        let mut waiting = VecDeque::from([(scope, String::new())]);
        while let Some((id, prefix)) = waiting.pop_front() {
            let listed = prefixes.entry(id).or_default();
            if listed.len() == PREFIX_LIMIT || listed.contains(&prefix) {
                continue;
            }
            let scope = &self.scopes[id.0];
            names.extend(scope.by_name.keys().map(|name| format!("{prefix}{name}")));
            waiting.extend(scope.parent.map(|parent| (parent, prefix.clone())));
            waiting.extend(scope.by_prefix.iter().map(|link| (link.scope, format!("{prefix}{}", link.prefix))));
            listed.push(prefix);
        }
        names
    }
}
