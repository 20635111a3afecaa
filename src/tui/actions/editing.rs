//! Changing the text.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::time::Instant;

use crate::ide::{self, symbols};
use crate::program::Direction;
use crate::syntax::diagnostic::counted;
use crate::tui::editor::Buffer;
use crate::tui::editor::edits::Edited;
use crate::tui::editor::motions::Motion;
use crate::tui::overlay::dialog::Dialog;
use crate::tui::overlay::picker::{Item, Picker};
use crate::tui::overlay::prompt::{Prompt, Purpose};
use crate::tui::panes::{Focus, Panel};
use crate::tui::workbench::{Outcome, Workbench};

impl Workbench {
    /// Sends keys to the text.
    pub fn start_editing(&mut self) -> Outcome {
        if self.roots.is_empty() && self.document().file.is_none() {
            return Err("no file is open; `:load FILE` opens or starts one, and `:examples` lists the examples".into());
        }
        if !self.panel.shows_source() {
            self.panel = Panel::Debug;
        }
        self.stepper.iter_mut().for_each(|stepper| {
            drop(stepper.motion.take_if(|motion| !matches!(motion, crate::tui::stepper::Motion::Seeking { .. })))
        });
        (self.editing, self.focus) = (true, Focus::Source);
        self.edit_began = true;
        self.reveal.set(true);
        Ok(())
    }

    /// Sends keys to the panel again.
    pub fn stop_editing(&mut self) -> Outcome {
        self.editing = false;
        self.search.clear();
        self.place_cursor(self.document().buffer.cursor(), false)
    }

    /// Puts the cursor at an offset, in view.
    pub fn place_cursor(&mut self, offset: usize, select: bool) -> Outcome {
        self.documents[self.shown].buffer.move_to(offset, select);
        self.reveal.set(true);
        Ok(())
    }

    /// Moves the cursor.
    pub fn move_cursor(&mut self, motion: Motion, select: bool) -> Outcome {
        self.documents[self.shown].buffer.go(motion, select, self.page.get().0);
        self.reveal.set(true);
        Ok(())
    }

    /// Edits the document that is shown, if it can be edited.
    pub fn edit(&mut self, change: impl FnOnce(&mut Buffer) -> Edited) -> Outcome {
        if let Some(reason) = self.document().read_only() {
            return Err(format!("{} is read-only: {reason}", self.document().name));
        }
        self.change_text(change)
    }

    /// Undoes or redoes. This works even where a reload has made the document read-only.
    pub fn change_history(&mut self, change: fn(&mut Buffer) -> bool, nothing: &'static str) -> Outcome {
        self.change_text(|buffer| change(buffer).then_some(()).ok_or(nothing))
    }

    fn change_text(&mut self, change: impl FnOnce(&mut Buffer) -> Edited) -> Outcome {
        let before = self.document().buffer.source().clone();
        change(&mut self.documents[self.shown].buffer)?;
        self.reveal.set(true);
        if !Arc::ptr_eq(&before, self.document().buffer.source()) {
            self.typed_at = Some(Instant::now());
            self.text_changed(self.shown, &before);
        }
        Ok(())
    }

    /// Copies the selection, or the line.
    pub fn copy_text(&mut self) -> Outcome {
        let buffer = &self.document().buffer;
        self.copy(buffer.text()[buffer.clip()].into());
        Ok(())
    }

    /// Cuts the selection, or the line.
    pub fn cut_text(&mut self) -> Outcome {
        self.copy_text()?;
        self.edit(|buffer| buffer.replace(buffer.clip(), ""))
    }

    /// Pastes what was last copied here.
    pub fn paste_text(&mut self) -> Outcome {
        match self.clipboard.clone() {
            text if text.is_empty() => {
                Err("nothing has been copied here; your terminal's own paste key brings text from elsewhere".into())
            }
            text => self.edit(|buffer| buffer.paste(&text)),
        }
    }

    /// The names of the program's global atoms, sorted.
    pub fn atoms(&self) -> BTreeSet<String> {
        self.checked.as_ref().map(|checked| ide::atoms(&checked.program)).unwrap_or_default()
    }

    /// Completes the symbol or name before the cursor, or indents if there is none.
    pub fn complete(&mut self) -> Outcome {
        let buffer = &self.document().buffer;
        let (cursor, program) = (buffer.cursor(), self.checked.as_ref().map(|checked| &*checked.program));
        let completion = buffer.lexed().complete(cursor, program).filter(|_| buffer.selection().is_none());
        let Some(ide::Completion { range, candidates: names }) = completion else { return self.edit(Buffer::indent) };
        let (start, word) = (range.start, &buffer.text()[range]);
        let put = move |workbench: &mut Workbench, name: &str| {
            workbench.edit(|buffer| {
                if buffer.cursor() == cursor && buffer.text().is_char_boundary(start) {
                    buffer.replace(start..cursor, name)
                } else {
                    Ok(())
                }
            })
        };
        match names.first() {
            None if word.contains('\\') => Err(self.keymap.fill("no one symbol has that name; {symbol} lists them")),
            None => Err(format!("no name starts with `{word}`")),
            Some(only) if names.len() == 1 => put(self, only),
            Some(_) => {
                let items =
                    names.into_iter().map(|name| Item::new(name.clone(), "", move |workbench| put(workbench, &name)));
                self.open(Picker::new("Complete", "insert", items.collect()))
            }
        }
    }

