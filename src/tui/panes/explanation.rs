//! The pane that says why a run stalled.

use ratatui::layout::Rect;

use crate::debug::explain::Explanation;
use crate::machine::{Stall, Stop};
use crate::syntax::Span;
use crate::tui::canvas::{Canvas, Styled, inside, row};
use crate::tui::stepper::Stepper;
use crate::tui::workbench::Workbench;

/// The rows of the explanation, each with the place that a click on it goes to.
fn rows(
    workbench: &Workbench,
    stepper: &Stepper,
    explanation: &Explanation,
    width: usize,
) -> Vec<(Styled, Option<Span>)> {
    let (theme, program) = (&workbench.theme, &stepper.machine.code().program);
    let sentence =
        |text: &str| text.chars().take(1).flat_map(char::to_uppercase).chain(text.chars().skip(1)).collect::<String>();
    let mut rows: Vec<_> =
        Styled::plain(sentence(&explanation.reason) + ".").wrapped(width).into_iter().map(|row| (row, None)).collect();
    let labels: Vec<String> = (explanation.misses.iter())
        .map(|miss| miss.span.map_or(miss.role.clone(), |span| format!("{}, {}", program.place(span), miss.role)))
        .collect();
    let label_width = labels.iter().map(|label| label.chars().count() + 2).max().unwrap_or(0).max(7);
    let label = |text: &str| Styled::new(text, theme.faint).padded(label_width);
    let term_width =
        explanation.misses.iter().map(|miss| Styled::plain(&miss.wanted.printed.text).width()).max().unwrap_or(0);
    rows.extend(explanation.misses.first().map(|miss| (label("found").then(workbench.mismatched(&miss.found)), None)));
    for (miss, name) in explanation.misses.iter().zip(&labels) {
        let line = label(name).then(workbench.mismatched(&miss.wanted));
        if label_width + term_width + 2 + miss.difference.chars().count() <= width {
            rows.push((line.padded(label_width + term_width + 2).and(&miss.difference, theme.error), miss.span));
        } else {
            rows.extend([(line, miss.span), (label("").and(&miss.difference, theme.error), miss.span)]);
        }
    }
    rows.extend(
        explanation
            .hint
            .iter()
            .flat_map(|hint| Styled::new(sentence(hint), theme.accent).wrapped(width))
            .map(|row| (row, None)),
    );
    rows
}

fn explanation_of(stepper: &Stepper) -> Option<&Explanation> {
    stepper.scene.as_ref()?.explanation.as_ref()
}

/// The height that the pane would like in a panel: none unless the run has stopped short.
pub fn height(workbench: &Workbench, panel: Rect) -> usize {
    let height =
        |stepper| Some(rows(workbench, stepper, explanation_of(stepper)?, inside(panel).width.into()).len() + 2);
    workbench.stepper.as_ref().and_then(height).unwrap_or(0)
}

/// Draws the pane.
pub fn draw(workbench: &Workbench, stepper: &Stepper, canvas: &mut Canvas, area: Rect, focused: bool) {
    let (Some(explanation), Some(scene)) = (explanation_of(stepper), &stepper.scene) else { return };
    let title = match scene.next {
        Err(Stop::Stalled(Stall::NoRule | Stall::NotHalting)) if !explanation.misses.is_empty() => {
            "Why it stalled, and what came nearest"
        }
        Err(Stop::Stalled(_)) => "Why it stalled",
        Err(Stop::Halted) => "Why it is a mismatch",
        _ => "Why it stopped",
    };
    let inner = canvas.pane(area, title, focused);
    let rows = rows(workbench, stepper, explanation, inner.width.into());
    let hidden = rows.len().saturating_sub(inner.height.into());
    for (index, (line, span)) in rows.iter().skip(stepper.selected.explanation_row.min(hidden)).enumerate() {
        canvas.line(row(inner, index), line);
        if let Some(span) = *span {
            let program = stepper.machine.code().program.clone();
            canvas.on_click(row(inner, index), move |workbench| workbench.jump_to(&program, span));
        }
    }
    if hidden > 0 {
        canvas.footnote(
            area,
            &workbench.keymap.fill(&format!("{hidden} more: {{previous-pane}} to get here, then {{select-next}}")),
        );
    }
}
