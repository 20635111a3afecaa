//! Selecting in the Debug panel's panes, and changing how they show things.

use crate::debug::origin::Holder;
use crate::program::print::{self, Options};
use crate::tui::editor::motions::Motion;
use crate::tui::panes::{Arrangement, Focus};
use crate::tui::stepper::{Selected, Viewing};
use crate::tui::workbench::{Effect, Outcome, Workbench};

/// Terminals refuse longer texts for the clipboard.
const CLIPBOARD_LIMIT: usize = 4 << 20;

/// The longest text that every terminal with a clipboard takes: 100,000 bytes once it is encoded.
const CLIPBOARD_SAFE: usize = 74_994;

impl Workbench {
    /// Moves the focus to the next or previous pane.
    pub fn cycle_focus(&mut self, by: isize) -> Outcome {
        let stalled = self.stepper.as_mut().is_some_and(|stepper| stepper.look().explanation.is_some());
        let panes = &Focus::ALL[..Focus::ALL.len() - usize::from(!stalled)];
        let place = panes.iter().position(|&pane| pane == self.focus).unwrap_or(0);
        self.focus = panes[(place as isize + by).rem_euclid(panes.len() as isize) as usize];
        Ok(())
    }

    /// How many things a page of a pane holds.
    pub fn page_of(&self, pane: Focus) -> isize {
        let frames = self.stepper.as_ref().map_or(0, |stepper| stepper.machine.depth());
        match pane {
            Focus::Source => self.page.get().1 as isize,
            Focus::Term if !self.viewing.tree => 200,
            Focus::Stack => (frames as isize / 50).max(10),
            _ => 10,
        }
    }

    /// Moves the selection in a pane.
    pub fn select_by(&mut self, pane: Focus, by: isize) -> Outcome {
        if pane == Focus::Source {
            let motion = if by.abs() < isize::MAX {
                Motion::Rows(by)
            } else if by > 0 {
                Motion::End
            } else {
                Motion::Start
            };
            return self.move_cursor(motion, false);
        }
        let tree = self.viewing.tree;
        let stepper = self.stepper()?;
        let moved = |from: usize, count: usize| from.saturating_add_signed(by).min(count.saturating_sub(1));
        match pane {
            Focus::Term => {
                let count = stepper.framed().map_or(0, |framed| {
                    if tree { framed.tree.len() } else { framed.now.as_ref().map_or(0, |now| now.parts.len()) }
                });
                stepper.selected.part = Some(moved(stepper.selected.part.unwrap_or(0), count));
            }
            Focus::Bindings => {
                stepper.selected.binding =
                    moved(stepper.selected.binding, stepper.listed_bindings().map_or(0, |(_, slots)| slots.len()))
            }
            Focus::Stack => {
                let depth = moved(stepper.frame(), stepper.machine.depth() + 1);
                return self.select_frame(depth);
            }
            Focus::Explanation | Focus::Source => {
                stepper.selected.explanation_row = moved(stepper.selected.explanation_row, 30)
            }
        }
        Ok(())
    }

    /// Selects the frame at a depth, and shows its source.
    pub fn select_frame(&mut self, depth: usize) -> Outcome {
        let stepper = self.stepper()?;
        stepper.selected =
            Selected { frame: Some(depth).filter(|&depth| depth < stepper.machine.depth()), ..Selected::default() };
        self.follow();
        Ok(())
    }

    /// Selects a frame by its typed depth.
    pub fn select_frame_at(&mut self, depth: &str) -> Outcome {
        let top = self.stepper()?.machine.depth();
        self.focus = Focus::Stack;
        self.select_frame(
            depth.parse().ok().filter(|&depth| depth <= top).ok_or(format!("the frames are at depths 0 to {top}"))?,
        )
    }

