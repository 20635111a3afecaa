//! Running the soup both ways, in slices of time between keys.

use std::time::{Duration, Instant};

use super::{CHANCE_STALLS, SoupPanel};
use crate::base::Direction;
use crate::soup::simulate::Soup;
use crate::soup::simulate::experiment::Experiment;
use crate::soup::simulate::settling::SettlingTime;
use crate::tui::action::CommandResult;
use crate::tui::context::Context;
use crate::tui::shell::{Job, Reporter, Timer};

/// The events a second at each speed but the last, which is as fast as it can go.
const SPEEDS: [u64; 9] = [2, 5, 20, 60, 200, 600, 2000, 20_000, 200_000];

/// The speed of a soup that has no observables.
const USUAL_SPEED: u64 = 200;

/// The greatest speed that is chosen for the user. Beyond it, nothing that comes and goes can be seen.
const WATCHABLE_SPEED: u64 = 600;

/// The most seconds that a soup should take to settle.
const SETTLING_SECONDS: u64 = 8;

/// How long a soup may be run ahead to find its settling time.
const STORY_PATIENCE: Duration = Duration::from_secs(1);

/// The most times a second that a soup at a set speed moves on.
const FRAMES_PER_SECOND: u64 = 20;

/// How long events may keep the keys waiting.
const SLICE: Duration = Duration::from_millis(8);

/// How fast the soup runs.
pub(super) struct Pace {
    /// The place among the speeds.
    notch: usize,
    /// Whether the user has chosen that.
    is_chosen: bool,
    /// Looks for the speed that suits the soup.
    suiting: Job,
}

impl Default for Pace {
    fn default() -> Pace {
        Pace { notch: notch_for(USUAL_SPEED), is_chosen: false, suiting: Job::default() }
    }
}

impl Pace {
    /// The events a second, unless it is as many as can be.
    pub(super) fn rate(&self) -> Option<u64> {
        SPEEDS.get(self.notch).copied()
    }
}

/// The place of the slowest speed that has some events a second.
fn notch_for(rate: u64) -> usize {
    SPEEDS.partition_point(|&speed| speed < rate)
}

/// Runs a soup ahead for a job.
pub(super) fn settling_time(experiment: &Experiment, reporter: &Reporter<SoupPanel>) -> Option<SettlingTime> {
    let deadline = Instant::now() + STORY_PATIENCE;
    let mut soup = experiment.soup(0).ok()?;
    soup.chance_stall_limit = CHANCE_STALLS;
    Some(SettlingTime::of(soup, &|| reporter.is_wanted() && Instant::now() < deadline))
}

impl SoupPanel {
    /// Finds a speed at which a new soup's observables can be watched, unless the user has chosen one.
    pub(super) fn suit_pace(&mut self, context: &Context) {
        if self.pace.is_chosen {
            return;
        }
        self.pace = Pace::default();
        let Some(experiment) = self.experiment().filter(|experiment| !experiment.observables.is_empty()) else {
            return;
        };
        self.pace.suiting = context.shell.start("the look ahead", move |reporter| {
            let Some(settling) = settling_time(&experiment, reporter) else { return };
            let rate = settling.events.div_ceil(SETTLING_SECONDS).min(WATCHABLE_SPEED);
            reporter.conclude(move |panel: &mut SoupPanel, _| panel.pace.notch = notch_for(rate));
        });
    }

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
        let Some(rate) = self.pace.rate() else { return self.advance(direction, u64::MAX) };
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
                    self.lists.follow(|id| soup.heir(id));
                    self.halt.is_none()
                }
                Direction::Backward => {
                    self.lists.follow(|id| soup.ancestor(id));
                    soup.step_back()
                }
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
        self.ensemble = None;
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
        self.ensemble = None;
        self.running = if self.running == Some(direction) { None } else { Some(direction) };
        self.relist();
        Ok(())
    }

    /// Chooses a speed some notches up, or if negative down.
    pub(super) fn change_speed(&mut self, notches: isize) {
        let notch = self.pace.notch.saturating_add_signed(notches).min(SPEEDS.len());
        self.pace = Pace { notch, is_chosen: true, suiting: Job::default() };
    }
}
