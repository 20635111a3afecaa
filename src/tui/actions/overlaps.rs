//! What the Ambiguity panel has selected.

use std::sync::Arc;

use crate::analysis::Corner;
use crate::check::Checked;
use crate::program::PRELUDE;
use crate::tui::panes::Panel;
use crate::tui::workbench::{Outcome, Workbench};

/// The state of the Ambiguity panel.
#[derive(Default)]
pub struct Overlapping {
    /// The check that the rest is about.
    pub checked: Option<Arc<Checked>>,
    /// The patterns that it lists when there are no triangles, in source order.
    pub patterns: Vec<Corner>,
    /// The selected triangle, or pattern.
    pub selected: usize,
    /// The selected corner of a triangle.
    pub corner: usize,
    /// The pattern that others are compared with.
    pub pinned: Option<Corner>,
    /// The document and row that the cursor was on when the selection last followed it.
    followed: Option<(usize, usize)>,
}

impl Overlapping {
    /// How many things are listed.
    pub fn count(&self) -> usize {
        self.checked
            .as_ref()
            .map(|checked| checked.analysis.overlaps.triangles.len())
            .filter(|&count| count > 0)
            .unwrap_or(self.patterns.len())
    }

    /// The selected corner or pattern.
    pub fn chosen(&self) -> Option<Corner> {
        let triangle = self.checked.as_ref()?.analysis.overlaps.triangles.get(self.selected);
        triangle.map(|triangle| triangle.corners[self.corner]).or(self.patterns.get(self.selected).copied())
    }
}

impl Workbench {
    /// Brings the panel up to date with the latest check and the cursor.
    pub fn refresh_overlaps(&mut self) {
        let Some(checked) = self.checked.clone() else { return };
        let (program, overlaps) = (&checked.program, &checked.analysis.overlaps);
        let (cursor, place) = (Some((self.shown, self.document().buffer.position().0)), self.cursor_in(program));
        let panel = &mut self.panels.overlapping;
        if !panel.checked.replace(checked.clone()).is_some_and(|old| Arc::ptr_eq(&old, &checked)) {
            let listed = overlaps
                .graph
                .node_weights()
                .copied()
                .filter(|corner| corner.span(program).file != PRELUDE && overlaps.triangles.is_empty());
            panel.patterns = listed.collect();
            // An infix head is written once, but is both a side and a halting pattern.
            panel.patterns.sort_by_key(|corner| {
                (corner.span(program).file, corner.span(program).start, corner.span(program).end)
            });
            panel.patterns.dedup_by_key(|corner| corner.span(program));
            (panel.pinned, panel.followed) = (None, None);
        }
        if std::mem::replace(&mut panel.followed, cursor) != cursor {
            let position =
                |corner: &Corner| Some((corner.span(program).file, program.sources.line(corner.span(program)) - 1));
            let rule = place.and_then(|(file, row)| program.rule_at(file, row));
            let in_rule = |corner: &Corner| rule.is_some() && corner.side().map(|side| side.rule()) == rule;
            let triangle = overlaps
                .triangles
                .iter()
                .position(|triangle| triangle.corners.iter().any(|corner| position(corner) == place));
            let pattern = || {
                panel
                    .patterns
                    .iter()
                    .position(in_rule)
                    .or(panel.patterns.iter().position(|corner| position(corner) >= place))
            };
            panel.selected = triangle.or_else(pattern).unwrap_or(panel.selected);
        }
        panel.selected = panel.selected.min(panel.count().saturating_sub(1));
    }

    /// Selects a triangle or pattern, and a corner, and puts the cursor there.
    pub fn select_overlap(&mut self, selected: usize, corner: usize) -> Outcome {
        self.refresh_overlaps();
        let panel = &mut self.panels.overlapping;
        (panel.selected, panel.corner) = (selected.min(panel.count().saturating_sub(1)), corner % 3);
        if let Some((corner, checked)) = panel
            .chosen()
            .zip(panel.checked.clone())
            .filter(|(corner, checked)| corner.span(&checked.program).file != PRELUDE)
        {
            self.show_line_of(&checked.program, corner.span(&checked.program))?;
        }
        self.panels.overlapping.followed = Some((self.shown, self.document().buffer.position().0));
        Ok(())
    }

    /// Moves the selection down the list, and round the corners.
    pub fn move_overlap(&mut self, rows: isize, corners: usize) -> Outcome {
        self.refresh_overlaps();
        self.select_overlap(
            self.panels.overlapping.selected.saturating_add_signed(rows),
            self.panels.overlapping.corner + corners,
        )
    }

    /// Goes to the source of the selected corner or pattern.
    pub fn go_to_corner(&mut self) -> Outcome {
        self.refresh_overlaps();
        let panel = &self.panels.overlapping;
        let (corner, checked) = panel.chosen().zip(panel.checked.clone()).ok_or("this program has no patterns")?;
        self.jump_to(&checked.program, corner.span(&checked.program))?;
        let back = self.keymap.key(&Panel::Ambiguity.name().to_lowercase());
        self.say(format!("{} edits it, and {back} goes back to the panel", self.keymap.key("edit")));
        Ok(())
    }

    /// Pins the selected pattern, to compare others with it, or unpins it.
    pub fn pin_pattern(&mut self) -> Outcome {
        self.refresh_overlaps();
        let panel = &mut self.panels.overlapping;
        panel.pinned = panel.chosen().filter(|&chosen| panel.pinned != Some(chosen));
        Ok(())
    }
}
