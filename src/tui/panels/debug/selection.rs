//! Selecting in the panes, and what can be done with a selected value.

use super::framing::options_for;
use super::{DebugPanel, Pane};
use crate::alethe::program::print::Options;
use crate::base::Direction;
use crate::base::origin::Holder;
use crate::debug::Session;
use crate::debug::frames::ListedVariable;
use crate::tui::action::CommandResult;
use crate::tui::context::Context;
use crate::tui::editor::Editor;
use crate::tui::text::{Motion, Selecting};
use crate::tui::widgets::Notation;

const NO_VALUE: &str = "no value is selected";

/// How far the explanation of a stall can be scrolled.
const EXPLANATION_ROWS: usize = 30;

/// What the user has picked out in the present state.
#[derive(Clone, Debug, Default)]
pub(super) struct Selection {
    /// A row of the Bindings pane.
    pub binding: usize,
    /// A binding that the Term pane shows in place of the term.
    inspected: Option<Holder>,
    /// A part of the printed term, or a row of the tree.
    pub part: Option<usize>,
    /// The path to a value whose origin has just been found.
    pub found: Option<Vec<usize>>,
    /// The first row that the explanation of a stall shows.
    pub explanation_row: usize,
}

/// Where a value is.
struct Address {
    holder: Holder,
    /// The item numbers that lead from there.
    path: Vec<usize>,
}

impl Selection {
    /// What the Term pane shows.
    pub(super) fn subject(&self) -> Holder {
        self.inspected.unwrap_or(Holder::Top)
    }
}

impl DebugPanel {
    /// Moves the focus to the next or previous pane.
    pub(super) fn cycle_focus(&mut self, context: &mut Context, direction: Direction) {
        let has_explanation = context.run.look().is_some_and(|scene| scene.explanation.is_some());
        let panes: Vec<Pane> =
            Pane::ALL.into_iter().filter(|&pane| pane != Pane::Explanation || has_explanation).collect();
        let place = panes.iter().position(|&pane| pane == self.focus).unwrap_or(0);
        self.focus = panes[(place + direction.pick(1, panes.len() - 1)) % panes.len()];
    }

    /// Moves the selection in the pane in focus by one.
    pub(super) fn select_next(&mut self, context: &mut Context, direction: Direction) -> CommandResult {
        self.select_in(context, self.focus, direction.pick(1, -1))
    }

    /// Moves it by a page.
    pub(super) fn select_page(&mut self, context: &mut Context, direction: Direction) -> CommandResult {
        let frames = context.run.session().map_or(0, |session| session.machine().depth());
        let page = match self.focus {
            Pane::Source => context.editor.page_height(),
            Pane::Term if !self.term_style.is_tree => 200,
            Pane::Stack => (frames / 50).max(10),
            _ => 10,
        } as isize;
        self.select_in(context, self.focus, direction.pick(page, -page))
    }

    /// Moves it to an end.
    pub(super) fn select_end(&mut self, context: &mut Context, direction: Direction) -> CommandResult {
        if self.focus == Pane::Source {
            context.editor.go(&mut context.workspace, direction.pick(Motion::End, Motion::Start), Selecting::No);
            return Ok(());
        }
        self.select_in(context, self.focus, direction.pick(isize::MAX, isize::MIN))
    }

    pub(super) fn select_in(&mut self, context: &mut Context, pane: Pane, by: isize) -> CommandResult {
        let moved = |from: usize, count: usize| from.saturating_add_signed(by).min(count.saturating_sub(1));
        match pane {
            Pane::Source => context.editor.go(&mut context.workspace, Motion::Rows(by), Selecting::No),
            Pane::Term => {
                context.run.require_session()?;
                self.selection.part = Some(moved(self.selection.part.unwrap_or(0), self.part_count()));
            }
            Pane::Bindings => {
                let count = context.run.require_session()?.variables().bound.len();
                self.selection.binding = moved(self.selection.binding, count);
            }
            Pane::Stack => {
                let session = context.run.require_session()?;
                let depth = moved(session.frame(), session.machine().depth() + 1);
                context.run.select_frame(depth)?;
            }
            Pane::Explanation => {
                self.selection.explanation_row = moved(self.selection.explanation_row, EXPLANATION_ROWS)
            }
        }
        Ok(())
    }

    fn part_count(&self) -> usize {
        match &self.framed {
            Some(framed) if self.term_style.is_tree => framed.tree.len(),
            Some(framed) => framed.now.as_ref().map_or(0, |now| now.parts.len()),
            None => 0,
        }
    }

