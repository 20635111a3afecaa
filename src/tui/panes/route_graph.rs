//! A graph of knowledge states laid out in cells: layers run down the page, and each rival has a column of its own.

use std::collections::BTreeMap;

use petgraph::graph::NodeIndex;
use petgraph::visit::EdgeRef;
use ratatui::layout::Rect;

use crate::analysis::Route;
use crate::analysis::route::NoRoute;
use crate::analysis::route::graph::{Known, RouteGraph, States, slot_label};
use crate::program::{Direction, Rule};
use crate::tui::actions::routing::Shown;
use crate::tui::canvas::{Canvas, Styled, indented, row};
use crate::tui::editor::layout;
use crate::tui::workbench::Workbench;

const UP: u8 = 1;
const DOWN: u8 = 2;
const LEFT: u8 = 4;
const RIGHT: u8 = 8;

/// The line for each set of the four directions.
const LINES: [&str; 16] = [" ", "│", "│", "│", "─", "╯", "╮", "┤", "─", "╰", "╭", "├", "─", "┴", "┬", "┼"];

/// The widest that a state is written.
const STATE_WIDTH: usize = 40;

/// Lines, and texts that stand over them.
#[derive(Default)]
pub struct Drawing {
    lines: BTreeMap<(usize, usize), u8>,
    texts: Vec<(usize, usize, Styled)>,
    /// The row of the live position.
    pub live: Option<usize>,
}

impl Drawing {
    /// The columns that it takes.
    pub fn width(&self) -> usize {
        self.texts.iter().map(|(x, _, text)| x + text.width()).max().unwrap_or(0)
    }

    /// The rows that it takes.
    pub fn height(&self) -> usize {
        self.texts.iter().map(|(_, y, _)| y + 1).max().unwrap_or(0)
    }

    /// Draws the part from a column and row on.
    pub fn draw(&self, canvas: &mut Canvas, area: Rect, left: usize, top: usize) {
        let lines = self
            .lines
            .iter()
            .map(|(&(x, y), &ways)| (x, y, Styled::new(LINES[usize::from(ways)], canvas.theme.border)));
        for (x, y, text) in lines.collect::<Vec<_>>().iter().chain(&self.texts).filter(|(_, y, _)| *y >= top) {
            let text = text.slice(layout::offset_at(&text.text, left.saturating_sub(*x))..text.text.len());
            canvas.label(indented(row(area, y - top), x.saturating_sub(left)), &text);
        }
    }

    fn across(&mut self, y: usize, from: usize, to: usize) {
        for x in from..=to {
            *self.lines.entry((x, y)).or_default() |= if x > from { LEFT } else { 0 } | if x < to { RIGHT } else { 0 };
        }
    }

    fn down(&mut self, x: usize, from: usize, to: usize) {
        let (from, to) = (from.min(to), from.max(to));
        for y in from..=to {
            *self.lines.entry((x, y)).or_default() |= if y > from { UP } else { 0 } | if y < to { DOWN } else { 0 };
        }
    }
}

/// Lays out the graph of the rule that is shown.
pub fn of(workbench: &Workbench, shown: &Shown) -> Drawing {
    let outcome = shown.checked.analysis.routes.get(shown.id);
    let stranded = if let Err(NoRoute::Stranded { unmade, unspent }) = outcome {
        [&unmade[..], unspent].concat()
    } else {
        Vec::new()
    };
    let painter = Painter { workbench, rule: shown.rule(), reading: workbench.panels.routing.reading(), stranded };
    match (outcome, &shown.graph) {
        (Ok(route), Ok(graph)) => painter.route(graph, route),
        (_, Err(trees)) => painter.trees(trees),
        _ => Drawing::default(),
    }
}

struct Painter<'a> {
    workbench: &'a Workbench,
    rule: &'a Rule,
    reading: Direction,
    stranded: Vec<usize>,
}

