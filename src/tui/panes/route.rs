//! The Route panel: a rule's graph of knowledge states, its sub-rules, and why the route won.

use ratatui::layout::Rect;

use super::route_graph::{self, Drawing};
use crate::analysis::route::{NoRoute, names, stranded};
use crate::program::Direction;
use crate::tui::actions::routing::Shown;
use crate::tui::canvas::{Canvas, Gesture, Styled, inside, row, split_bottom, split_left, split_top, window};
use crate::tui::workbench::Workbench;

/// The footer's hints.
pub const HINTS: &[(&str, &str)] = &[
    ("step-backward step-forward", "step"),
    ("previous-sub-rule next-sub-rule", "sub-rule"),
    ("raise-cost lower-cost", "cost"),
    ("flip", "flip"),
    ("next-rule", "next rule"),
    ("edit", "edit"),
    ("pan-left pan-down pan-up pan-right", "pan"),
];

/// Draws the panel.
pub fn draw(workbench: &Workbench, canvas: &mut Canvas, area: Rect) {
    let Some(shown) = &workbench.panels.routing.shown else {
        let inner = canvas.pane(area, "Route", false);
        let text =
            "No rule here has sub-rules, so there are no routes to show. `:examples` has `fractions` and `bennett`.";
        canvas.paragraphs(inner, &[Styled::plain(text)]);
        return;
    };
    let drawing = route_graph::of(workbench, shown);
    let narrow = area.width < 66;
    let width = usize::from(area.width);
    let (graph, side) = if narrow {
        split_bottom(area, 6)
    } else {
        split_left(area, (drawing.width() + 4).clamp(width * 45 / 100, width - (width / 3).max(32)))
    };
    draw_graph(workbench, shown, &drawing, canvas, graph);

    let reasons = reasons(workbench, shown);
    let rows: usize = reasons.iter().map(|line| line.wrapped(inside(side).width.into()).len()).sum();
    let wanted = 2 * shown.rule().sub_rules.len().max(1) + 2;
    let (list, why) =
        split_top(side, if narrow { 0 } else { wanted.min(usize::from(side.height).saturating_sub(rows + 2)).max(4) });
    draw_sub_rules(workbench, shown, canvas, list);
    let inner = canvas.pane(why, if shown.graph.is_ok() { "Why this route" } else { "Why there is none" }, false);
    canvas.paragraphs(inner, &reasons);
}

fn draw_graph(workbench: &Workbench, shown: &Shown, drawing: &Drawing, canvas: &mut Canvas, area: Rect) {
    let (panel, program, rule) = (&workbench.panels.routing, &shown.checked.program, shown.rule());
    let reading = panel.reading().pick("", ", right to left");
    let inner = canvas.pane(area, &format!("Route, {}{reading}", program.place(rule.span)), !workbench.editing);
    canvas.line(inner, &Styled::new(program.sources.one_line(rule.span), canvas.theme.title));
    let view = split_top(inner, if drawing.height() + 2 <= inner.height.into() { 2 } else { 1 }).1;
    let spare = (
        drawing.width().saturating_sub(view.width.into()) as isize,
        drawing.height().saturating_sub(view.height.into()) as isize,
    );
    // The live position stays in view, and panning counts from there.
    let anchor = drawing.live.map_or(0, |live| (live as isize - view.height as isize / 2).clamp(0, spare.1));
    let (x, y) = (panel.pan.get().0.clamp(0, spare.0), (anchor + panel.pan.get().1).clamp(0, spare.1));
    panel.pan.set((x, y - anchor));
    drawing.draw(canvas, view, x as usize, y as usize);
    if spare != (0, 0) {
        canvas.footnote(area, &workbench.keymap.fill("{pan-left} {pan-down} {pan-up} {pan-right} pan"));
    }
    canvas.on_wheel(area, |workbench, rows| workbench.pan_route(0, 2 * rows));
    let (pressed, start) = (std::cell::Cell::new((0, 0)), panel.pan.get());
    canvas.on_button(view, move |workbench, gesture| {
        match (gesture, pressed.get()) {
            (Gesture::Press(x, y), _) => pressed.set((x, y)),
            (Gesture::Drag(x, y), from) => {
                workbench.panels.routing.pan.set((start.0 + (from.0 - x) as isize, start.1 + (from.1 - y) as isize))
            }
            (Gesture::Wheel(_), _) => {}
        }
        Ok(())
    });
}

