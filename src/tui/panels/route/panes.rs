//! The panel's three panes: the graph, the sub-rules, and the reasons.

use ratatui::layout::Rect;

use super::drawing::{Drawing, Offset};
use super::{Graph, RoutePanel, ShownRule};
use crate::alethe::analysis::Route;
use crate::alethe::analysis::route::graph::RouteGraph;
use crate::alethe::analysis::route::{NoRoute, names, stranded};
use crate::alethe::program::Rule;
use crate::base::{Code, Diagnostic, Direction};
use crate::tui::context::Context;
use crate::tui::storage::theme::Theme;
use crate::tui::widgets::{Canvas, Pointer, Styled, inside, row, split_bottom, split_left, split_top, window};

/// Under this width the reasons stand under the graph, and the sub-rules are left out.
const NARROW: u16 = 66;

/// The most legs of a route that are spelt out.
const LEGS_LISTED: usize = 30;

/// The graph's pane, and the rest.
fn split(drawing: &Drawing, area: Rect) -> (Rect, Rect) {
    let width = usize::from(area.width);
    if area.width < NARROW {
        split_bottom(area, 6)
    } else {
        split_left(area, (drawing.width() + 4).clamp(width * 45 / 100, width - (width / 3).max(32)))
    }
}

/// The part of the panel through which the graph is seen.
pub(super) fn graph_window(drawing: &Drawing, area: Rect) -> Rect {
    let inner = inside(split(drawing, area).0);
    split_top(inner, if drawing.height() + 2 <= inner.height.into() { 2 } else { 1 }).1
}

pub(super) fn draw(panel: &RoutePanel, context: &Context, canvas: &mut Canvas, area: Rect) {
    let Some(shown) = &panel.shown else {
        let inner = canvas.pane(area, "Route");
        let text =
            "No rule here has sub-rules, so there are no routes to show. `:examples` has `fractions` and `bennett`.";
        canvas.paragraphs(inner, &[Styled::plain(text)]);
        return;
    };
    draw_graph(panel, shown, context, canvas, area);

    let side = split(&panel.drawing, area).1;
    let reasons = reasons(shown, panel.reading(), context);
    let reason_rows: usize = reasons.iter().map(|line| line.wrapped(inside(side).width.into()).len()).sum();
    let wanted = 2 * shown.rule().sub_rules.len().max(1) + 2;
    let list_rows = wanted.min(usize::from(side.height).saturating_sub(reason_rows + 2)).max(4);
    let (list, why) = split_top(side, if area.width < NARROW { 0 } else { list_rows });
    draw_sub_rules(panel, shown, canvas, list);
    let title = if matches!(shown.graph, Graph::Routed(_)) { "Why this route" } else { "Why there is none" };
    let inner = canvas.pane(why, title);
    canvas.paragraphs(inner, &reasons);
}

fn draw_graph(panel: &RoutePanel, shown: &ShownRule, context: &Context, canvas: &mut Canvas, whole: Rect) {
    let area = split(&panel.drawing, whole).0;
    let window = graph_window(&panel.drawing, whole);
    let program = &shown.checked.program;
    let head = shown.rule().span;
    let title = format!("Route, {}{}", program.place(head), panel.reading().pick("", ", right to left"));
    let inner = canvas.focused_pane(area, &title, !context.editor.is_editing());
    canvas.line(inner, &Styled::new(program.sources.one_line(head), canvas.theme.title));
    panel.drawing.draw(canvas, window, panel.pan);
    if panel.drawing.excess(window) != Offset::default() {
        canvas.footnote(area, &context.shell.with_keys("{pan-left} {pan-down} {pan-up} {pan-right} pan"));
    }
    canvas.on_wheel(area, |panel: &mut RoutePanel, _, rows| panel.pan_by(0, 2 * rows));
    canvas.on_drag(window, |panel: &mut RoutePanel, _, pointer| drag(panel, pointer));
}

fn drag(panel: &mut RoutePanel, Pointer { x, y, dragged }: Pointer) {
    let grip = Offset { x: x as isize, y: y as isize };
    if dragged {
        panel.pan_by(panel.grip.x - grip.x, panel.grip.y - grip.y);
    }
    panel.grip = grip;
}

