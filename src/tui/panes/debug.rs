//! The Debug panel: how its panes share the screen.

use ratatui::layout::Rect;

use super::{bindings, explanation, source, stack, term, timeline};
use crate::ide::templates;
use crate::tui::canvas::{Canvas, Gesture, Styled, inside, row, split_bottom, split_left, split_top};
use crate::tui::overlay::prompt::Prompt;
use crate::tui::stepper::{Framing, Motion};
use crate::tui::workbench::Workbench;

/// The panes that can have the keys.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Focus {
    /// The source.
    Source,
    /// The term.
    Term,
    /// The bindings.
    Bindings,
    /// The sub-term stack.
    Stack,
    /// Why the run stalled, when it has.
    Explanation,
}

impl Focus {
    /// In the order that Tab goes through them.
    pub const ALL: [Focus; 5] = [Focus::Source, Focus::Term, Focus::Bindings, Focus::Stack, Focus::Explanation];
}

/// How the panes share the screen.
#[derive(Clone, Debug)]
pub struct Arrangement {
    /// The source pane's percentage of the width.
    pub source: i32,
    /// The shares of the height that the term, bindings and stack have.
    pub heights: [i32; 3],
    /// Whether the pane in focus fills the panel.
    pub zoomed: bool,
}

impl Default for Arrangement {
    fn default() -> Self {
        Arrangement { source: 54, heights: [34, 30, 36], zoomed: false }
    }
}

/// Each pane's area, in the order of [`Focus::ALL`], and the timeline's. A hidden pane's is empty.
fn areas(workbench: &Workbench, area: Rect) -> ([Rect; 5], Rect) {
    let jitters = workbench.stepper.as_ref().is_some_and(|stepper| stepper.brownian.is_some());
    let (area, timeline) = split_bottom(
        area,
        if jitters { (usize::from(area.height) / 2).min(18) } else { timeline::height(workbench, area) },
    );
    let explanation = explanation::height(workbench, area).min(usize::from(area.height) / 2);
    let Arrangement { source, heights, zoomed } = workbench.arrangement;
    if zoomed && (explanation > 0 || workbench.focus != Focus::Explanation) {
        return (Focus::ALL.map(|pane| if pane == workbench.focus { area } else { Rect::default() }), timeline);
    }
    let (upper, explanation) = split_bottom(area, if workbench.editing && area.height < 30 { 0 } else { explanation });
    let percent = if workbench.editing && area.width < 120 { source.max(68) } else { source };
    let (source, column) = split_left(upper, usize::from(upper.width) * percent as usize / 100);
    let share = |part: i32| (usize::from(column.height) * part as usize + 50) / heights.iter().sum::<i32>() as usize;
    let (term, rest) = split_top(column, share(heights[0]).max(5));
    let (bindings, stack) = match (usize::from(rest.height), workbench.focus) {
        (..7, Focus::Bindings) => split_bottom(rest, 0),
        (..7, _) => split_top(rest, 0),
        (height, _) => split_top(rest, share(heights[1]).clamp(3, height - 3)),
    };
    ([source, term, bindings, stack, explanation], timeline)
}

/// Works out the scene for the sizes that the panes will have.
pub fn prepare(workbench: &mut Workbench, area: Rect) {
    let ([_, term, _, stack, _], _) = areas(workbench, area);
    let (viewing, inner) = (workbench.viewing.clone(), inside(term));
    let Some(stepper) = &mut workbench.stepper else { return };
    let width = usize::from(inner.width.max(inside(stack).width)).saturating_sub(term::LABEL).max(1);
    let framing = Framing {
        term: (width, usize::from(inner.height).saturating_sub(2).max(1)),
        depths: stack::depths(stepper, inside(stack).height.into()),
        subject: stepper.subject(),
        tree_rows: (stepper.selected.part.unwrap_or(0) + 2 * usize::from(inner.height)).next_multiple_of(256),
        hurried: matches!(stepper.motion, Some(Motion::Seeking { .. })),
        viewing,
    };
    stepper.frame_scene(framing);
}

/// Draws the panel.
pub fn draw(workbench: &Workbench, canvas: &mut Canvas, area: Rect) {
    let (areas, timeline) = areas(workbench, area);
    for (pane, area) in Focus::ALL.into_iter().zip(areas).filter(|(_, area)| !area.is_empty()) {
        canvas.on_click(area, move |workbench| {
            workbench.editing &= pane == Focus::Source;
            workbench.focus = pane;
            Ok(())
        });
        canvas.on_wheel(area, move |workbench, rows| workbench.select_by(pane, rows));
        let focused = workbench.focus == pane;
        match (pane, &workbench.stepper) {
            (Focus::Source, _) => source::draw(workbench, canvas, area, focused),
            (Focus::Term, Some(stepper)) => term::draw(workbench, stepper, canvas, area, focused),
            (Focus::Bindings, Some(stepper)) => bindings::draw(workbench, stepper, canvas, area, focused),
            (Focus::Stack, Some(stepper)) => stack::draw(workbench, stepper, canvas, area, focused),
            (Focus::Explanation, Some(stepper)) => explanation::draw(workbench, stepper, canvas, area, focused),
            (_, None) => {}
        }
    }
    if workbench.stepper.is_none() {
        draw_welcome(
            workbench,
            canvas,
            areas[1..4].iter().copied().filter(|area| !area.is_empty()).reduce(Rect::union).unwrap_or_default(),
        );
    }
    timeline::draw_pane(workbench, canvas, timeline);
    if !workbench.arrangement.zoomed {
        add_dividers(canvas, area, areas);
    }
}

