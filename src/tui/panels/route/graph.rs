//! A graph of knowledge states laid out in cells: layers run down the page, and each rival has a column of its own.

use petgraph::graph::NodeIndex;
use petgraph::visit::EdgeRef;

use super::drawing::Drawing;
use super::{Graph, ShownRule};
use crate::alethe::analysis::Route;
use crate::alethe::analysis::route::NoRoute;
use crate::alethe::analysis::route::graph::{Branch, Known, RouteGraph, States, slot_label};
use crate::alethe::program::Rule;
use crate::base::Direction;
use crate::tui::context::Context;
use crate::tui::widgets::{Styled, TermPainter};

/// The widest that a state is written.
const STATE_WIDTH: usize = 40;

/// The column of the route itself.
const TRUNK: usize = 2;

/// The columns between one rival and the next.
const GAP: usize = 4;

/// What writes the states and moves of one rule.
struct Labels<'a> {
    painter: TermPainter<'a>,
    rule: &'a Rule,
    reading: Direction,
    /// The slots of the variables that keep the rule from having a route.
    stranded: Vec<usize>,
}

/// A route among its rivals, with a row for each of its states.
struct RouteLayout<'a> {
    labels: &'a Labels<'a>,
    states: &'a States,
    route: &'a Route,
    rivals: Vec<Rival<'a>>,
    /// The row of each state of the route, when it is read from left to right. Those states are numbered first.
    rows: Vec<usize>,
    /// What is written for each of them.
    trunk: Vec<Styled>,
}

/// A way that leaves the route.
struct Rival<'a> {
    branch: &'a Branch,
    /// The state that it leaves at.
    from: usize,
    /// The state that it ends at, which is one of the route's if it rejoins.
    to: usize,
}

/// The edge that leads to a node of a tree.
struct Stem {
    x: usize,
    y: usize,
    label: String,
}

/// Lays out the graph of a rule.
pub(super) fn lay_out(shown: &ShownRule, reading: Direction, context: &Context) -> Drawing {
    let routed = shown.checked.analysis.routes.get(shown.id);
    let stranded = match routed {
        Err(NoRoute::Stranded { unmade, unspent }) => [&unmade[..], unspent].concat(),
        _ => Vec::new(),
    };
    let labels = Labels { painter: context.painter(), rule: shown.rule(), reading, stranded };
    match (&shown.graph, routed) {
        (Graph::Routed(graph), Ok(route)) => RouteLayout::new(&labels, graph, route).drawing(shown.live_moves(context)),
        (Graph::Unrouted(trees), _) => labels.trees(trees),
        (Graph::Routed(_), Err(_)) => Drawing::default(),
    }
}

impl Labels<'_> {
    fn state(&self, known: &Known) -> Styled {
        let name = |&slot: &usize| {
            let own_style = self.painter.variable_style(self.rule.variables[slot]);
            let style = if self.stranded.contains(&slot) { self.painter.theme.mismatch } else { own_style };
            Some(Styled::new(slot_label(self.rule, slot)?, style))
        };
        let names = Styled::joined(known.iter().filter_map(name).take(STATE_WIDTH), &Styled::plain(" "));
        Styled::plain("{").then(names).and_plain("}").clipped(STATE_WIDTH)
    }

    /// What can be reached from each side, one tree under the other.
    fn trees(&self, trees: &[(States, bool); 2]) -> Drawing {
        let faint = self.painter.theme.faint;
        let mut drawing = Drawing::default();
        let mut y = 0;
        for side in self.reading.pick([0, 1], [1, 0]) {
            let (tree, has_more) = &trees[side];
            drawing.write(0, y, Styled::new(format!("From the {} side", ["left", "right"][side]), faint));
            y = self.tree(&mut drawing, tree, y + 1);
            let note = if *has_more {
                "… and more"
            } else if tree.node_count() == 1 {
                "no sub-rule can run"
            } else {
                ""
            };
            drawing.write(2, y, Styled::new(note, faint));
            y += 1 + usize::from(!note.is_empty());
        }
        drawing
    }

    /// Draws a tree from a row on, and gives the row after it.
    fn tree(&self, drawing: &mut Drawing, tree: &States, mut y: usize) -> usize {
        let theme = self.painter.theme;
        let mut waiting: Vec<(NodeIndex, Option<Stem>)> = vec![(NodeIndex::new(0), None)];
        while let Some((node, stem)) = waiting.pop() {
            let dot = if stem.is_some() { "○ " } else { "● " };
            let mut x = 0;
            if let Some(stem) = stem {
                x = stem.x + stem.label.chars().count() + 3;
                drawing.down(stem.x, stem.y, y);
                drawing.across(y, stem.x, x);
                drawing.write(stem.x + 2, y, Styled::new(stem.label, theme.title));
            }
            drawing.write(x, y, Styled::new(dot, theme.accent).then(self.state(&tree[node])));
            for edge in tree.edges(node) {
                let label = edge.weight().label(self.rule, Direction::Forward);
                waiting.push((edge.target(), Some(Stem { x, y, label })));
            }
            y += 1;
        }
        y
    }
}

