//! A program or a run in either language, so that what stands above is written once.

mod machine;
mod program;
mod questions;
pub mod sigma;
mod steps;
mod terms;

use std::path::{Path, PathBuf};

pub use machine::{AnyMachine, AnyTracker, AnyTrap};
pub use program::AnyProgram;
pub use questions::{Progress, RuleCount, Sought, Use};
pub use steps::AnyStep;
pub use terms::{AnyTerm, BoundSlots, path_in_frame};

/// The languages.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Language {
    /// The language of the ℵ-calculus.
    #[default]
    Alethe,
    /// The Σ-calculus.
    Sigma,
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

    /// The usual extension of its files.
    pub fn extension(self) -> &'static str {
        match self {
            Language::Alethe => "ale",
            Language::Sigma => "sig",
        }
    }

    /// What editors call it.
    pub fn identifier(self) -> &'static str {
        match self {
            Language::Alethe => "alethe",
            Language::Sigma => "sigma",
        }
    }

    /// What makes the rest of a line a comment.
    pub fn comment_sign(self) -> &'static str {
        match self {
            Language::Alethe => "--",
            Language::Sigma => ";",
        }
    }

    /// What starts a saved query.
    pub fn saved_query_sign(self) -> &'static str {
        match self {
            Language::Alethe => "--?",
            Language::Sigma => crate::sigma::syntax::SAVED_QUERY_SIGN,
        }
    }

    /// What its programs are made of.
    pub fn definition_noun(self) -> &'static str {
        match self {
            Language::Alethe => "rule",
            Language::Sigma => "definition",
        }
    }
}