    /// Does what Enter does in the pane in focus.
    pub fn choose(&mut self) -> Outcome {
        match self.focus {
            Focus::Source | Focus::Term if self.stepper.is_none() && self.saved_query_at_cursor().is_none() => {
                self.list_queries()
            }
            Focus::Source => match self.saved_query_at_cursor() {
                Some((program, span)) => self.open_saved_query(&program, span),
                None => self.start_editing(),
            },
            Focus::Term if self.viewing.tree => {
                let stepper = self.stepper()?;
                let row =
                    stepper.framed().and_then(|framed| framed.tree.get(stepper.selected.part.unwrap_or(0))).cloned();
                row.inspect(|row| self.viewing.folds.toggle(row));
                Ok(())
            }
            Focus::Term => self.run_named("unfold"),
            Focus::Bindings => {
                let (holder, _) = self.selected_value()?;
                let selected = &mut self.stepper()?.selected;
                (selected.inspected, selected.part) = (Some(holder), None);
                self.focus = Focus::Term;
                Ok(())
            }
            Focus::Stack | Focus::Explanation => self.start_editing(),
        }
    }

    /// What holds the selected value, and the path from there.
    pub fn selected_value(&mut self) -> Result<(Holder, Vec<usize>), String> {
        let (focus, viewing) = (self.focus, self.viewing.clone());
        let stepper = self.stepper()?;
        if focus != Focus::Bindings && stepper.subject().value(&stepper.machine).is_some() {
            return Ok((stepper.subject(), stepper.selected_path(&viewing)));
        }
        let binding = stepper
            .listed_bindings()
            .and_then(|(depth, slots)| Some(Holder::Slot { depth, slot: *slots.get(stepper.selected.binding)? }));
        Ok((binding.ok_or("no value is selected")?, Vec::new()))
    }

    /// Copies the selected value, in full, so that it reads back.
    pub fn copy_term(&mut self) -> Outcome {
        let ((holder, path), viewing) = (self.selected_value()?, self.viewing.clone());
        let term =
            holder.value(&self.stepper()?.machine).and_then(|term| term.at(&path)).ok_or("no value is selected")?;
        let options = Options { garbage: true, ..viewing.options(holder == Holder::Top && path.is_empty()) };
        let text = print::text(term, options.within(CLIPBOARD_LIMIT));
        if text.len() > CLIPBOARD_LIMIT {
            return Err(
                "this term is over 4 MiB, which is too long for the clipboard; `aleph-tui trace` prints it".into()
            );
        }
        self.copy(text);
        Ok(())
    }

    /// Puts a text on the workbench's clipboard and the system's.
    pub fn copy(&mut self, text: String) {
        let amount = crate::syntax::diagnostic::counted(text.chars().count(), "character");
        if text.len() > CLIPBOARD_LIMIT {
            self.say(format!("kept {amount} to paste here; over 4 MiB is too much for the system's clipboard"));
        } else {
            let doubt = if text.len() > CLIPBOARD_SAFE { "; some terminals refuse so many" } else { "" };
            self.say(format!("copied {amount}{doubt}"));
            self.effects.push(Effect::Copy(text.clone()));
        }
        self.clipboard = text;
    }

    /// Changes how terms are shown.
    pub fn view(&mut self, change: impl FnOnce(&mut Viewing)) -> Outcome {
        change(&mut self.viewing);
        self.stepper.iter_mut().for_each(|stepper| stepper.selected.part = None);
        Ok(())
    }

    /// Changes how the panes share the screen.
    pub fn arrange(&mut self, change: impl FnOnce(&mut Arrangement)) -> Outcome {
        change(&mut self.arrangement);
        self.arrangement.source = self.arrangement.source.clamp(20, 80);
        self.arrangement.heights = self.arrangement.heights.map(|height| height.clamp(5, 200));
        self.reveal.set(true);
        Ok(())
    }

    /// Gives the pane in focus more or less of the height.
    pub fn heighten(&mut self, by: i32) -> Outcome {
        let place = Focus::ALL[1..4].iter().position(|&pane| pane == self.focus).unwrap_or(0);
        self.arrange(|panes| panes.heights[place] += 2 * by)
    }
}
