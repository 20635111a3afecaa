//! Σ's answers.

mod entries;
mod rename;
mod words;

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::Arc;

use words::Text;

use super::lexed::LexedText;
use super::manual::Article;
use super::service::Support;
use super::{BracketPair, Coloured, Completion, Cursor, LanguageService, ManualEntry, NameOccurrence, ProgramLine};
use crate::alethe::program::{Import, Name};
use crate::base::reading::Files;
use crate::base::{FileId, Fix, Source, Span};
use crate::debug::SharedProgram;
use crate::sigma::Program;
use crate::sigma::program::names::{self, Context};
use crate::sigma::syntax::token::is_name_character;
use crate::sigma::syntax::tree::NodeKind;

pub(super) static SUPPORT: Support = Support {
    lex: |source| Box::new(Text::new(source)),
    is_word_character: is_name_character,
    service: |program| Some(program.downcast_ref::<Arc<Program>>()?),
};

impl LanguageService for Arc<Program> {
    fn program(&self) -> SharedProgram {
        Arc::new(self.clone())
    }

    fn definition(&self, cursor: Cursor) -> Result<Span, String> {
        let modules = &self.modules;
        let place = cursor.checked_place(&modules.sources)?;
        if let Some(name) = name_at(self, place) {
            return Ok(name.definition.map_or(name.binder, |definition| modules.definition(definition).written.name));
        }
        let is_on_line = |span: Span| Some(ProgramLine::of(&modules.sources, span)) == cursor.line;
        if let Some(import) = modules
            .imports
            .iter()
            .filter(|import| is_on_line(import.path))
            .min_by_key(|import| import.path.end < place.start)
        {
            return Ok(Span::new(import.file, 0..0));
        }
        // The check has not followed this name, as it is new or its declaration cannot be read.
        if let Some(name) = text_at(cursor).and_then(|text| text.name_at(cursor.offset)) {
            let found = modules.find(modules.context_at(place.file, place.start), name);
            return found
                .map(|found| modules.definition(found.definition).written.name)
                .ok_or(format!("nothing here defines `{name}`"));
        }
        let on_line = self.occurrences.iter().filter(|name| is_on_line(name.span)).filter_map(|name| name.definition);
        let mut names = on_line.map(|definition| modules.definition(definition).written.name);
        names.find(|&name| !is_on_line(name)).ok_or_else(|| "the cursor is on no name".into())
    }

    fn completion(&self, cursor: Cursor) -> Option<Completion> {
        let text = text_at(cursor)?;
        let modules = &self.modules;
        let context = match cursor.in_program(&modules.sources) {
            _ if text.is_in_saved_query(cursor.offset) => Context::Query,
            Some(place) => modules.context_at(place.file, place.start),
            None => Context::Query,
        };
        text.complete(cursor.offset, Some(&|start| modules.visible_names(context, |name| name.starts_with(start))))
    }

    fn doc(&self, cursor: Cursor) -> Vec<Article> {
        let definition = cursor.in_program(&self.modules.sources).and_then(|place| name_at(self, place)?.definition);
        let article = |id| Article::new(entries::entry(self, self.modules.definition(id)), self.program());
        definition.map(article).into_iter().collect()
    }

    fn templates(&self) -> Vec<String> {
        entries::templates(self)
    }

    fn query_names(&self) -> BTreeSet<String> {
        self.modules.visible_names(Context::Query, |_| true)
    }

    fn mentions(&self, query: &str, name: &str) -> bool {
        entries::mentions(query, name)
    }

    fn variables_by_rule(&self, most: usize) -> Vec<Vec<Name>> {
        let variables = self.own_definitions().filter_map(|definition| {
            let parts = definition.literal()?.sides.iter().flat_map(|side| side.parts());
            let variables = parts.filter(|node| matches!(node.kind, NodeKind::Name));
            Some(variables.map(|node| Name::new(self.modules.sources.text(node.span))).collect())
        });
        variables.take(most).collect()
    }

    fn imports(&self) -> Vec<Import> {
        self.modules.imports.iter().map(|import| Import { span: import.path, file: import.file }).collect()
    }

    /// Every program has the whole overture.
    fn library(&self) -> SharedProgram {
        self.program()
    }

    fn symbols(&self, file: FileId) -> Vec<ManualEntry> {
        let in_file = self.modules.definitions.iter().filter(|definition| definition.span.file == file);
        in_file.map(|definition| entries::entry(self, definition)).collect()
    }

    fn occurrences(&self, cursor: Cursor) -> Vec<NameOccurrence> {
        let binder = cursor.in_program(&self.modules.sources).and_then(|place| Some(name_at(self, place)?.binder));
        let same = self.occurrences.iter().filter(|name| Some(name.binder) == binder);
        same.map(|name| NameOccurrence {
            span: name.span,
            is_declaration: name.span == name.binder,
            is_private: name.definition.is_none(),
        })
        .collect()
    }

    fn renameable(&self, cursor: Cursor) -> Result<Span, String> {
        rename::renameable(self, cursor.checked_place(&self.modules.sources)?)
    }

    fn rename(&self, cursor: Cursor, new_name: &str, files: &dyn Files) -> Result<Fix, String> {
        rename::rename(self, cursor.checked_place(&self.modules.sources)?, new_name.trim(), files)
    }
}

impl LexedText for Text {
    fn source(&self) -> &Source {
        &self.source
    }

    fn colours(&self, range: Range<usize>) -> Vec<Coloured> {
        Text::colours(self, range)
    }

    fn brackets_at(&self, offset: usize) -> Option<BracketPair> {
        Text::brackets_at(self, offset)
    }

    fn opens_body(&self, offset: usize) -> bool {
        self.opens_group(offset)
    }

    fn name_near(&self, offset: usize) -> Option<&str> {
        Text::name_near(self, offset)
    }

    fn complete(&self, offset: usize) -> Option<Completion> {
        Text::complete(self, offset, None)
    }
}

fn text_at<'a>(cursor: Cursor<'a>) -> Option<&'a Text> {
    cursor.text.in_language()
}

/// The name that a place touches, or whose backtick or prefix it is on.
fn name_at(program: &Program, place: Span) -> Option<&names::Occurrence> {
    let text = &program.modules.sources[place.file].text[place.start as usize..];
    let name = text.strip_prefix('`').unwrap_or(text);
    let rest = name.trim_start_matches(is_name_character);
    let end = place.start + (text.len() - rest.len()) as u32;
    let found = program.occurrences.binary_search_by_key(&(place.file, end), |name| (name.span.file, name.span.end));
    program.occurrences.get(found.ok()?)
}
