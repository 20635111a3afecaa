//! The Walk panel: the views of random walks, and the frames of those that move.

mod commands;
#[cfg(test)]
mod tests;

use std::time::{Duration, Instant};

use ratatui::layout::Rect;

use super::explorer::{self, Explorer, Explores};
use super::{Info, Panel, SourcePlace, export, plot_commands};
use crate::figures::parameters::walk::SEED;
use crate::figures::views::ViewSubject;
use crate::tui::action::CommandResult;
use crate::tui::context::Context;
use crate::tui::shell::Timer;
use crate::tui::shell::command::{Hint, Scope};
use crate::tui::widgets::Canvas;

const SCOPE: Scope = Scope::Panel("Walk");

const INFO: Info = Info {
    name: "Walk",
    introduction: "Walk shows Brownian computers that must meet. Each coordinate is how far one still has to go, and τ \
                   is the mean time until all are there at once.",
    commands: commands::commands,
    scopes: &[SCOPE, explorer::SCOPE, export::SCOPE, plot_commands::SCOPE],
    source: SourcePlace::Absent,
    shows_query: false,
};

/// The time between frames.
const FRAME: Duration = Duration::from_millis(50);

/// How long a frame may keep the keys waiting.
const SLICE: Duration = Duration::from_millis(6);

pub struct WalkPanel {
    explorer: Explorer,
    /// Whether the walkers stand still.
    paused: bool,
    next_frame: Timer,
}

impl Default for WalkPanel {
    fn default() -> WalkPanel {
        WalkPanel { explorer: Explorer::new(ViewSubject::Walk), paused: false, next_frame: Timer::default() }
    }
}

/// Says whether any is left of a slice that begins now.
fn slice() -> impl Fn() -> bool {
    let began = Instant::now();
    move || began.elapsed() < SLICE
}

impl WalkPanel {
    /// Whether the present view has more to do.
    fn is_lively(&self) -> bool {
        self.explorer.findings.is_lively(&self.explorer.settings)
    }

    fn toggle_pause(&mut self, context: &Context) {
        self.paused = !self.paused;
        self.apply_parameters(context);
    }

    /// Pauses, and takes one step.
    fn step(&mut self) {
        self.paused = true;
        self.explorer.findings.step(&self.explorer.settings, &slice());
        self.explorer.redraw();
    }

    fn restart(&mut self, context: &Context) {
        self.explorer.findings.restart(&self.explorer.settings);
        self.apply_parameters(context);
    }

    fn restart_with_next_seed(&mut self, context: &mut Context) -> CommandResult {
        self.reseed(self.explorer.settings.seed() + 1, context)
    }
}

impl Explores for WalkPanel {
    fn explorer(&self) -> &Explorer {
        &self.explorer
    }

    fn explorer_mut(&mut self) -> &mut Explorer {
        &mut self.explorer
    }

    fn apply_parameters(&mut self, context: &Context) {
        self.explorer.update::<Self>(context);
        self.next_frame.start(FRAME);
    }
}

impl Panel for WalkPanel {
    fn info(&self) -> &'static Info {
        &INFO
    }

    fn hints(&self, _: &Context) -> &'static [Hint] {
        commands::HINTS
    }

    fn enter(&mut self, context: &mut Context) {
        self.apply_parameters(context);
    }

    fn next_wake(&self) -> Option<Instant> {
        self.next_frame.due()
    }

    /// Moves the walkers on by a frame.
    fn tick(&mut self, _: &mut Context) {
        self.next_frame = Timer::default();
        if !self.paused && self.is_lively() {
            self.explorer.findings.advance(&self.explorer.settings, &slice());
            self.explorer.redraw();
            self.next_frame.start(FRAME);
        }
    }

    fn interrupt(&mut self, is_shown: bool) -> bool {
        let was_walking = is_shown && self.is_lively() && !self.paused;
        self.paused |= was_walking;
        self.explorer.stop_solver() || was_walking
    }

    fn reseed(&mut self, seed: u64, context: &mut Context) -> CommandResult {
        self.set(context, &SEED, &seed.to_string())
    }

    fn draw(&self, _: &Context, canvas: &mut Canvas, area: Rect) {
        explorer::draw(self, canvas, area, if self.paused && self.is_lively() { "paused" } else { "" });
    }
}
