//! Completing names, and typing symbols.

use std::ops::Range;

use super::Editor;
use crate::ide::symbols::{self, Symbol};
use crate::ide::{Completion, language_service};
use crate::tui::action::CommandResult;
use crate::tui::shell::overlay::{Item, Picker};
use crate::tui::text::Buffer;
use crate::tui::workspace::Workspace;

impl Editor {
    /// Completes the symbol or name before the cursor, or indents if there is none.
    pub(super) fn complete(&mut self, workspace: &mut Workspace) -> CommandResult {
        let document = self.document(workspace);
        let buffer = document.buffer();
        let completion = match workspace.latest() {
            _ if buffer.selection().is_some() => None,
            Some(program) => language_service(program).completion(document.cursor_for(program.sources())),
            None => document.lexed().complete(buffer.cursor()),
        };
        let Some(Completion { range, candidates }) = completion else { return self.edit(workspace, Buffer::indent) };
        let word = &buffer.text()[range.clone()];
        match &candidates[..] {
            [] if word.contains('\\') => Err(self.shell.with_keys("no one symbol has that name; {symbol} lists them")),
            [] => Err(format!("no name starts with `{word}`")),
            [only] => self.finish_word(workspace, range, only),
            _ => {
                let items = candidates.into_iter().map(|name| candidate(range.clone(), name));
                self.shell.open(Picker::new("Complete", "insert", items));
                Ok(())
            }
        }
    }

    fn finish_word(&mut self, workspace: &mut Workspace, word: Range<usize>, name: &str) -> CommandResult {
        // The file may have been reloaded while the list stood.
        let buffer = self.document(workspace).buffer();
        if buffer.cursor() != word.end || !buffer.text().is_char_boundary(word.start) {
            return Ok(());
        }
        self.edit(workspace, |buffer| buffer.replace(word, name))
    }

    /// Lists the symbols that can be typed by name.
    pub(super) fn pick_symbol(&self) {
        let item = |Symbol { name, character }| {
            let detail = format!("or type \\{name} and Tab");
            Item::new(format!("{character}  {name}"), detail, move |editor: &mut Editor, workspace| {
                editor.edit(workspace, |buffer| buffer.type_character(character))
            })
        };
        self.shell.open(Picker::new("Symbols", "insert", symbols::all().into_iter().map(item)));
    }
}

fn candidate(word: Range<usize>, name: String) -> Item {
    Item::new(name.clone(), "", move |editor: &mut Editor, workspace| {
        editor.finish_word(workspace, word.clone(), &name)
    })
}
