//! The two languages, and what can be said of each without a program.

use std::path::{Path, PathBuf};

use super::prompt::Prompt;
use super::traps::Condition;
use super::{SharedProgram, alethe, sigma};
use crate::base::reading::{Files, Unreadable};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Language {
    /// The language of the ℵ-calculus.
    #[default]
    Alethe,
    /// The Σ-calculus.
    Sigma,
}

/// All that sets a language apart before a program is loaded.
pub struct Dialect {
    pub(super) load_to_run: fn(&[PathBuf], &dyn Files) -> Result<SharedProgram, Unreadable>,
    /// Reads a typed breakpoint with no query open, in a language where that can be done.
    pub read_breakpoint: Option<BreakpointReader>,
    pub extension: &'static str,
    /// What editors call it.
    pub identifier: &'static str,
    /// What makes the rest of a line a comment.
    pub comment_sign: &'static str,
    pub saved_query_sign: &'static str,
    /// What its programs are made of.
    pub definition_noun: &'static str,
    /// What choosing a row of a profile does.
    pub profile_action: &'static str,
    pub sample_query: &'static str,
    pub query_forms: [QueryForm; 3],
    /// What a query may start with, besides a sign, where a command could be meant.
    pub term_openers: &'static [char],
    /// Whether it has routes, overlaps, isotypes and soups.
    pub has_analyses: bool,
    /// Whether a part of a term can be run as a query of its own.
    pub can_explore: bool,
    pub prompt: Prompt,
}

type BreakpointReader = fn(&str) -> Result<Condition, String>;

/// One way to write a query, for a newcomer.
pub struct QueryForm {
    pub form: &'static str,
    pub meaning: &'static str,
}

impl Language {
    /// The language that a file's extension names, if it names one.
    pub fn named_by(path: &Path) -> Option<Language> {
        match path.extension()?.to_str()? {
            "ale" | "al" => Some(Language::Alethe),
            "sig" => Some(Language::Sigma),
            _ => None,
        }
    }

    /// The language that editors call so.
    pub fn identified_by(identifier: &str) -> Option<Language> {
        [Language::Alethe, Language::Sigma].into_iter().find(|language| language.dialect().identifier == identifier)
    }

    /// That of the program which some files make. They are Alethe unless they end in `.sig`.
    pub fn of(paths: &[PathBuf]) -> Result<Language, String> {
        let is_sigma = |path: &&PathBuf| Language::named_by(path) == Some(Language::Sigma);
        match (paths.iter().find(is_sigma), paths.iter().find(|path| !is_sigma(path))) {
            (Some(sigma), Some(alethe)) => Err(format!(
                "{} is Σ and {} is Alethe, but a program has one language",
                sigma.display(),
                alethe.display()
            )),
            (Some(_), None) => Ok(Language::Sigma),
            (None, _) => Ok(Language::Alethe),
        }
    }

    pub fn dialect(self) -> &'static Dialect {
        match self {
            Language::Alethe => &alethe::DIALECT,
            Language::Sigma => &sigma::DIALECT,
        }
    }

    /// Loads and checks some files, with all that they import.
    pub fn load(self, roots: &[PathBuf], files: &dyn Files) -> Result<SharedProgram, Unreadable> {
        Ok(self.load_to_run(roots, files)?.diagnosed(files))
    }

    /// The same, but a program that can run may lack its diagnostics until it is diagnosed. One with errors has them.
    pub fn load_to_run(self, roots: &[PathBuf], files: &dyn Files) -> Result<SharedProgram, Unreadable> {
        (self.dialect().load_to_run)(roots, files)
    }

    pub fn comment_sign(self) -> &'static str {
        self.dialect().comment_sign
    }

    pub fn saved_query_sign(self) -> &'static str {
        self.dialect().saved_query_sign
    }

    pub fn definition_noun(self) -> &'static str {
        self.dialect().definition_noun
    }
}
