//! What `doc` knows: the shapes, comments and examples of the library and of a program's own definitions.

use std::collections::HashSet;

use super::entries::{Entry, entries, mentions};
use super::queries::{query_text, run_saved};
use crate::check::Checked;
use crate::machine::Surroundings;
use crate::program::library::{self, ADDITIONS};
use crate::program::{PRELUDE, Program};
use crate::syntax::Span;

/// The most examples on a page.
const EXAMPLE_LIMIT: usize = 4;

/// The steps after which an example is shown without its result.
const EXAMPLE_STEPS: u64 = 200_000;

/// The pages of a program's own files, and then those of the whole library, whether or not it is imported.
pub struct Manual<'a> {
    pages: Vec<Page<'a>>,
}

/// All that is said of one definition, or of a few that belong together.
pub struct Page<'a> {
    /// Its names, shapes and comment.
    pub entry: Entry,
    checked: &'a Checked,
}

/// A saved query that shows how something is used.
pub struct Example {
    /// The query.
    pub query: String,
    /// What it gives, if that is known soon.
    pub result: Option<String>,
}

/// What is found for some words.
pub enum Lookup<'m, 'a> {
    /// The pages of just that name.
    Exact(Vec<&'m Page<'a>>),
    /// Those of a module, of a file or of everything; or else those that a search finds, best first.
    Listed(Vec<&'m Page<'a>>),
}

/// How a page answers to a search, best first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Likeness {
    NameInOtherCase,
    PartOfName,
    NearName,
    InComment,
}

impl<'a> Manual<'a> {
    /// The manual for a program, which may have errors, or for none.
    pub fn of(own: Option<&'a Checked>) -> Manual<'a> {
        let mut pages = own.map(|checked| pages_of(checked, false)).unwrap_or_default();
        let own_names: HashSet<&str> = pages.iter().flat_map(|page| &page.entry.names).map(String::as_str).collect();
        let gives_way = |name: &String| ADDITIONS.contains(&name.as_str()) && own_names.contains(name.as_str());
        let mut library = pages_of(Checked::library(), true);
        library.retain(|page| !page.entry.names.iter().any(gives_way));
        pages.append(&mut library);
        Manual { pages }
    }

    /// The pages for a name, or else for a module or file, or else what a search finds. No words find every page.
    pub fn look_up(&self, words: &str) -> Lookup<'_, 'a> {
        let words = words.trim().trim_matches('`').trim_start_matches('#');
        let named = self.those(|page| page.entry.names.iter().any(|name| name == words));
        if !named.is_empty() {
            return Lookup::Exact(named);
        }
        let contained =
            self.those(|page| words.is_empty() || page.file() == words || (words == "std" && page.is_built_in()));
        if !contained.is_empty() {
            return Lookup::Listed(contained);
        }
        let wanted = words.to_lowercase();
        let mut found = self.those(|page| page.likeness(&wanted).is_some());
        found.sort_by_cached_key(|page| page.likeness(&wanted));
        Lookup::Listed(found)
    }

    fn those(&self, is_wanted: impl Fn(&Page) -> bool) -> Vec<&Page<'a>> {
        self.pages.iter().filter(|page| is_wanted(page)).collect()
    }
}

fn pages_of(checked: &Checked, built_in: bool) -> Vec<Page<'_>> {
    let files = checked.program.sources.iter().filter(|(_, source)| source.path.is_none() == built_in);
    let entries = files.flat_map(|(file, _)| entries(&checked.program, file));
    entries.map(|entry| Page { entry, checked }).collect()
}

impl Page<'_> {
    /// The program that it is a part of.
    pub fn program(&self) -> &Program {
        &self.checked.program
    }

    /// The name of its module or file.
    pub fn file(&self) -> &str {
        &self.program().sources[self.entry.span.file].name
    }

    fn is_built_in(&self) -> bool {
        self.program().is_built_in(self.entry.span)
    }

    /// Its module or file, in a word or two.
    pub fn home(&self) -> &str {
        if self.entry.span.file == PRELUDE { "built in" } else { self.file() }
    }

    /// Where it is, and how to come by it.
    pub fn whereabouts(&self) -> String {
        if self.entry.span.file == PRELUDE {
            "built in".into()
        } else if library::named(self.file()).is_some() && self.is_built_in() {
            format!("in {0}: import \"{0}\"; or import \"std\";", self.file())
        } else {
            format!("in {}", self.program().sources.place(self.entry.span))
        }
    }

    /// The first sentence of its comment.
    pub fn summary(&self) -> &str {
        let comment = &self.entry.comment;
        comment.find(". ").map_or(comment, |end| &comment[..=end])
    }

    /// The saved queries under an entry of the library, or those of a user's file that use the name.
    pub fn examples(&self, surroundings: Surroundings) -> Vec<Example> {
        let program = self.program();
        let is_example = |query: &Span| {
            if query.file != self.entry.span.file {
                false
            } else if self.is_built_in() {
                self.entry.section.touches(query.start)
            } else {
                self.entry.names.iter().any(|name| mentions(program.sources.text(*query), name))
            }
        };
        let example = |span: Span| {
            let result =
                self.checked.code.as_ref().map(|code| run_saved(code, span, surroundings, EXAMPLE_STEPS, || true));
            let result = result.filter(|result| !result.unfinished).map(|result| result.summary);
            Example { query: query_text(program, span).into(), result }
        };
        program.saved_queries.iter().copied().filter(is_example).take(EXAMPLE_LIMIT).map(example).collect()
    }

    fn likeness(&self, wanted: &str) -> Option<Likeness> {
        let names: Vec<String> = self.entry.names.iter().map(|name| name.to_lowercase()).collect();
        let length = wanted.chars().count();
        let is_near = |name: &String| strsim::osa_distance(name, wanted) <= length / 3;
        // `reverse` should find `Rev`.
        let overlaps = |name: &String| name.contains(wanted) || (name.len() > 2 && wanted.starts_with(name));
        if names.iter().any(|name| name == wanted) {
            Some(Likeness::NameInOtherCase)
        } else if names.iter().any(overlaps) {
            Some(Likeness::PartOfName)
        } else if names.iter().any(is_near) {
            Some(Likeness::NearName)
        } else {
            let text = format!("{} {} {}", self.entry.shapes.join(" "), self.entry.comment, self.file()).to_lowercase();
            wanted.split_whitespace().all(|word| text.contains(word)).then_some(Likeness::InComment)
        }
    }
}