fn draw_sub_rules(panel: &RoutePanel, shown: &ShownRule, canvas: &mut Canvas, area: Rect) {
    let theme = canvas.theme;
    let rule = shown.rule();
    let inner = canvas.pane(area, "Sub-rules");
    let route = shown.checked.analysis.routes.get(shown.id).as_ref().ok();
    let moves = route.map(|route| route.moves_towards(panel.reading()));
    if rule.sub_rules.is_empty() {
        canvas.line(inner, &Styled::new("none", theme.faint));
    }
    for (line, index) in window(panel.selected, rule.sub_rules.len(), usize::from(inner.height) / 2).enumerate() {
        let sub_rule = &rule.sub_rules[index];
        let used = moves.as_ref().map(|moves| {
            let spawns = moves.iter().filter(|step| step.spawns && sub_rule.halves.contains(&step.half));
            let ways: Vec<Direction> = spawns.map(|step| rule.halves[step.half].direction).collect();
            usage(&ways, inner.width.into())
        });
        let is_selected = index == panel.selected;
        let number = Styled::new(format!("{}{} ", if is_selected { "▶" } else { " " }, index + 1), theme.accent);
        let text = shown.checked.program.sources.one_line(sub_rule.span);
        let cost = format!("   cost {}  {}", sub_rule.cost, used.unwrap_or_default());
        let upper = row(inner, 2 * line);
        let lower = row(inner, 2 * line + 1);
        canvas.line(upper, &number.and(text, if is_selected { theme.title } else { theme.atom }));
        canvas.line(lower, &Styled::new(cost, theme.faint));
        canvas.on_click(upper.union(lower), move |panel: &mut RoutePanel, context| panel.select(context, index));
    }
    canvas.on_wheel(area, |panel: &mut RoutePanel, context, rows| panel.select_by(context, rows));
}

/// The ways that a sub-rule runs: in words if those fit beside its cost.
fn usage(ways: &[Direction], width: usize) -> String {
    let each = |forward, backward| ways.iter().map(|way| way.pick(forward, backward)).collect::<Vec<&str>>();
    let in_words = each("forwards", "backwards").join(", then ");
    if ways.is_empty() {
        "never runs".into()
    } else if in_words.len() + 12 <= width {
        in_words
    } else {
        each("→", "←").join(" then ")
    }
}

fn reasons(shown: &ShownRule, reading: Direction, context: &Context) -> Vec<Styled> {
    let theme = context.theme();
    let rule = shown.rule();
    let failure = |text: &str| vec![Styled::new(context.shell.with_keys(text), theme.error)];
    match (shown.checked.analysis.routes.get(shown.id), &shown.graph) {
        (Ok(route), Graph::Routed(graph)) => reasons_for(rule, route, graph, reading, theme),
        (Err(NoRoute::Stranded { unmade, unspent }), _) => {
            let mut lines = vec![Styled::new(stranded(rule, unmade, unspent) + ".", theme.error)];
            let is_of_rule = |found: &&Diagnostic| {
                found.code == Code::NoRoute
                    && found.span.file == rule.span.file
                    && rule.extent.touches(found.span.start)
            };
            if let Some(found) = shown.checked.diagnostics.iter().find(is_of_rule) {
                let cause = (found.span != rule.span).then(|| found.message.trim_start_matches("no route: "));
                let labels = found.related.iter().filter(|_| cause.is_none()).map(|related| related.label.as_str());
                let points = cause.into_iter().chain(labels).chain(found.hints.iter().map(String::as_str));
                lines.extend(points.map(|point| Styled::plain(format!("• {point}"))));
            }
            lines
        }
        (Err(NoRoute::TooHard(_)), _) => {
            failure("The search reached a limit, which {problems} names. Try splitting the rule.")
        }
        _ => failure("This rule has another error, so it was not routed. {problems} lists the errors."),
    }
}

fn reasons_for(rule: &Rule, route: &Route, graph: &RouteGraph, reading: Direction, theme: &Theme) -> Vec<Styled> {
    let mut legs: Vec<_> = route.legs.iter().collect();
    if reading == Direction::Backward {
        legs.reverse();
    }
    let labels: Vec<String> = legs.into_iter().take(LEGS_LISTED).map(|leg| leg.label(rule, reading)).collect();
    let cost = Styled::new(format!("cost {}", route.score.cost()), theme.accent);
    let mut lines =
        vec![cost.and(format!("  {}", labels.join(" ")), theme.title), Styled::plain(graph.verdict(rule, route))];
    if route.score.copies > 0 {
        let copied = names(rule, &route.copied());
        lines.push(Styled::new(format!("No route exists without a copy, so it copies {copied}."), theme.warning));
    }
    lines
}
