//! What an editor asks about Alethe's text, by byte offset. Nothing here knows of a screen.

mod colours;
mod completion;
mod definition;
mod entries;
mod fixes;
mod lexed;
pub mod manual;
mod queries;
pub mod symbols;

pub use colours::{Coloured, Role, VariableColours};
pub use completion::{Completion, atoms, is_word_character, word_start};
pub use definition::{ProgramLine, definition, name_near};
pub use fixes::{Offer, fixes, fixes_at};
pub use lexed::{BracketPair, COMMENT_SIGN, Lexed};
pub use queries::{
    SavedResult, awaits_body, is_declaration, is_query, query_text, run_saved, saved_query_in, templates,
};