impl Painter<'_> {
    fn state(&self, known: &Known, strong: bool) -> Styled {
        let theme = &self.workbench.theme;
        let names = known.iter().filter_map(|&slot| Some((slot, slot_label(self.rule, slot)?))).take(STATE_WIDTH);
        let text = names.enumerate().fold(Styled::plain("{"), |text, (index, (slot, name))| {
            let style = if self.stranded.contains(&slot) {
                theme.mismatch
            } else {
                self.workbench.variable_style(self.rule.variables[slot])
            };
            text.then(Styled::plain(if index > 0 { " " } else { "" })).and(name, style)
        });
        let text = text.then(Styled::plain("}")).clipped(STATE_WIDTH);
        if strong { text } else { Styled::new(text.text, theme.faint) }
    }

    fn route(&self, RouteGraph { states, branches }: &RouteGraph, route: &Route) -> Drawing {
        let (theme, last) = (&self.workbench.theme, route.legs.len());
        let ends = |edges: &[petgraph::graph::EdgeIndex]| {
            Some((states.edge_endpoints(edges[0])?.0.index(), states.edge_endpoints(*edges.last()?)?.1.index()))
        };
        let spans: Vec<(usize, usize)> =
            branches.iter().map(|branch| ends(&branch.edges).unwrap_or_default()).collect();
        // Each state of the route sits low enough for every rival that rejoins there to fit beside it.
        let mut rows = vec![0; last + 1];
        for node in 1..=last {
            let rejoining = branches.iter().zip(&spans).filter(|(_, span)| span.1 == node);
            rows[node] = rejoining
                .map(|(branch, span)| rows[span.0] + 2 * branch.edges.len() - 2)
                .fold(rows[node - 1] + 2, usize::max);
        }
        let y = |row: usize| self.reading.pick(row, rows[last] - row);
        let mut drawing = Drawing::default();
        let trunk: Vec<Styled> = (0..=last)
            .map(|node| Styled::new("● ", theme.accent).then(self.state(&states[NodeIndex::new(node)], true)))
            .collect();

        // Rivals share a column where their rows do not meet.
        let mut columns: Vec<Vec<(usize, std::ops::RangeInclusive<usize>)>> = Vec::new();
        for (index, &(from, to)) in spans.iter().enumerate() {
            let taken = rows[from]..=rows.get(to).copied().unwrap_or(rows[from] + 1);
            let is_free = |column: &Vec<(usize, std::ops::RangeInclusive<usize>)>| {
                column.iter().all(|(_, other)| other.end() < taken.start() || other.start() > taken.end())
            };
            match columns.iter().position(is_free) {
                Some(column) => columns[column].push((index, taken)),
                None => columns.push(vec![(index, taken)]),
            }
        }
        let mut x = 2 + trunk.iter().map(Styled::width).max().unwrap_or(0).max(10) + 4;
        for column in columns {
            let before = drawing.texts.len();
            for (index, taken) in column {
                let (branch, (from, to)) = (&branches[index], spans[index]);
                drawing.down(x, y(*taken.start()), y(*taken.end()));
                for node in [from, to].into_iter().filter(|&node| node <= last) {
                    drawing.across(y(rows[node]), 3 + trunk[node].width(), x);
                }
                for (place, &edge) in branch.edges.iter().enumerate() {
                    let (label, row) =
                        (Styled::new(states[edge].label(self.rule, self.reading), theme.faint), rows[from] + 2 * place);
                    let target = states.edge_endpoints(edge).map_or(0, |(_, target)| target.index());
                    let on_elbow = place == 0 || target <= last;
                    let at = if on_elbow {
                        (x.saturating_sub(label.width() + 1), y(if place == 0 { row } else { *taken.end() }))
                    } else {
                        (x + 2, y(row))
                    };
                    drawing.texts.push((at.0, at.1, label));
                    if target > last {
                        drawing.texts.push((
                            x,
                            y(row + 1),
                            Styled::new("○ ", theme.faint).then(self.state(&states[NodeIndex::new(target)], false)),
                        ));
                    }
                }
                let cost = branch
                    .route
                    .as_ref()
                    .map(|rival| Styled::new(format!("cost {}", rival.score.cost()), theme.warning));
                drawing
                    .texts
                    .extend(cost.map(|cost| (x + 2, y(rows[from] + usize::from(branch.edges.len() == 1)), cost)));
            }
            x = drawing.texts[before..].iter().map(|(x, _, text)| x + text.width()).max().unwrap_or(x) + 4;
        }

        for (node, text) in trunk.into_iter().enumerate() {
            drawing.texts.push((2, y(rows[node]), text));
        }
        for (index, leg) in route.legs.iter().enumerate() {
            drawing
                .texts
                .extend((rows[index] + 1..rows[index + 1]).map(|row| (2, y(row), Styled::new("┃", theme.accent))));
            drawing.texts.push((4, y(rows[index] + 1), Styled::new(leg.label(self.rule, self.reading), theme.title)));
        }
        drawing.live = self.workbench.live_moves().map(|moves| {
            let mut passed =
                route.legs.iter().scan(0, |total, leg| Some(std::mem::replace(total, *total + leg.moves().count())));
            let within = passed.position(|before| before >= moves).unwrap_or(last);
            let exact = route.legs[..within].iter().map(|leg| leg.moves().count()).sum::<usize>() == moves;
            y(if exact { rows[within] } else { rows[within - 1] + 1 })
        });
        drawing.texts.extend(drawing.live.map(|row| (0, row, Styled::new("▶", theme.playing))));
        drawing
    }

    fn trees(&self, trees: &[(States, bool); 2]) -> Drawing {
        let (theme, mut drawing, mut y) = (&self.workbench.theme, Drawing::default(), 0);
        for end in self.reading.pick([0, 1], [1, 0]) {
            let (tree, more) = &trees[end];
            drawing.texts.push((0, y, Styled::new(format!("From the {} side", ["left", "right"][end]), theme.faint)));
            let mut waiting = vec![(NodeIndex::new(0), None)];
            while let Some((node, parent)) = waiting.pop() {
                y += 1;
                let x = parent.map_or(0, |(above, from, label): (usize, usize, String)| {
                    let x = from + label.chars().count() + 3;
                    drawing.down(from, above, y);
                    drawing.across(y, from, x);
                    drawing.texts.push((from + 2, y, Styled::new(label, theme.title)));
                    x
                });
                drawing.texts.push((
                    x,
                    y,
                    Styled::new(if x == 0 { "● " } else { "○ " }, theme.accent).then(self.state(&tree[node], true)),
                ));
                waiting.extend(
                    tree.edges(node)
                        .map(|edge| (edge.target(), Some((y, x, edge.weight().label(self.rule, Direction::Forward))))),
                );
            }
            let note = if *more {
                "… and more"
            } else if tree.node_count() == 1 {
                "no sub-rule can run"
            } else {
                ""
            };
            drawing.texts.push((2, y + 1, Styled::new(note, theme.faint)));
            y += 2 + usize::from(!note.is_empty());
        }
        drawing
    }
}
