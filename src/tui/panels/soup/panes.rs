//! The panel's four panes, and its status line.

use ratatui::layout::Rect;

use super::SoupPanel;
use super::lists::List;
use crate::figures::chance;
use crate::physics::quantity::{figures, number};
use crate::plot::COLOURS;
use crate::program::SideId;
use crate::soup::species::SpeciesId;
use crate::soup::{Enabled, Halt, Parties, Products, Reactions, Soup, molecule};
use crate::tui::context::Context;
use crate::tui::widgets::{Canvas, Styled, indented, plot, row, split_bottom, split_left, split_top, window};

/// About the cells that a species takes in the legend.
const LEGEND_ENTRY: usize = 24;

/// Under this width there is room only for the two lists.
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
    let (upper, lower) = split_top(area, usize::from(area.height) * 3 / 5);
    let width = usize::from(area.width);
    let (species, counts) = split_left(upper, if width < NARROW { width } else { (width * 2 / 5).min(60) });
    let (reactions, molecule) = split_left(lower, if width < NARROW { width } else { width * 2 / 3 });
    view.draw_status(canvas, status);
    view.draw_species(canvas, species);
    view.draw_counts(canvas, counts);
    view.draw_reactions(canvas, reactions);
    view.draw_molecule(canvas, molecule);
}