    /// Selects a frame by its typed depth.
    pub(super) fn select_frame(&mut self, context: &mut Context, depth: &str) -> CommandResult {
        let top = context.run.require_session()?.machine().depth();
        self.focus = Pane::Stack;
        match depth.parse() {
            Ok(depth) if depth <= top => context.run.select_frame(depth),
            _ => Err(format!("the frames are at depths 0 to {top}")),
        }
    }

    /// Does what Enter does in the pane in focus.
    pub(super) fn choose(&mut self, context: &mut Context) -> CommandResult {
        match self.focus {
            Pane::Source => context.choose_at_cursor()?,
            Pane::Term if context.run.session().is_none() => context.run.list_queries(&context.workspace)?,
            Pane::Term if self.term_style.is_tree => {
                let index = self.selection.part.unwrap_or(0);
                if let Some(row) = self.framed.as_ref().and_then(|framed| framed.tree.get(index)) {
                    self.term_style.folds.toggle(row);
                }
            }
            Pane::Term => self.unfold(),
            Pane::Bindings => {
                let Address { holder, path } = self.selected_value(context)?;
                self.selection.inspected = Some(holder);
                self.selection.part = self.part_at(holder, &path);
                self.focus = Pane::Term;
            }
            Pane::Stack | Pane::Explanation => context.start_editing()?,
        }
        Ok(())
    }

    /// The part of the printed term that stands for a result of the query.
    fn part_at(&self, holder: Holder, path: &[usize]) -> Option<usize> {
        if holder != Holder::Top || self.term_style.is_tree {
            return None;
        }
        let now = self.framed.as_ref()?.now.as_ref()?;
        let part = now.part_at(path)?;
        now.parts.iter().position(|other| other == part)
    }

    /// The selected variable, if the variables in view are those of a query that has halted.
    fn selected_result(&self, session: &Session) -> Option<Address> {
        self.selected_variable(session).filter(|address| address.holder == Holder::Top)
    }

    fn selected_variable(&self, session: &Session) -> Option<Address> {
        let ListedVariable { holder, path, .. } = session.variables().bound.into_iter().nth(self.selection.binding)?;
        Some(Address { holder, path })
    }

    fn selected_value(&self, context: &mut Context) -> Result<Address, String> {
        let session = context.run.require_session()?;
        let subject = self.selection.subject();
        if self.focus != Pane::Bindings && session.machine().value(subject).is_some() {
            let path = self.selected_path(session, context.notation).unwrap_or_default();
            return Ok(Address { holder: subject, path });
        }
        Ok(self.selected_variable(session).ok_or(NO_VALUE)?)
    }

    /// The item numbers that lead to the selected part of what the Term pane shows.
    fn selected_path(&self, session: &mut Session, notation: Notation) -> Option<Vec<usize>> {
        let framed = self.framed.as_ref()?;
        let index = self.selection.part?;
        if self.term_style.is_tree {
            let subject = self.selection.subject();
            let address = &framed.tree.get(index)?.address;
            return session.with_value(subject, |term| term.path_to_row(options_for(subject, notation), address));
        }
        Some(framed.now.as_ref()?.path_to(index))
    }

    /// Runs the selected value as a query of its own.
    pub(super) fn explore(&mut self, context: &mut Context, direction: Direction) -> CommandResult {
        let Address { holder, path } = self.selected_value(context)?;
        context.run.explore(&context.workspace, holder, &path, direction)
    }

    /// Goes back to the step that built the selected value.
    pub(super) fn go_to_origin(&mut self, context: &mut Context) -> CommandResult {
        // The whole of a final term is always built by the last step, so a result is the better question.
        let result = self.selected_result(context.run.require_session()?).filter(|_| self.selection.part.is_none());
        let Address { holder, path } = match result {
            Some(result) => result,
            None => self.selected_value(context)?,
        };
        context.run.go_to_origin(holder, &path)
    }

    /// Copies the selected value, in full, so that it reads back.
    pub(super) fn copy_term(&mut self, context: &mut Context) -> CommandResult {
        let Address { holder, path } = self.selected_value(context)?;
        let options = if path.is_empty() { options_for(holder, context.notation) } else { context.notation.item() };
        let options = Options { garbage: true, ..options }.within(Editor::CLIPBOARD_LIMIT);
        let text = context.run.require_session()?.with_value(holder, |term| Some(term.part(&path)?.text(options)));
        let text = text.flatten().ok_or(NO_VALUE)?;
        if text.len() > Editor::CLIPBOARD_LIMIT {
            let complaint = "this term is over 4 MiB, which is too long for the clipboard; `aleph-tui trace` prints it";
            return Err(complaint.into());
        }
        context.editor.copy(text);
        Ok(())
    }
}
