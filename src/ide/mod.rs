//! What an editor asks about a text of either language, by byte offset. Nothing here knows of a screen.

mod alethe;
pub mod background;
mod colours;
mod description;
mod fixes;
mod imported_errors;
mod lexed;
pub mod manual;
mod queries;
mod service;
mod sigma;
pub mod symbols;
#[cfg(test)]
mod tests;
mod tokens;

pub use alethe::is_word_character;
pub use alethe::isotypes::{declaration_at, is_about, isotype_hints, isotypes_of, warnings_about, witness_at};
pub use colours::{Coloured, TokenRole, VariableColours};
pub use description::{Description, describe};
pub use fixes::{Offer, fixes, fixes_at};
pub use imported_errors::echo_of_imported_errors;
pub use lexed::{Lexed, word_start};
pub use queries::{SavedResult, query_names, run_saved, saved_query_in, templates};
pub use service::{Completion, Cursor, LanguageService, ManualEntry, NameOccurrence, language_service};
pub use tokens::BracketPair;

pub use crate::debug::ProgramLine;
pub use crate::debug::prompt::is_query;
