//! The rules that lead from one end of a loop to the others, drawn as a tree.

use std::collections::HashSet;

use ratatui::layout::Rect;

use super::{TypesPanel, TypesView};
use crate::alethe::isotypes::{LoopMap, MapStop, StopKind};
use crate::tui::widgets::{Canvas, Styled, inside};

/// The rows of the selected direction's loops, if the relation has any.
pub(super) fn rows(view: TypesView) -> Option<Vec<Styled>> {
    let maps = maps(view);
    let drawings: Vec<Vec<Styled>> = maps.iter().map(|map| Tree::rows(view, map)).collect();
    (!maps.is_empty()).then(|| drawings.join(&Styled::default()))
}

fn maps(view: TypesView<'_>) -> &[LoopMap] {
    &view.relation.maps[view.panel.direction.pick(0, 1)]
}

/// Draws the pane that holds the drawing, or the legend if there is none.
pub(super) fn draw(view: TypesView, rows: &[Styled], canvas: &mut Canvas, area: Rect) {
    if inside(area).is_empty() {
        return;
    }
    let title = if maps(view).is_empty() {
        "How to read it"
    } else {
        view.panel.direction.pick("Where its rules lead, left to right", "Where its rules lead, right to left")
    };
    let inner = canvas.pane(area, title);
    let first = view.panel.first_row;
    canvas.lines(inner, rows.iter().skip(first));
    if rows.len() > inner.height.into() {
        let last = rows.len().min(first + usize::from(inner.height));
        let keys = view.context.shell.with_keys("{drawing-up}/{drawing-down}");
        canvas.footnote(area, &format!("{}–{last} of {}  {keys}", first + 1, rows.len()));
    }
    canvas.on_wheel(area, |panel: &mut TypesPanel, _, rows| panel.scroll(rows));
}

/// A map while it is drawn. Each rule is drawn once, and a later way to it names its line.
struct Tree<'a> {
    view: TypesView<'a>,
    map: &'a LoopMap,
    rows: Vec<Styled>,
    drawn: HashSet<usize>,
    /// The stops between the start and the one that is being drawn.
    path: Vec<usize>,
}

impl<'a> Tree<'a> {
    fn rows(view: TypesView<'a>, map: &'a LoopMap) -> Vec<Styled> {
        let mut tree = Tree { view, map, rows: Vec::new(), drawn: HashSet::new(), path: Vec::new() };
        tree.add(0, String::new(), "");
        if map.left_out > 0 {
            tree.rows.push(Styled::new(format!("… and {} more rules", map.left_out), view.painter.theme.faint));
        }
        tree.rows
    }

    /// Adds a stop after `lead`, and all that follows it after `indent`.
    fn add(&mut self, index: usize, lead: String, indent: &str) {
        let stop = &self.map.stops[index];
        let lead = Styled::new(lead, self.view.painter.theme.faint);
        if stop.kind != StopKind::End && !self.drawn.insert(index) {
            return self.rows.push(lead.then(self.reference(index)));
        }
        self.rows.push(lead.then(self.label(stop)));
        self.path.push(index);
        for (place, &next) in stop.next.iter().enumerate() {
            if stop.next.len() == 1 {
                self.add(next, indent.into(), indent);
            } else if place + 1 < stop.next.len() {
                self.add(next, format!("{indent}├─"), &format!("{indent}│ "));
            } else {
                self.add(next, format!("{indent}╰─"), &format!("{indent}  "));
            }
        }
        self.path.pop();
    }

    fn place(&self, stop: &MapStop) -> String {
        self.view.typed.program.place(stop.span)
    }

    fn label(&self, stop: &MapStop) -> Styled {
        let theme = self.view.painter.theme;
        let text = self.view.painter.code(&stop.text);
        let line = || Styled::new(format!("{}  ", self.place(stop)), theme.faint);
        match stop.kind {
            StopKind::Start if stop.next.is_empty() => {
                Styled::new("● from ", theme.accent).then(text).and("  no rule leads on", theme.error)
            }
            StopKind::Start => Styled::new("● from ", theme.accent).then(text),
            StopKind::Rule => Styled::new("▼ ", theme.accent).then(line()).then(text),
            StopKind::DeadEnd => Styled::new("✗ dead end, ", theme.error).then(line()).then(text),
            StopKind::End => Styled::new("■ halts as ", theme.good).then(text),
        }
    }

    /// The way to a rule that is drawn already.
    fn reference(&self, index: usize) -> Styled {
        let place = self.place(&self.map.stops[index]);
        let words = if self.path.last() == Some(&index) {
            format!("↺ {place} again")
        } else if self.path.contains(&index) {
            format!("↺ back to {place}")
        } else {
            format!("↑ on to {place}, above")
        };
        Styled::new(words, self.view.painter.theme.accent)
    }
}