impl<'a> RouteLayout<'a> {
    fn new(labels: &'a Labels, RouteGraph { states, branches }: &'a RouteGraph, route: &'a Route) -> RouteLayout<'a> {
        let rival = |branch: &'a Branch| {
            let (from, _) = states.edge_endpoints(*branch.edges.first()?)?;
            let (_, to) = states.edge_endpoints(*branch.edges.last()?)?;
            Some(Rival { branch, from: from.index(), to: to.index() })
        };
        let rivals: Vec<Rival> = branches.iter().filter_map(rival).collect();
        // Each state of the route sits low enough for every rival that rejoins there to fit beside it.
        let mut rows = vec![0; route.legs.len() + 1];
        for node in 1..rows.len() {
            let rejoining = rivals.iter().filter(|rival| rival.to == node);
            let needed = rejoining.map(|rival| rows[rival.from] + 2 * rival.branch.edges.len() - 2);
            rows[node] = needed.fold(rows[node - 1] + 2, usize::max);
        }
        let dot = Styled::new("● ", labels.painter.theme.accent);
        let trunk = (0..rows.len()).map(|node| dot.clone().then(labels.state(&states[NodeIndex::new(node)]))).collect();
        RouteLayout { labels, states, route, rivals, rows, trunk }
    }

    /// Where a row is drawn, in the direction of reading.
    fn y(&self, row: usize) -> usize {
        self.labels.reading.pick(row, self.rows[self.rows.len() - 1].saturating_sub(row))
    }

    fn last_row(&self, rival: &Rival) -> usize {
        self.rows.get(rival.to).copied().unwrap_or(self.rows[rival.from] + 1)
    }

    /// Rivals share a column where their rows do not meet.
    fn columns(&self) -> Vec<Vec<&Rival<'a>>> {
        let mut columns: Vec<Vec<&Rival>> = Vec::new();
        for rival in &self.rivals {
            let is_apart = |other: &&Rival| {
                self.last_row(other) < self.rows[rival.from] || self.rows[other.from] > self.last_row(rival)
            };
            match columns.iter_mut().find(|column| column.iter().all(is_apart)) {
                Some(column) => column.push(rival),
                None => columns.push(vec![rival]),
            }
        }
        columns
    }

    fn drawing(&self, live_moves: Option<usize>) -> Drawing {
        let Labels { painter, rule, reading, .. } = *self.labels;
        let mut drawing = Drawing::default();
        let mut x = TRUNK + self.trunk.iter().map(Styled::width).max().unwrap_or(0).max(10) + GAP;
        for column in self.columns() {
            for rival in column {
                self.draw_rival(&mut drawing, rival, x);
            }
            x = drawing.width() + GAP;
        }
        for (&row, text) in self.rows.iter().zip(&self.trunk) {
            drawing.write(TRUNK, self.y(row), text.clone());
        }
        for (leg, ends) in self.route.legs.iter().zip(self.rows.windows(2)) {
            for row in ends[0] + 1..ends[1] {
                drawing.write(TRUNK, self.y(row), Styled::new("┃", painter.theme.accent));
            }
            drawing.write(TRUNK + 2, self.y(ends[0] + 1), Styled::new(leg.label(rule, reading), painter.theme.title));
        }
        if let Some(moves) = live_moves {
            let y = self.y(self.row_after(moves));
            drawing.live_row = Some(y);
            drawing.write(0, y, Styled::new("▶", painter.theme.playing));
        }
        drawing
    }

    fn draw_rival(&self, drawing: &mut Drawing, rival: &Rival, x: usize) {
        let Labels { painter, rule, reading, .. } = *self.labels;
        let theme = painter.theme;
        let first_row = self.rows[rival.from];
        drawing.down(x, self.y(first_row), self.y(self.last_row(rival)));
        for node in [rival.from, rival.to].into_iter().filter(|&node| node < self.rows.len()) {
            drawing.across(self.y(self.rows[node]), TRUNK + 1 + self.trunk[node].width(), x);
        }
        for (place, &edge) in rival.branch.edges.iter().enumerate() {
            let row = first_row + 2 * place;
            let label = Styled::new(self.states[edge].label(rule, reading), theme.faint);
            let target = self.states.edge_endpoints(edge).map_or(0, |(_, target)| target.index());
            let rejoins = target < self.rows.len();
            let on_elbow = x.saturating_sub(label.width() + 1);
            if place == 0 {
                drawing.write(on_elbow, self.y(row), label);
            } else if rejoins {
                drawing.write(on_elbow, self.y(self.last_row(rival)), label);
            } else {
                drawing.write(x + 2, self.y(row), label);
            }
            if !rejoins {
                let state = self.labels.state(&self.states[NodeIndex::new(target)]).text;
                drawing.write(x, self.y(row + 1), Styled::new(format!("○ {state}"), theme.faint));
            }
        }
        if let Some(route) = &rival.branch.route {
            let row = first_row + usize::from(rival.branch.edges.len() == 1);
            drawing.write(x + 2, self.y(row), Styled::new(format!("cost {}", route.score.cost()), theme.warning));
        }
    }

    /// The row of the state after some moves, or of the leg that they end within.
    fn row_after(&self, mut moves: usize) -> usize {
        for (leg, &row) in self.route.legs.iter().zip(&self.rows) {
            match moves.checked_sub(leg.moves().count()) {
                _ if moves == 0 => return row,
                Some(rest) => moves = rest,
                None => return row + 1,
            }
        }
        self.rows[self.rows.len() - 1]
    }
}