impl SoupView<'_> {
    fn has_keys(&self, list: List) -> bool {
        self.panel.lists.focus == list && !self.context.editor.is_editing()
    }

    fn draw_status(&self, canvas: &mut Canvas, area: Rect) {
        let theme = canvas.theme;
        let speed = self.panel.speed.rate().map_or("flat out".into(), |rate| format!("{rate}/s"));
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

    /// Plots as many species as the legend has room to name.
    fn draw_counts(&self, canvas: &mut Canvas, area: Rect) {
        let inner = canvas.pane(area, "Counts against time");
        let room = plot::legend_rows(inner) * (usize::from(inner.width) / LEGEND_ENTRY).max(2);
        let Some(counts) = self.soup.most_varied_counts(room.clamp(2, COLOURS)) else { return };
        let shown = counts.curves.len();
        // The pane's edge says what is left out, since a row of the plot is dear.
        plot::draw(canvas, inner, &chance::counts(counts.curves, 0), None);
        let seed = self.panel.seed;
        let footnote = match counts.left_out {
            0 => format!("seed {seed}"),
            left_out => format!("the {shown} most varied of {} · seed {seed}", shown + left_out),
        };
        canvas.footnote(area, &footnote);
    }

    fn draw_molecule(&self, canvas: &mut Canvas, area: Rect) {
        let inner = canvas.pane(area, "Molecule");
        let Some(id) = self.panel.lists.selected_species() else { return };
        let rows = molecule::rows(self.soup.census[id].term(), usize::from(inner.height).min(MOLECULE_ROWS));
        for (line, text) in rows.iter().enumerate() {
            let mut styled = Styled::plain(text);
            for (start, bond) in text.match_indices(['─', '║']) {
                styled.mark(start..start + bond.len(), canvas.theme.faint);
            }
            canvas.line(row(inner, line), &styled);
        }
    }

    /// Draws one of the two lists, which the mouse can select in.
    fn draw_list(&self, canvas: &mut Canvas, area: Rect, list: List, lines: &[Styled]) {
        let selected = self.panel.lists.selected(list);
        let is_in_focus = self.panel.lists.focus == list;
        let style = if is_in_focus { canvas.theme.accent } else { canvas.theme.faint };
        for (line, index) in window(selected, lines.len(), area.height.into()).enumerate() {
            let pointer = Styled::new(if index == selected { "▶" } else { " " }, style);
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
        let digits = lists.species.iter().map(|&id| census[id].count.to_string().len()).max().unwrap_or(1);
        let line = |&id: &SpeciesId| {
            let species = &census[id];
            let note = if species.held {
                Styled::new(" held", theme.warning)
            } else if inner.width > 40 {
                Styled::new(format!(" mean {}", figures(species.mean(self.soup.time), 3)), theme.faint)
            } else {
                Styled::default()
            };
            let room = usize::from(inner.width).saturating_sub(note.width());
            let text = Styled::new(format!("{:>digits$} ", species.count), theme.title).and_plain(species.brief());
            text.clipped(room).padded(room).then(note)
        };
        self.draw_list(canvas, inner, List::Species, &lists.species.iter().map(line).collect::<Vec<_>>());
        let unlisted = if lists.unlisted > 0 { format!("+{} species, ", lists.unlisted) } else { String::new() };
        canvas.footnote(area, &format!("{unlisted}{} in all", census.total));
    }

    /// Where a side's rule is, unless the text has moved on.
    fn place(&self, side: SideId) -> String {
        let origin = self.panel.origin.as_ref().filter(|_| !self.context.workspace.has_errors());
        origin.map(|origin| origin.code.program.place(origin.code.program.rule(side.rule()).span)).unwrap_or_default()
    }

    fn notes(&self) -> Vec<Styled> {
        let theme = self.context.theme();
        let mut notes = Vec::new();
        match &self.panel.halt {
            Some(Halt::Limit(reason)) => notes.push(Styled::new(format!("Stopped: {reason}."), theme.error)),
            Some(_) => notes.push(Styled::new("No reaction is possible.", theme.warning)),
            None => {}
        }
        if let Some(&side) = self.soup.unusable().first() {
            let place = self.place(side);
            let note = format!("The rule at {place} never reacts: its route would have to make up a context.");
            notes.push(Styled::new(note, theme.warning));
        }
        notes
    }

    fn sum(&self, parties: &Parties) -> String {
        let terms: Vec<String> = parties.iter().map(|&id| self.soup.census[id].brief()).collect();
        if terms.is_empty() { "nothing".into() } else { terms.join(" + ") }
    }

    fn equation(&self, reaction: &Enabled, digits: usize) -> Styled {
        let theme = self.context.theme();
        let products = match &reaction.products {
            Products::Certain(products) => Styled::plain(self.sum(products)),
            Products::ByChance => Styled::new("whatever chance gives", theme.faint),
        };
        Styled::new(format!("{:>digits$}× ", number(reaction.rate)), theme.title)
            .and_plain(self.sum(&reaction.choice.parties))
            .and(" → ", theme.accent)
            .then(products)
    }

    fn draw_reactions(&self, canvas: &mut Canvas, area: Rect) {
        let theme = canvas.theme;
        let Reactions { listed, are_all } = &self.panel.lists.reactions;
        let title = if *are_all { "Reactions, with their rates" } else { "Some reactions, with their rates" };
        let inner = canvas.focused_pane(area, title, self.has_keys(List::Reactions));
        let inner = canvas.paragraphs(inner, &self.notes());
        let width = usize::from(inner.width);
        let digits = listed.iter().map(|reaction| number(reaction.rate).len()).max().unwrap_or(1);
        let line = |reaction: &Enabled| {
            let equation = self.equation(reaction, digits);
            let rule = format!("  {} {}", self.place(reaction.side), reaction.side.direction().pick('→', '←'));
            let rule = Styled::new(rule, theme.faint);
            if equation.width() + rule.width() <= width { equation.then(rule) } else { equation }
        };
        let lines: Vec<Styled> = listed.iter().map(line).collect();
        // The selected reaction is spelt out under the list if its row cannot hold it.
        let mut spelt_out = Vec::new();
        if let Some(selected) =
            lines.get(self.panel.lists.selected(List::Reactions)).filter(|line| line.width() > width)
        {
            spelt_out.push(Styled::new("╌".repeat(width), theme.border));
            spelt_out.extend(selected.wrapped(width));
        }
        let (list, below) = split_bottom(inner, spelt_out.len().min(usize::from(inner.height) * 3 / 5));
        self.draw_list(canvas, list, List::Reactions, &lines);
        canvas.lines(below, &spelt_out);
    }
}