/// Lets the edges between panes be dragged.
fn add_dividers(canvas: &mut Canvas, panel: Rect, [source, term, bindings, stack, _]: [Rect; 5]) {
    let edge = Rect { x: source.right().saturating_sub(1), width: 2, ..source };
    canvas.on_button(edge, move |workbench, gesture| match gesture {
        Gesture::Drag(x, _) => {
            workbench.arrange(|panes| panes.source = (i32::from(source.width) + x) * 100 / i32::from(panel.width))
        }
        _ => Ok(()),
    });
    let heights = [term, bindings, stack].map(|area| i32::from(area.height));
    for (upper, area) in [term, bindings].into_iter().enumerate() {
        canvas.on_button(split_bottom(area, 1).1, move |workbench, gesture| {
            let Gesture::Drag(_, y) = gesture else { return Ok(()) };
            let mut heights = heights;
            (heights[upper], heights[upper + 1]) = (heights[upper] + y, heights[upper + 1] - y);
            workbench.arrange(|panes| {
                panes.heights = heights.map(|height| height * 100 / heights.iter().sum::<i32>().max(1))
            })
        });
    }
}

/// What stands in place of the term when no query is open.
fn draw_welcome(workbench: &Workbench, canvas: &mut Canvas, area: Rect) {
    let theme = canvas.theme;
    let say = |text: &str| Styled::plain(workbench.keymap.fill(text));
    let Some(checked) = &workbench.checked else {
        canvas.pane(area, "Checking…", false);
        return;
    };
    if let Some(error) = checked.diagnostics.first().filter(|_| checked.code.is_none()) {
        let inner = canvas.pane(area, "Nothing can run yet", false);
        let mut lines =
            vec![Styled::new(checked.program.place(error.span), theme.title), Styled::new(&error.message, theme.error)];
        lines.extend(error.hints.iter().flat_map(|hint| [Styled::default(), Styled::plain(hint)]));
        let advice = match error.code {
            "ambiguous" => "{ambiguity} draws it, {problems} lists every problem, and {edit} edits.",
            "no-route" => "{route} draws it, {problems} lists every problem, and {edit} edits.",
            _ => "{problems} lists every problem, and {edit} edits.",
        };
        lines.extend([Styled::default(), say(advice).over(theme.faint)]);
        canvas.paragraphs(inner, &lines);
        return canvas.on_click(area, |workbench| workbench.show_problem(0));
    }
    let inner = canvas.pane(area, "No query", false);
    let form = |form: &str, meaning: &str| Styled::new(format!("  {form:<12}"), theme.title).and(meaning, theme.faint);
    let mut lines = vec![
        say("Press {prompt} and type a query:"),
        form("> relation", "left to right"),
        form("< relation", "right to left"),
        form("| term", "from a term"),
    ];
    let templates = templates(&checked.program);
    lines.extend([Styled::default(), say("A comment  --? QUERY  saves one in the file."), Styled::default()]);
    lines.push(say(match () {
        _ if workbench.roots.is_empty() => "`:examples` lists the examples, and `:load FILE` opens a program.",
        _ if templates.is_empty() => "{edit} edits the program.",
        _ => "Or press {choose}, and put values in a template:",
    }));
    let rest = canvas.paragraphs(inner, &lines);
    for (index, template) in templates.into_iter().take(rest.height.into()).enumerate() {
        canvas.line(row(rest, index), &Styled::new(format!("  {template}"), theme.accent));
        canvas.on_click(row(rest, index), move |workbench| workbench.open(Prompt::command(&template)));
    }
}

/// The footer's hints, which follow the focus.
pub fn hints(workbench: &Workbench) -> &'static [(&'static str, &'static str)] {
    const STEP: (&str, &str) = ("step-backward step-forward", "step");
    const SELECT: (&str, &str) = ("select-next select-previous", "select");
    const PANE: (&str, &str) = ("next-pane", "pane");
    const ZOOM: (&str, &str) = ("zoom", "zoom");
    match workbench.focus {
        _ if workbench.stepper.is_none() => {
            &[("prompt", "query or command"), ("edit", "edit"), ("problems", "problems"), ("palette", "commands")]
        }
        _ if workbench.is_moving() => &[("interrupt", "stop"), ("slower faster", "speed")],
        Focus::Source => &[
            STEP,
            ("over-backward over-forward", "over"),
            ("run-backward run-forward", "run"),
            ("break", "break"),
            ("edit", "edit"),
            ("prompt", "query"),
            ("next-query", "next query"),
            PANE,
            ("select-next select-previous", "cursor"),
            ("play-forward", "play"),
            ("out-forward", "out"),
            ("cursor-forward", "to cursor"),
            ("bookmark", "bookmark"),
            ("uses", "uses"),
            ("profile", "profile"),
            ("palette", "commands"),
        ],
        Focus::Term => &[
            SELECT,
            ("origin", "origin"),
            ("tree", "tree"),
            ("choose", "unfold"),
            ("copy-term", "copy"),
            PANE,
            ("sugar", "sugar"),
            ("garbage", "garbage"),
            ("fold", "fold"),
            ZOOM,
            STEP,
        ],
        Focus::Bindings => {
            &[SELECT, ("choose", "inspect"), ("origin", "origin"), ("copy-term", "copy"), PANE, ZOOM, STEP]
        }
        Focus::Stack => &[SELECT, ("select-first select-last", "bottom/top"), PANE, ZOOM, STEP],
        Focus::Explanation => &[("select-next select-previous", "scroll"), PANE, ZOOM, STEP],
    }
}
