//! The guided tour: a few words at a time, each waiting for the user to try what it says.

use ratatui::layout::Rect;

use super::App;
use super::examples::EXAMPLES;
use crate::tui::action::{Action, CommandResult};
use crate::tui::shell::Keymap;
use crate::tui::widgets::{Canvas, Styled};

/// How far the tour has got.
pub struct Tour {
    stage: usize,
}

/// One thing to try.
struct Stage {
    /// What it says. A command's name in braces stands for its key.
    text: &'static str,
    /// The command that ends it.
    command: &'static str,
    /// The place of the saved query that must be open then, if that matters.
    query: Option<usize>,
}

const STAGES: &[Stage] = &[
    Stage {
        text: "This program adds by recursion, and the query below asks for 4 + 3. Press {step-forward} to take \
               one step.",
        command: "step-forward",
        query: None,
    },
    Stage {
        text: "A rule matched the term and took it apart into bindings. Press {step-forward} a few times to watch \
               the stack grow, then {run-forward} to run to the end.",
        command: "run-forward",
        query: None,
    },
    Stage {
        text: "The result keeps the 4, so nothing was lost. Press {step-backward}: the step before is computed \
               from this one, with no history.",
        command: "step-backward",
        query: None,
    },
    Stage {
        text: "Running addition backwards subtracts. Press {next-query} to open the next saved query, which \
               starts from the result.",
        command: "next-query",
        query: None,
    },
    Stage {
        text: "Press {next-query} again for 2 − 5, which has no answer, then {run-forward} to see what happens.",
        command: "run-forward",
        query: Some(2),
    },
    Stage {
        text: "The run has stalled, and the pane says which patterns came nearest. Press {run-backward} to go \
               back, even from here.",
        command: "run-backward",
        query: None,
    },
    Stage {
        text: "Press {edit} and change a number in a saved query. Results follow as you type. {leave-editor} \
               leaves the editor.",
        command: "leave-editor",
        query: None,
    },
    Stage {
        text: "Press {break} to put a breakpoint on the cursor's line; {select-next} and {select-previous} move \
               the cursor. Runs stop there, in both directions.",
        command: "break",
        query: None,
    },
    Stage {
        text: "That is the heart of it. The digits show the other panels, and `:examples` has more programs. \
               Press {help} for every key.",
        command: "help",
        query: None,
    },
];

impl Tour {
    /// The rows that it takes from the panel.
    pub const HEIGHT: usize = 4;

    pub fn draw(&self, keymap: &Keymap, canvas: &mut Canvas, area: Rect) {
        let inner = canvas.pane(area, &format!("Tour {}/{}", self.stage + 1, STAGES.len()));
        let mut text = Styled::default();
        for (index, piece) in STAGES[self.stage].text.split(['{', '}']).enumerate() {
            let is_command = index % 2 == 1;
            text = if is_command { text.and(keymap.key(piece), canvas.theme.accent) } else { text.and_plain(piece) };
        }
        canvas.paragraphs(inner, &[text]);
        canvas.footnote(area, ":tour ends it");
    }
}

impl App {
    /// Starts the tour, or ends it.
    pub(super) fn toggle_tour(&mut self) {
        if self.tour.take().is_none() {
            self.start_tour();
        }
    }

    /// Opens the first example, with the tour's first stage under it, once unsaved text is dealt with.
    pub(super) fn start_tour(&mut self) {
        self.context.workspace.once_saved(Action::new(|app: &mut App, _| app.open_tour()));
    }

    fn open_tour(&mut self) -> CommandResult {
        self.open_example(&EXAMPLES[0])?;
        // Loading ends any tour, and brings back what was remembered.
        self.serve_requests();
        self.context.run.start_afresh();
        self.tour = Some(Tour { stage: 0 });
        Ok(())
    }

    /// Goes on to the next stage if a command is the one that this stage waits for.
    pub(super) fn advance_tour(&mut self, command: &str) {
        let Some(tour) = &mut self.tour else { return };
        let stage = &STAGES[tour.stage];
        if stage.command == command && (stage.query.is_none() || stage.query == self.context.run.saved_index()) {
            tour.stage += 1;
        }
        self.tour.take_if(|tour| tour.stage == STAGES.len());
    }
}
