//! Both analyses as Graphviz graphs.

use petgraph::visit::EdgeRef;
use rustc_hash::FxHashSet;

use super::overlaps::Triangle;
use super::route::graph::{RouteGraph, slot_label, slots_kept};
use super::{Analysis, Corner, Overlaps, Route};
use crate::alethe::program::{Program, Rule, print};
use crate::base::Direction;
use crate::base::escape::visible;

/// Some lines as one DOT string, in which no character of theirs has a meaning.
fn quoted(lines: &[String]) -> String {
    let escaped =
        lines.iter().map(|line| visible(line).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;"));
    format!("\"{}\"", escaped.collect::<Vec<_>>().join("\\n"))
}

/// The style of an edge of a triangle.
const GUILTY: &str = " [color=red, penwidth=2]";

/// A line of the overlap graph.
struct Edge {
    ends: [Corner; 2],
    style: &'static str,
}

/// The overlap graph. Dashed edges join the two sides of a rule, and red ones make the triangles.
pub fn overlaps(program: &Program, analysis: &Analysis) -> Vec<String> {
    let overlaps = &analysis.overlaps;
    let edges = edges(overlaps);
    let joined: FxHashSet<Corner> = edges.iter().flat_map(|edge| edge.ends).collect();
    let mut lines = vec![
        "graph overlaps {".into(),
        "  node [shape=box, style=\"rounded,filled\", fillcolor=white, fontname=monospace];".into(),
    ];
    for corner in overlaps.graph.node_weights().filter(|corner| corner.side().is_some() || joined.contains(corner)) {
        let place = format!("{}, {}", program.sources.place(corner.span(program)), corner.role());
        let label = quoted(&[print::brief(corner.pattern(program)), place]);
        let colours = if corner.side().is_some() { "" } else { ", fillcolor=black, fontcolor=white" };
        lines.push(format!("  n{} [label={label}{colours}];", overlaps.node(*corner).index()));
    }
    for Edge { ends, style } in edges {
        let [from, to] = ends.map(|corner| overlaps.node(corner).index());
        lines.push(format!("  n{from} -- n{to}{style};"));
    }
    lines.push("}".into());
    lines
}

fn edges(overlaps: &Overlaps) -> Vec<Edge> {
    let errors = overlaps.triangles.iter().filter(|triangle| !triangle.allowed);
    let mut guilty: Vec<[Corner; 2]> =
        errors.map(|triangle| triangle.corners).flat_map(|[a, b, c]| [[a, b], [a, c], [b, c]]).collect();
    let mut drawn = FxHashSet::default();
    guilty.retain(|&pair| drawn.insert(pair));

    let mut edges = Vec::new();
    for edge in overlaps.graph.edge_references() {
        let ends = [edge.source(), edge.target()].map(|node| overlaps.graph[node]);
        if drawn.contains(&ends) {
            continue;
        }
        let is_merged_into = |triangle: &Triangle| {
            let has = |corner: &Corner| triangle.corners.contains(corner) || triangle.others.contains(corner);
            !triangle.allowed && ends.iter().all(has)
        };
        edges.push(Edge { ends, style: if overlaps.triangles.iter().any(is_merged_into) { GUILTY } else { "" } });
    }
    edges.extend(guilty.into_iter().map(|ends| Edge { ends, style: GUILTY }));
    for [(_, first), (_, second)] in overlaps.sides.entries().array_windows() {
        if first.side.rule() == second.side.rule() {
            edges.push(Edge { ends: [*first, *second].map(Corner::White), style: " [style=dashed]" });
        }
    }
    edges
}

/// One cluster of knowledge states for each rule, with its chosen route bold and its rivals grey.
pub fn routes<'a>(program: &Program, routes: impl Iterator<Item = (&'a Rule, &'a Route)>) -> Vec<String> {
    let mut lines = vec![
        "digraph routes {".into(),
        "  rankdir=LR; fontname=monospace;".into(),
        "  node [shape=box, style=rounded, fontname=monospace];".into(),
    ];
    for (number, (rule, route)) in routes.enumerate() {
        let place = format!("{}, cost {}", program.sources.place(rule.span), route.score.cost());
        let title = quoted(&[program.sources.one_line(rule.span), place]);
        lines.push(format!("  subgraph cluster_{number} {{ label={title};"));
        lines.extend(cluster(number, rule, route));
        lines.push("  }".into());
    }
    lines.push("}".into());
    lines
}

fn cluster(number: usize, rule: &Rule, route: &Route) -> Vec<String> {
    let RouteGraph { states, .. } = RouteGraph::of(rule, route);
    let style = |is_chosen: bool| if is_chosen { "penwidth=2" } else { "color=gray, fontcolor=gray40" };
    let mut lines = Vec::new();
    for (index, known) in states.node_weights().enumerate() {
        let mut names: Vec<String> = known.iter().filter_map(|&slot| slot_label(rule, slot)).collect();
        if known.len() >= slots_kept(route) {
            names.push("…".into());
        }
        let label = quoted(&[format!("{{{}}}", names.join(" "))]);
        let style = style(index <= route.legs.len());
        lines.push(format!("    r{number}s{index} [label={label}, {style}];"));
    }
    for edge in states.edge_references() {
        let from = edge.source().index();
        let to = edge.target().index();
        let label = quoted(&[edge.weight().label(rule, Direction::Forward)]);
        let style = style(edge.id().index() < route.legs.len());
        lines.push(format!("    r{number}s{from} -> r{number}s{to} [label={label}, {style}];"));
    }
    lines
}
