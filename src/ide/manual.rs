//! What `doc` knows: the shapes, comments and examples of the library and of a program's own definitions.

use std::collections::HashSet;

use super::{LanguageService, ManualEntry, language_service, run_saved};
use crate::alethe::driver::Checked;
use crate::alethe::machine::RunOptions;
use crate::alethe::program::PRELUDE;
use crate::alethe::program::library::{self, ADDITIONS};
use crate::base::spelling::{self, Tolerance};
use crate::base::{Sources, Span};
use crate::debug::SharedProgram;

/// The most examples on an article.
const EXAMPLE_LIMIT: usize = 4;

/// The steps after which an example is shown without its result.
const EXAMPLE_STEPS: u64 = 200_000;

/// The articles of a program's own files, and then those of the whole library, whether or not it is imported.
pub struct Manual {
    articles: Vec<Article>,
}

/// All that is said of one definition, or of a few that belong together.
#[derive(Clone)]
pub struct Article {
    /// Its names, shapes and comment.
    pub entry: ManualEntry,
    program: SharedProgram,
}

/// A saved query that shows how something is used.
pub struct Example {
    pub query: String,
    /// What it gives, if that is known soon.
    pub result: Option<String>,
}

/// What is found for some words.
pub enum Lookup<'a> {
    /// The articles of just that name.
    Exact(Vec<&'a Article>),
    /// Those of a module, of a file or of everything; or else those that a search finds, best first.
    Listed(Vec<&'a Article>),
}

/// How an article answers to a search, best first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Likeness {
    NameInOtherCase,
    PartOfName,
    InComment,
    NearName,
}

impl Manual {
    /// The manual for a program, which may have errors, or for none.
    pub fn of(own: Option<&SharedProgram>) -> Manual {
        let mut articles = own.map(|checked| articles_of(checked, false)).unwrap_or_default();
        let own_names: HashSet<&str> =
            articles.iter().flat_map(|article| &article.entry.names).map(String::as_str).collect();
        let gives_way = |name: &String| ADDITIONS.contains(&name.as_str()) && own_names.contains(name.as_str());
        let library =
            own.map_or_else(|| LanguageService::library(Checked::library()), |own| language_service(own).library());
        let mut library = articles_of(&library, true);
        library.retain(|article| !article.entry.names.iter().any(gives_way));
        articles.append(&mut library);
        Manual { articles }
    }

    /// The articles for a name, or else for a module or file, or else what a search finds. No words find every article.
    pub fn look_up(&self, words: &str) -> Lookup<'_> {
        let words = words.trim().trim_matches('`').trim_start_matches('#');
        let named = self.those(|article| article.entry.names.iter().any(|name| name == words));
        if !named.is_empty() {
            return Lookup::Exact(named);
        }
        let contained = self
            .those(|article| words.is_empty() || article.file() == words || (words == "std" && article.is_built_in()));
        if !contained.is_empty() {
            return Lookup::Listed(contained);
        }
        let wanted = words.to_lowercase();
        let mut found = self.those(|article| article.likeness(&wanted).is_some());
        found.sort_by_cached_key(|article| article.likeness(&wanted));
        Lookup::Listed(found)
    }

    /// The articles of just that name.
    pub fn named(self, name: &str) -> Vec<Article> {
        self.articles.into_iter().filter(|article| article.entry.names.iter().any(|other| other == name)).collect()
    }

    fn those(&self, is_wanted: impl Fn(&Article) -> bool) -> Vec<&Article> {
        self.articles.iter().filter(|article| is_wanted(article)).collect()
    }
}

fn articles_of(program: &SharedProgram, built_in: bool) -> Vec<Article> {
    let files = program.sources().iter().filter(|(_, source)| source.path.is_none() == built_in);
    let entries = files.flat_map(|(file, _)| language_service(program).symbols(file));
    entries.map(|entry| Article::new(entry, program.clone())).collect()
}

impl Article {
    pub(super) fn new(entry: ManualEntry, program: SharedProgram) -> Article {
        Article { entry, program }
    }

    /// The texts of the program that it is a part of.
    pub fn sources(&self) -> &Sources {
        self.program.sources()
    }

    /// The name of its module or file.
    pub fn file(&self) -> &str {
        &self.sources()[self.entry.span.file].name
    }

    /// Whether it is of the library, or of what every program starts with.
    pub fn is_built_in(&self) -> bool {
        self.program.is_built_in(self.entry.span)
    }

    /// Its module or file, in a word or two.
    pub fn home(&self) -> &str {
        if self.entry.span.file == PRELUDE { "built in" } else { self.file() }
    }

    /// The same, without the folders of a file.
    pub fn short_home(&self) -> &str {
        if self.is_built_in() { self.home() } else { self.file().rsplit('/').next().unwrap_or_default() }
    }

    /// Where it is, and how to come by it.
    pub fn whereabouts(&self) -> String {
        if self.entry.span.file == PRELUDE {
            "built in".into()
        } else if library::named(self.file()).is_some() && self.is_built_in() {
            format!("in {0}: import \"{0}\"; or import \"std\";", self.file())
        } else {
            format!("in {}", self.sources().place(self.entry.span))
        }
    }

    /// The first sentence of its comment.
    pub fn summary(&self) -> &str {
        let comment = &self.entry.comment;
        comment.find(". ").map_or(comment, |end| &comment[..=end])
    }

    /// The saved queries under an entry of the library, or those of a user's file that use the name.
    pub fn examples(&self, run_options: RunOptions) -> Vec<Example> {
        let program = &self.program;
        let service = language_service(program);
        let is_example = |query: &Span| {
            if query.file != self.entry.span.file {
                false
            } else if self.is_built_in() {
                self.entry.section.touches(query.start)
            } else {
                self.entry.names.iter().any(|name| service.mentions(program.sources().text(*query), name))
            }
        };
        let example = |span: Span| {
            let run = || run_saved(program, span, run_options, EXAMPLE_STEPS, &|| true);
            let result = program.can_run().then(run);
            let result = result.filter(|result| !result.unfinished).map(|result| result.summary);
            Example { query: program.query_text(span).into(), result }
        };
        program.saved_queries().iter().copied().filter(is_example).take(EXAMPLE_LIMIT).map(example).collect()
    }

    fn likeness(&self, wanted: &str) -> Option<Likeness> {
        let names: Vec<String> = self.entry.names.iter().map(|name| name.to_lowercase()).collect();
        let is_near = |name: &String| spelling::is_near(wanted, name, Tolerance::Usual);
        // `reverse` should find `Rev`.
        let overlaps = |name: &String| name.contains(wanted) || (name.len() > 2 && wanted.starts_with(name));
        let text = format!("{} {} {}", self.entry.shapes.join(" "), self.entry.comment, self.file()).to_lowercase();
        if names.iter().any(|name| name == wanted) {
            Some(Likeness::NameInOtherCase)
        } else if names.iter().any(overlaps) {
            Some(Likeness::PartOfName)
        } else if wanted.split_whitespace().all(|word| text.contains(word)) {
            Some(Likeness::InComment)
        } else {
            names.iter().any(is_near).then_some(Likeness::NearName)
        }
    }
}
