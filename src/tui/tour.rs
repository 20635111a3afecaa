//! The guided tour: a few words at a time, each waiting for the user to try what it says.

use ratatui::layout::Rect;

use super::canvas::{Canvas, Styled, split_bottom};
use super::examples::EXAMPLES;
use super::stepper::Wanted;
use super::workbench::{Outcome, Workbench};

/// What each stage says, and the command that ends it.
const STAGES: [(&str, &str); 9] = [
    (
        "This program adds by recursion, and the query below asks for 4 + 3. Press {step-forward} to take one step.",
        "step-forward",
    ),
    (
        "A rule matched the term and took it apart into bindings. Press {step-forward} a few times to watch the stack grow, then {run-forward} to run to the end.",
        "run-forward",
    ),
    (
        "The result keeps the 4, so nothing was lost. Press {step-backward}: the step before is computed from this one, with no history.",
        "step-backward",
    ),
    (
        "Running addition backwards subtracts. Press {next-query} to open the next saved query, which starts from the result.",
        "next-query",
    ),
    ("Press {next-query} again for 2 − 5, which has no answer, then {run-forward} to see what happens.", "run-forward"),
    (
        "The run has stalled, and the pane says which patterns came nearest. Press {run-backward} to go back, even from here.",
        "run-backward",
    ),
    (
        "Press {edit} and change a number in a saved query. Results follow as you type. {leave-editor} leaves the editor.",
        "leave-editor",
    ),
    (
        "Press {break} to put a breakpoint on the cursor's line; {select-next} and {select-previous} move the cursor. Runs stop there, in both directions.",
        "break",
    ),
    (
        "That is the heart of it. The digits show the other panels, and `:examples` has more programs. Press {help} for every key.",
        "help",
    ),
];

/// The stage that waits for a stall, and the place of the saved query that stalls.
const STALL: (usize, usize) = (4, 2);

impl Workbench {
    /// Opens the first example, with the tour's first stage under it.
    pub fn start_tour(&mut self) -> Outcome {
        self.once_saved(|workbench| {
            workbench.open_example(EXAMPLES[0].0, EXAMPLES[0].1)?;
            (workbench.tour, workbench.wanted) = (Some(0), Wanted::default());
            workbench.memory.breakpoints.clear();
            Ok(())
        })
    }

    /// Starts the tour, or ends it.
    pub fn toggle_tour(&mut self) -> Outcome {
        if self.tour.take().is_some() { Ok(()) } else { self.start_tour() }
    }

    /// Goes on to the next stage if a command is the one that this stage waits for.
    pub fn advance_tour(&mut self, command: &str) {
        let query = self.wanted.saved.as_ref().map(|&(_, place)| place);
        let is_over = |stage: usize| STAGES[stage].1 == command && (stage != STALL.0 || query == Some(STALL.1));
        self.tour = self.tour.map(|stage| stage + usize::from(is_over(stage))).filter(|&stage| stage < STAGES.len());
    }
}

/// The area that is left for the panel, and the tour's.
pub fn split(workbench: &Workbench, body: Rect) -> (Rect, Rect) {
    split_bottom(body, if workbench.tour.is_some() { 4 } else { 0 })
}

/// Draws the present stage.
pub fn draw(workbench: &Workbench, canvas: &mut Canvas, area: Rect) {
    let Some(stage) = workbench.tour else { return };
    let inner = canvas.pane(area, &format!("Tour {}/{}", stage + 1, STAGES.len()), false);
    let pieces = STAGES[stage].0.split(['{', '}']).enumerate();
    let text = pieces.fold(Styled::default(), |text, (index, piece)| match index % 2 {
        0 => text.then(Styled::plain(piece)),
        _ => text.and(workbench.keymap.key(piece), canvas.theme.accent),
    });
    canvas.paragraphs(inner, &[text]);
    canvas.footnote(area, ":tour ends it");
}
