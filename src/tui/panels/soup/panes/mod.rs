//! The panel's five panes, and its status line.

mod course;
mod currents;
mod reactions;

use ratatui::layout::Rect;

use super::SoupPanel;
use super::lists::List;
use crate::alethe::program::{RuleId, Value, print};
use crate::physics::quantity::figures;
use crate::soup::molecule;
use crate::soup::network::species::{Species, SpeciesId};
use crate::soup::simulate::Soup;
use crate::tui::context::Context;
use crate::tui::widgets::{Canvas, Styled, indented, row, split_bottom, split_left, split_top, window};

/// Under this width there is room only for the lists.
const NARROW: usize = 60;

/// The most rows of a molecule.
const MOLECULE_ROWS: usize = 15;

/// All that the panes draw from.
struct SoupView<'a> {
    panel: &'a SoupPanel,
    context: &'a Context,
    soup: &'a Soup,
}

pub(super) fn draw(panel: &SoupPanel, context: &Context, canvas: &mut Canvas, area: Rect) {
    let view = match &panel.soup {
        Ok(soup) => SoupView { panel, context, soup },
        Err(advice) => {
            let inner = canvas.pane(area, "Soup");
            canvas.paragraphs(inner, &advice.lines().map(Styled::plain).collect::<Vec<_>>());
            return;
        }
    };
    let (area, status) = split_bottom(area, 1);
    let (upper, lower) = split_top(area, usize::from(area.height) * 5 / 8);
    let width = usize::from(area.width);
    let (left, course) = split_left(upper, if width < NARROW { width } else { (width * 2 / 5).min(60) });
    let (species, currents) = split_bottom(left, view.currents_height(left));
    let (reactions, molecule) = split_left(lower, if width < NARROW { width } else { width * 3 / 5 });
    view.draw_status(canvas, status);
    view.draw_species(canvas, species);
    view.draw_currents(canvas, currents);
    view.draw_course(canvas, course);
    view.draw_reactions(canvas, reactions);
    view.draw_molecule(canvas, molecule);
}

impl SoupView<'_> {
    fn has_keys(&self, list: List) -> bool {
        self.panel.lists.focus == list && !self.context.editor.is_editing()
    }

    fn draw_status(&self, canvas: &mut Canvas, area: Rect) {
        let theme = canvas.theme;
        let speed = self.panel.pace.rate().map_or("flat out".into(), |rate| format!("{rate}/s"));
        let movement = match self.panel.running {
            Some(direction) => Styled::new(format!("{} {speed}  ", direction.pick("▶", "◀")), theme.accent),
            None => Styled::new(format!("paused {speed}  "), theme.faint),
        };
        let position = Styled::new(if self.context.workspace.has_errors() { "stale  " } else { "" }, theme.warning)
            .then(movement)
            .and(format!("event {}", self.soup.events), theme.title)
            .and(format!("  time {} ", figures(self.soup.time, 3)), theme.faint);
        let taken = canvas.line_right(area, &position);
        canvas.on_click(taken, |context: &mut Context, _| context.shell.run_command("soup-forward"));
        let rest = split_left(area, usize::from(area.width - taken.width).saturating_sub(2)).0;
        canvas.line(indented(rest, 1), &Styled::new(self.panel.text(), theme.title));
    }

    /// If part of the molecule does not fit, the rows that are left spell the term out.
    fn draw_molecule(&self, canvas: &mut Canvas, area: Rect) {
        let species = self.panel.lists.molecule.map(|id| &self.soup.species()[id]);
        let title = match species.map(Species::context).filter(|context| context.value != Value::UNIT) {
            Some(context) => format!("Molecule in {}", print::brief_item(context)),
            None => "Molecule".into(),
        };
        let inner = canvas.pane(area, &title);
        let Some(species) = species else { return };
        let rows = molecule::fitted(species.term(), inner.width.into(), usize::from(inner.height).min(MOLECULE_ROWS));
        for (line, text) in rows.iter().enumerate() {
            let mut styled = Styled::plain(text);
            for (start, bond) in text.match_indices(['─', '║']) {
                styled.mark(start..start + bond.len(), canvas.theme.faint);
            }
            canvas.line(row(inner, line), &styled);
        }
        if rows.iter().any(|row| row.contains(molecule::FOLDED)) {
            let spare = split_top(inner, rows.len()).1;
            let options = print::Options::WHOLE.within(spare.area() as usize);
            let lines =
                Styled::new(print::text(species.term(), options), canvas.theme.faint).wrapped(spare.width.into());
            canvas.lines(split_bottom(spare, lines.len()).1, &lines);
        }
    }

    /// Draws one of the lists, which the mouse can select in.
    fn draw_list(&self, canvas: &mut Canvas, area: Rect, list: List, lines: &[Styled]) {
        let selected = self.panel.lists.selected(list);
        let is_in_focus = self.panel.lists.focus == list;
        // A rule is selected only on the way to it or to one of its reactions.
        let has_pointer = list != List::Currents || self.panel.lists.focus != List::Species;
        let style = if is_in_focus { canvas.theme.accent } else { canvas.theme.faint };
        for (line, index) in window(selected, lines.len(), area.height.into()).enumerate() {
            let pointer = Styled::new(if index == selected && has_pointer { "▶" } else { " " }, style);
            let with_margin = Rect { x: area.x.saturating_sub(1), width: area.width + 1, ..row(area, line) };
            canvas.line(with_margin, &pointer.then(lines[index].clone()));
            let fires = list == List::Reactions && is_in_focus && index == selected;
            canvas.on_click(
                with_margin,
                move |panel: &mut SoupPanel, _| if fires { panel.fire() } else { panel.select(list, index) },
            );
        }
        canvas.on_wheel(area, move |panel: &mut SoupPanel, _, rows| panel.select_by(list, rows));
    }

    fn draw_species(&self, canvas: &mut Canvas, area: Rect) {
        let theme = canvas.theme;
        let lists = &self.panel.lists;
        let census = &self.soup.census;
        let inner = canvas.focused_pane(area, "Species", self.has_keys(List::Species));
        let digits = lists.species.iter().map(|&id| census.stock(id).count.to_string().len()).max().unwrap_or(1);
        let line = |&id: &SpeciesId| {
            let note = if census.stock(id).held {
                Styled::new(" held", theme.warning)
            } else if inner.width > 40 {
                Styled::new(format!(" mean {}", figures(census.mean(id, self.soup.time), 3)), theme.faint)
            } else {
                Styled::default()
            };
            let room = usize::from(inner.width).saturating_sub(note.width());
            let text = Styled::new(format!("{:>digits$} ", census.stock(id).count), theme.title)
                .and_plain(self.soup.species()[id].brief());
            text.clipped(room).padded(room).then(note)
        };
        self.draw_list(canvas, inner, List::Species, &lists.species.iter().map(line).collect::<Vec<_>>());
        let unlisted = if lists.unlisted > 0 { format!("+{} species, ", lists.unlisted) } else { String::new() };
        canvas.footnote(area, &format!("{unlisted}{} in all", census.total()));
    }

    /// Where a rule is, unless the text has moved on.
    fn place(&self, rule: RuleId) -> String {
        let program = self.soup.program();
        if self.context.workspace.has_errors() { String::new() } else { program.place(program.rule(rule).span) }
    }
}