fn draw_sub_rules(workbench: &Workbench, shown: &Shown, canvas: &mut Canvas, area: Rect) {
    let (theme, panel, rule) = (canvas.theme, &workbench.panels.routing, shown.rule());
    let inner = canvas.pane(area, "Sub-rules", false);
    let route = shown.checked.analysis.routes.get(shown.id).as_ref().ok();
    let moves = route.map(|route| route.moves_towards(panel.reading())).unwrap_or_default();
    if rule.sub_rules.is_empty() {
        canvas.line(inner, &Styled::new("none", theme.faint));
    }
    for (line, index) in window(panel.selected, rule.sub_rules.len(), usize::from(inner.height) / 2).enumerate() {
        let sub_rule = &rule.sub_rules[index];
        let spawned = moves.iter().filter(|step| step.spawns && sub_rule.halves.contains(&step.half));
        let ways: Vec<Direction> = spawned.map(|step| rule.halves[step.half].direction).collect();
        let words: Vec<&str> = ways.iter().map(|way| way.pick("forwards", "backwards")).collect();
        let used = match words.join(", then ") {
            _ if route.is_none() => String::new(),
            _ if ways.is_empty() => "never runs".into(),
            long if long.len() + 12 <= inner.width.into() => long,
            _ => ways.iter().map(|way| way.pick("→", "←")).collect::<Vec<_>>().join(" then "),
        };
        let chosen = index == panel.selected;
        let text = Styled::new(
            shown.checked.program.sources.one_line(sub_rule.span),
            if chosen { theme.title } else { theme.atom },
        );
        canvas.line(
            row(inner, 2 * line),
            &Styled::new(format!("{}{} ", if chosen { "▶" } else { " " }, index + 1), theme.accent).then(text),
        );
        canvas.line(row(inner, 2 * line + 1), &Styled::new(format!("   cost {}  {used}", sub_rule.cost), theme.faint));
        canvas.on_click(row(inner, 2 * line).union(row(inner, 2 * line + 1)), move |workbench| {
            workbench.select_sub_rule(|_| index)
        });
    }
    canvas.on_wheel(area, |workbench, rows| workbench.select_sub_rule(|selected| selected.saturating_add_signed(rows)));
}

fn reasons(workbench: &Workbench, shown: &Shown) -> Vec<Styled> {
    let (theme, rule) = (&workbench.theme, shown.rule());
    match (shown.checked.analysis.routes.get(shown.id), &shown.graph) {
        (Ok(route), Ok(graph)) => {
            let legs = route.legs.iter().map(|leg| leg.label(rule, workbench.panels.routing.reading()));
            let legs: Vec<String> =
                workbench.panels.routing.reading().pick(legs.clone().take(30).collect(), legs.rev().take(30).collect());
            let heading = Styled::new(format!("cost {}", route.score.cost()), theme.accent)
                .and(format!("  {}", legs.join(" ")), theme.title);
            let copies = format!("No route exists without a copy, so it copies {}.", names(rule, &route.copied()));
            [heading, Styled::plain(graph.verdict(rule, route))]
                .into_iter()
                .chain((route.score.copies > 0).then(|| Styled::new(copies, theme.warning)))
                .collect()
        }
        (Err(NoRoute::Stranded { unmade, unspent }), _) => {
            let hints = shown
                .checked
                .diagnostics
                .iter()
                .filter(|found| found.span == rule.span && found.code == "no-route")
                .flat_map(|found| &found.hints);
            [Styled::new(stranded(rule, unmade, unspent) + ".", theme.error)]
                .into_iter()
                .chain(hints.map(|hint| Styled::plain(format!("• {hint}"))))
                .collect()
        }
        (Err(NoRoute::TooHard(_)), _) => vec![Styled::new(
            workbench.keymap.fill("The search reached a limit, which {problems} names. Try splitting the rule."),
            theme.error,
        )],
        _ => vec![Styled::new(
            workbench.keymap.fill("This rule has another error, so it was not routed. {problems} lists the errors."),
            theme.error,
        )],
    }
}
