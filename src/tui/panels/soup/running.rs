//! Running the soup both ways, in slices of time between keys.

use std::time::{Duration, Instant};

use super::SoupPanel;
use crate::program::Direction;
use crate::soup::Soup;
use crate::tui::action::CommandResult;
use crate::tui::context::Context;
use crate::tui::shell::Timer;

/// The events a second at each speed but the last, which is as fast as it can go.
const SPEEDS: [u64; 6] = [2, 20, 200, 2000, 20_000, 200_000];

/// The most times a second that a soup at a set speed moves on.
const FRAMES_PER_SECOND: u64 = 20;

/// How long events may keep the keys waiting.
const SLICE: Duration = Duration::from_millis(8);

/// One of the speeds.
#[derive(Clone, Copy)]
pub(super) struct Speed(usize);

impl Default for Speed {
    fn default() -> Speed {
        Speed(2)
    }
}

impl Speed {
    /// The events a second, unless it is as many as can be.
    pub(super) fn rate(self) -> Option<u64> {
        SPEEDS.get(self.0).copied()
    }
}

impl SoupPanel {
    fn events(&self) -> u64 {
        self.soup.as_ref().map_or(0, |soup| soup.events)
    }

    /// How many events it is short of where it was before a reload, if it is the same soup.
    fn events_to_catch_up(&self) -> Option<u64> {
        let resume = self.resume.as_ref().filter(|resume| self.soup.is_ok() && resume.text == self.text())?;
        Some(resume.events.saturating_sub(self.events())).filter(|&short| short > 0 && self.halt.is_none())
    }

    pub(super) fn wake_if_moving(&mut self) {
        if self.soup.is_ok() && (self.running.is_some() || self.events_to_catch_up().is_some()) {
            self.next_frame.start(Duration::ZERO);
        }
    }

    /// Lets a frame's events happen.
    pub(super) fn animate(&mut self) {
        self.next_frame = Timer::default();
        if let Some(events) = self.events_to_catch_up() {
            return self.advance(Direction::Forward, events);
        }
        let Some(direction) = self.running else { return };
        self.resume = None;
        let Some(rate) = self.speed.rate() else { return self.advance(direction, u64::MAX) };
        self.advance(direction, rate.div_ceil(FRAMES_PER_SECOND));
        self.next_frame.start(Duration::from_millis(1000 / rate.min(FRAMES_PER_SECOND)));
    }

    /// Takes up to some events in a direction, within a slice of time.
    fn advance(&mut self, direction: Direction, events: u64) {
        let Ok(soup) = &mut self.soup else { return };
        let began = Instant::now();
        self.halt = None;
        for _ in (0..events).take_while(|_| began.elapsed() < SLICE) {
            let has_moved = match direction {
                Direction::Forward => {
                    self.halt = soup.step(f64::INFINITY).err();
                    self.halt.is_none()
                }
                Direction::Backward => soup.step_back(),
            };
            if !has_moved {
                self.running = None;
                break;
            }
        }
        self.relist();
    }

    /// Pauses, and says whether it was moving.
    pub(super) fn stop(&mut self) -> bool {
        let was_moving = self.running.is_some() || self.events_to_catch_up().is_some();
        self.running = None;
        self.resume = None;
        was_moving
    }

    /// Lets one event happen, or undoes one.
    pub(super) fn step(&mut self, context: &Context, direction: Direction) -> CommandResult {
        self.take_over()?;
        let before = self.events();
        self.running = None;
        self.advance(direction, 1);
        if direction == Direction::Backward && before == 0 {
            context.shell.say("this is the start");
        } else if direction == Direction::Backward && self.events() == before {
            let remembered = self.soup.as_ref().map_or(0, Soup::events_remembered);
            context.shell.say(format!("only the last {remembered} events are remembered"));
        }
        Ok(())
    }

    /// Runs in a direction, or pauses.
    pub(super) fn toggle_running(&mut self, direction: Direction) -> CommandResult {
        self.take_over()?;
        self.running = if self.running == Some(direction) { None } else { Some(direction) };
        self.relist();
        Ok(())
    }

    /// Chooses a speed some notches up, or if negative down.
    pub(super) fn change_speed(&mut self, notches: isize) {
        self.speed = Speed(self.speed.0.saturating_add_signed(notches).min(SPEEDS.len()));
    }
}