    /// Lists the symbols that can be typed by name.
    pub fn pick_symbol(&mut self) -> Outcome {
        let item = |symbols::Symbol { name, character: symbol }| {
            Item::new(format!("{symbol}  {name}"), format!("or type \\{name} and Tab"), move |workbench| {
                workbench.edit(|buffer| buffer.type_character(symbol))
            })
        };
        self.open(Picker::new("Symbols", "insert", symbols::all().into_iter().map(item).collect()))
    }

    /// Goes to the partner of the bracket at the cursor.
    pub fn go_to_bracket(&mut self) -> Outcome {
        let buffer = &self.document().buffer;
        let pair =
            buffer.lexed().brackets_at(buffer.cursor()).ok_or("the cursor is at no bracket that has a partner")?;
        self.place_cursor(pair.partner.start, false)
    }

    /// Asks what to search for.
    pub fn start_search(&mut self) -> Outcome {
        self.open(Prompt::new(Purpose::Find(self.document().buffer.cursor()), ""))
    }

    fn matches(&self) -> Vec<std::ops::Range<usize>> {
        let buffer = &self.document().buffer;
        buffer.occurrences(&self.search, 0..buffer.text().len())
    }

    /// Searches as the user types, from where the cursor was.
    pub fn search_from(&mut self, origin: usize, text: &str) {
        self.search = text.into();
        let matches = self.matches();
        let found = matches.iter().find(|found| found.start >= origin).or(matches.first());
        self.documents[self.shown].buffer.select(found.cloned().unwrap_or(origin..origin));
        self.reveal.set(true);
        if found.is_none() && !text.is_empty() {
            self.complain(format!("`{text}` is not in this file"));
        }
    }

    /// Selects the next or previous match, going round at the ends.
    pub fn find(&mut self, direction: Direction) -> Outcome {
        if self.search.is_empty() {
            return self.start_search();
        }
        let (buffer, matches) = (&self.document().buffer, self.matches());
        let last = matches.len().checked_sub(1).ok_or(format!("`{}` is not in this file", self.search))?;
        let here = buffer.selection().unwrap_or(buffer.cursor()..buffer.cursor());
        let place = direction.pick(
            matches.partition_point(|found| found.start < here.end),
            matches.partition_point(|found| found.start < here.start) + last,
        ) % matches.len();
        self.documents[self.shown].buffer.select(matches[place].clone());
        self.reveal.set(true);
        self.say(format!("match {} of {}", place + 1, matches.len()));
        Ok(())
    }

    /// Asks about each match from an offset on.
    pub fn replace_from(&mut self, start: usize, replacement: Arc<str>) -> Outcome {
        let matches: Vec<_> = self.matches().into_iter().filter(|found| found.start >= start).collect();
        let Some(first) = matches.first().cloned() else {
            return if start == 0 { Err(format!("`{}` is not in this file", self.search)) } else { Ok(()) };
        };
        self.documents[self.shown].buffer.select(first.clone());
        self.reveal.set(true);
        let question =
            format!("Replace `{}` with `{replacement}`? {} to go.", self.search, counted(matches.len(), "place"));
        let (one, rest, all, seen) =
            (replacement.clone(), replacement.clone(), replacement, self.document().buffer.source().clone());
        // The file may be reloaded while the question stands.
        let replace = move |workbench: &mut Workbench, places: &[std::ops::Range<usize>], text: &str| {
            let (from, to) = (places[0].start, places[places.len() - 1].end);
            let between = places.windows(2).map(|pair| [&seen.text[pair[0].end..pair[1].start], text].concat());
            let replaced: String = [text.to_owned()].into_iter().chain(between).collect();
            workbench.edit(|buffer| {
                if Arc::ptr_eq(buffer.source(), &seen) {
                    buffer.replace(from..to, &replaced)
                } else {
                    Err("the text has changed")
                }
            })
        };
        let (replace_one, only, skipped) = (replace.clone(), [first.clone()], first.end);
        let dialog = Dialog::new("Replace", question)
            .answer('y', "yes", move |workbench| {
                replace_one(workbench, &only, &one)
                    .and_then(|()| workbench.replace_from((only[0].start + one.len()).max(1), one.clone()))
            })
            .answer('n', "skip", move |workbench| workbench.replace_from(skipped, rest.clone()))
            .answer('a', "all", move |workbench| {
                replace(workbench, &matches, &all)
                    .map(|()| workbench.say(format!("replaced {}", counted(matches.len(), "place"))))
            });
        self.open(dialog.low())
    }
}
