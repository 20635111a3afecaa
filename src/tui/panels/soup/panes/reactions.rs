//! The pane of the reactions that could happen now.

use ratatui::layout::Rect;

use super::SoupView;
use crate::physics::quantity::number;
use crate::soup::network::Parties;
use crate::soup::network::transitions::{Enabled, Forecast, Possible};
use crate::soup::simulate::Halt;
use crate::tui::context::SourceMarks;
use crate::tui::panels::Panel;
use crate::tui::panels::soup::lists::List;
use crate::tui::widgets::{Canvas, Styled, split_bottom};

impl SoupView<'_> {
    fn notes(&self) -> Vec<Styled> {
        let theme = self.context.theme();
        let mut notes = Vec::new();
        match &self.panel.halt {
            Some(Halt::Limit(reason)) => notes.push(Styled::new(format!("Stopped: {reason}."), theme.error)),
            Some(_) => notes.push(Styled::new("No reaction is possible.", theme.warning)),
            None => {}
        }
        if let Some(&side) = self.soup.unusable().first() {
            let place = self.place(side.rule());
            let note = format!("The rule at {place} never reacts: its route would have to make up a context.");
            notes.push(Styled::new(note, theme.warning));
        }
        if let Some(&rule) = self.soup.ledger.unbalanced.first() {
            let note = format!("The rule at {} breaks detailed balance: its route makes a choice.", self.place(rule));
            notes.push(Styled::new(note, theme.warning));
        }
        notes
    }

    fn sum(&self, parties: &Parties) -> String {
        let terms: Vec<String> = parties.iter().map(|&id| self.soup.species()[id].brief()).collect();
        if terms.is_empty() { "nothing".into() } else { terms.join(" + ") }
    }

    fn equation(&self, reaction: &Enabled, digits: usize) -> Styled {
        let theme = self.context.theme();
        let products = match &reaction.products {
            Forecast::Certain(products) => Styled::plain(self.sum(products)),
            Forecast::ByChance => Styled::new("whatever chance gives", theme.faint),
        };
        Styled::new(format!("{:>digits$}× ", number(reaction.rate)), theme.title)
            .and_plain(self.sum(&reaction.choice.parties))
            .and(" → ", theme.accent)
            .then(products)
    }

    /// The head of the chosen reaction's rule, marked as it is in the source, which may be out of view.
    fn chosen_rule(&self) -> Option<Styled> {
        let side = self.panel.lists.chosen_side().filter(|_| self.panel.lists.focus == List::Reactions)?;
        let SourceMarks { program, in_play, .. } = self.panel.source_marks()?;
        let head = program.rule(side.rule()).span;
        let in_play = in_play?;
        let start = (in_play.start - head.start) as usize;
        let text = Styled::plain(program.sources.text(head).replace(['\n', '\t'], " "))
            .marked(start..start + in_play.range().len(), self.context.theme().playing);
        Some(Styled::new(format!("{}  ", self.place(side.rule())), self.context.theme().faint).then(text))
    }

    /// What stands under the list, in up to some rows: the selected line if its row cannot hold it, and its rule.
    fn details(&self, selected: Option<&Styled>, width: usize, room: usize) -> Vec<Styled> {
        let mut rows = vec![Styled::new("╌".repeat(width), self.context.theme().border)];
        rows.extend(selected.filter(|line| line.width() > width).map(|line| line.wrapped(width)).unwrap_or_default());
        if let Some(rule) = self.chosen_rule() {
            cut_short(&mut rows, room.saturating_sub(1), width);
            let wrapped = rule.wrapped(width);
            rows.extend(if rows.len() + wrapped.len() <= room { wrapped } else { vec![rule] });
        }
        cut_short(&mut rows, room, width);
        if rows.len() > 1 { rows } else { Vec::new() }
    }

    pub(super) fn draw_reactions(&self, canvas: &mut Canvas, area: Rect) {
        let theme = canvas.theme;
        let Possible { listed, are_all } = &self.panel.lists.reactions;
        let title = if *are_all { "Reactions, with their rates" } else { "Some reactions, with their rates" };
        let inner = canvas.focused_pane(area, title, self.has_keys(List::Reactions));
        let inner = canvas.paragraphs(inner, &self.notes());
        let width = usize::from(inner.width);
        let digits = listed.iter().map(|reaction| number(reaction.rate).len()).max().unwrap_or(1);
        let line = |reaction: &Enabled| {
            let equation = self.equation(reaction, digits);
            let rule = format!("  {} {}", self.place(reaction.side.rule()), reaction.side.direction().pick('→', '←'));
            let rule = Styled::new(rule, theme.faint);
            if equation.width() + rule.width() <= width { equation.then(rule) } else { equation }
        };
        let lines: Vec<Styled> = listed.iter().map(line).collect();
        let height = usize::from(inner.height);
        let room = height.saturating_sub(lines.len().min(height / 3 + 1));
        let details = self.details(lines.get(self.panel.lists.selected(List::Reactions)), width, room);
        let (list, below) = split_bottom(inner, details.len());
        self.draw_list(canvas, list, List::Reactions, &lines);
        canvas.lines(below, &details);
    }
}

/// Keeps up to some rows, and ends the last with `…` if any are lost.
fn cut_short(rows: &mut Vec<Styled>, most: usize, width: usize) {
    if rows.len() <= most {
        return;
    }
    rows.truncate(most);
    if let Some(last) = rows.pop() {
        rows.push(last.and_plain("…").clipped(width));
    }
}
