//! What to say of the name under a pointer.

use super::manual::Article;
use super::{Cursor, isotypes_of, language_service};
use crate::alethe::isotypes::Isotypes;
use crate::alethe::program::{Name, Value};
use crate::debug::SharedProgram;

/// One definition, in brief.
pub struct Description {
    /// Its shapes, and then its isotypes.
    pub code: Vec<String>,
    /// Its comment, on one line.
    pub comment: String,
    /// Where it is, and how to come by it.
    pub whereabouts: String,
}

/// Each definition of the name at a cursor, with its inferred isotypes as far as they are among `isotypes`.
pub fn describe(program: &SharedProgram, isotypes: Option<&Isotypes>, cursor: Cursor) -> Vec<Description> {
    let describe = |article: Article| {
        let own_isotypes = match (program.alethe(), article.entry.names.first()) {
            (Some(checked), Some(name)) if !article.is_built_in() => {
                isotypes_of(&checked.program, isotypes, Value::global(Name::new(name)))
            }
            _ => Vec::new(),
        };
        let whereabouts = article.whereabouts();
        let mut code = [article.entry.shapes, article.entry.isotypes].concat();
        for isotype in own_isotypes {
            if !code.contains(&isotype) {
                code.push(isotype);
            }
        }
        Description { code, comment: article.entry.comment, whereabouts }
    };
    language_service(program).doc(cursor).into_iter().map(describe).collect()
}
