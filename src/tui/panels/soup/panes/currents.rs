//! The pane of each rule's net current, and the entropy made.

use ratatui::layout::Rect;

use super::SoupView;
use crate::alethe::program::RuleId;
use crate::physics::quantity::figures;
use crate::soup::simulate::ledger::Entropy;
use crate::tui::panels::soup::lists::{List, Measured};
use crate::tui::widgets::{Canvas, Styled};

/// The rows of a pane's frame.
const FRAME: usize = 2;

impl SoupView<'_> {
    /// The rows that it takes of an area which it shares with the species: half, or more if they need less.
    pub(super) fn currents_height(&self, area: Rect) -> usize {
        let lists = &self.panel.lists;
        let height = usize::from(area.height);
        let spare = height.saturating_sub(lists.species.len().max(height / 3) + FRAME);
        let rows = (lists.rules.len().max(1) + FRAME).min(spare.max(height / 2));
        if rows > FRAME { rows } else { 0 }
    }

    pub(super) fn draw_currents(&self, canvas: &mut Canvas, area: Rect) {
        let Some(measured) = self.panel.measured() else { return };
        let title = if measured.runs > 1 { "Net currents, in the mean" } else { "Net currents" };
        let inner = canvas.focused_pane(area, title, self.has_keys(List::Currents));
        let rules = &self.panel.lists.rules;
        if rules.is_empty() {
            canvas.line(inner, &Styled::new("no rule has fired yet", canvas.theme.faint));
        }
        let selected = self.panel.lists.selected(List::Currents);
        let line = |(place, &rule): (usize, &RuleId)| {
            // A program may have thousands of rules, and only those near the selected one can be in view.
            if place.abs_diff(selected) < usize::from(inner.height) {
                self.current(rule, &measured)
            } else {
                Styled::default()
            }
        };
        self.draw_list(canvas, inner, List::Currents, &rules.iter().enumerate().map(line).collect::<Vec<_>>());
        let entropy = match measured.ledger.entropy() {
            Entropy::Nats(nats) => format!("{} nats", figures(nats / measured.runs as f64, 4)),
            Entropy::Unbounded => "unbounded".into(),
            Entropy::Unknown => "unknown".into(),
        };
        canvas.footnote(area, &format!("entropy {entropy}"));
    }

    /// A rule's net firings in unit time, its place, and its head.
    fn current(&self, rule: RuleId, measured: &Measured) -> Styled {
        let theme = self.context.theme();
        let current = measured.ledger.firings(rule).current(measured.time * measured.runs as f64);
        let sign = if current > 0.0 { "+" } else { "" };
        let program = self.soup.program();
        Styled::new(format!("{:>8} ", format!("{sign}{}", figures(current, 3))), theme.title)
            .and(format!("{} ", self.place(rule)), theme.faint)
            .and_plain(program.sources.one_line(program.rule(rule).span))
    }
}
