//! Both analyses as Graphviz graphs.

use petgraph::visit::EdgeRef;
use rustc_hash::FxHashSet;

use super::route::graph::{RouteGraph, slot_label, slots_kept};
use super::{Analysis, Corner, Route};
use crate::program::{Direction, Program, Rule, print};
use crate::syntax::escape::visible;

/// Some lines as one DOT string, in which no character of theirs has a meaning.
fn quoted(lines: &[String]) -> String {
    let escaped =
        lines.iter().map(|line| visible(line).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;"));
    format!("\"{}\"", escaped.collect::<Vec<_>>().join("\\n"))
}

/// The overlap graph. Dashed edges join the two sides of a rule, and red ones make the triangles.
pub fn overlaps(program: &Program, analysis: &Analysis) -> Vec<String> {
    let overlaps = &analysis.overlaps;
    let mut guilty: Vec<[Corner; 2]> = overlaps
        .triangles
        .iter()
        .filter(|triangle| !triangle.allowed)
        .map(|triangle| triangle.corners)
        .flat_map(|[a, b, c]| [[a, b], [a, c], [b, c]])
        .collect();
    let mut drawn = FxHashSet::default();
    guilty.retain(|&pair| drawn.insert(pair));
    let innocent =
        overlaps.graph.edge_references().map(|edge| [edge.source(), edge.target()].map(|node| overlaps.graph[node]));
    let mut edges: Vec<_> = innocent.filter(|pair| !drawn.contains(pair)).map(|pair| (pair, "")).collect();
    edges.extend(guilty.into_iter().map(|pair| (pair, " [color=red, penwidth=2]")));
    let whites = overlaps.sides.entries().windows(2).map(|pair| [pair[0].1, pair[1].1]);
    edges.extend(
        whites.filter(|[a, b]| a.side.rule() == b.side.rule()).map(|pair| (pair.map(Corner::White), " [style=dashed]")),
    );

    let joined: FxHashSet<Corner> = edges.iter().flat_map(|(pair, _)| *pair).collect();
    let mut lines = vec![
        "graph overlaps {".into(),
        "  node [shape=box, style=\"rounded,filled\", fillcolor=white, fontname=monospace];".into(),
    ];
    for corner in overlaps.graph.node_weights().filter(|corner| corner.side().is_some() || joined.contains(corner)) {
        let label = quoted(&[
            print::brief(corner.pattern(program)),
            format!("{}, {}", program.sources.place(corner.span(program)), corner.role()),
        ]);
        let colours = if corner.side().is_some() { "" } else { ", fillcolor=black, fontcolor=white" };
        lines.push(format!("  n{} [label={label}{colours}];", overlaps.node(*corner).index()));
    }
    lines.extend(
        edges
            .into_iter()
            .map(|([a, b], style)| format!("  n{} -- n{}{style};", overlaps.node(a).index(), overlaps.node(b).index())),
    );
    lines.push("}".into());
    lines
}

/// One cluster of knowledge states for each rule, with its chosen route bold and its rivals grey.
pub fn routes<'a>(program: &Program, routes: impl Iterator<Item = (&'a Rule, &'a Route)>) -> Vec<String> {
    let mut lines = vec![
        "digraph routes {".into(),
        "  rankdir=LR; fontname=monospace;".into(),
        "  node [shape=box, style=rounded, fontname=monospace];".into(),
    ];
    for (number, (rule, route)) in routes.enumerate() {
        let RouteGraph { states, .. } = RouteGraph::of(rule, route);
        let title = [
            program.sources.one_line(rule.span),
            format!("{}, cost {}", program.sources.place(rule.span), route.score.cost()),
        ];
        let style = |chosen: bool| if chosen { "penwidth=2" } else { "color=gray, fontcolor=gray40" };
        lines.push(format!("  subgraph cluster_{number} {{ label={};", quoted(&title)));
        for (index, known) in states.node_weights().enumerate() {
            let mut names: Vec<String> = known.iter().filter_map(|&slot| slot_label(rule, slot)).collect();
            if known.len() >= slots_kept(route) {
                names.push("…".into());
            }
            lines.push(format!(
                "    r{number}s{index} [label={}, {}];",
                quoted(&[format!("{{{}}}", names.join(" "))]),
                style(index <= route.legs.len())
            ));
        }
        for edge in states.edge_references() {
            let (from, to, label) = (
                edge.source().index(),
                edge.target().index(),
                quoted(&[edge.weight().label(rule, Direction::Forward)]),
            );
            lines.push(format!(
                "    r{number}s{from} -> r{number}s{to} [label={label}, {}];",
                style(edge.id().index() < route.legs.len())
            ));
        }
        lines.push("  }".into());
    }
    lines.push("}".into());
    lines
}
