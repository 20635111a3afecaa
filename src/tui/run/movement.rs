//! Moving through the run, in slices of time between keys.

use std::ops::RangeInclusive;
use std::time::{Duration, Instant};

use super::OpenQuery;
use crate::alethe::inspect::outcome::Ending;
use crate::alethe::machine::{Limit, Stop};
use crate::base::Direction;
use crate::base::origin::{Holder, ValueOrigin};
use crate::base::wording::counted;
use crate::debug::Session;
use crate::debug::motion::STRIDE;
use crate::debug::seek::{Arrival, Goal, InLibrary};
use crate::debug::session::Movement;
use crate::physics::walk::BIAS;
use crate::tui::action::CommandResult;
use crate::tui::shell::Event;
use crate::tui::workspace::{Document, Workspace};

/// How long a run may keep the keys waiting.
const SLICE: Duration = Duration::from_millis(5);

/// The speeds of playing, in steps a second.
const SPEEDS: [u64; 10] = [1, 2, 4, 8, 15, 30, 100, 1000, 30_000, 1_000_000];

/// The most times a second that playing wakes.
const FRAMES_PER_SECOND: u64 = 30;

/// Most ticks of Brownian mode undo each other, so they come this many times faster than steps are played.
const TICKS_PER_STEP: u64 = 5;

/// The ticks of Brownian mode between looks at the clock.
const TICK_STRIDES: RangeInclusive<u64> = 64..=64;

/// The effort or the steps between looks at the clock. Steps vary in cost, so a stride grows only while there is time.
const STRIDES: RangeInclusive<u64> = 256..=STRIDE;

/// One of the speeds of playing.
#[derive(Clone, Copy)]
pub(super) struct Speed(usize);

impl Default for Speed {
    fn default() -> Speed {
        Speed(2)
    }
}

impl Speed {
    pub(super) fn steps_per_second(self) -> u64 {
        SPEEDS[self.0]
    }

    pub(super) fn ticks_per_second(self) -> u64 {
        self.steps_per_second() * TICKS_PER_STEP
    }
}

/// How much to do in this frame, at some rate a second. The next frame is then `due` when that has been made up for.
fn frame_share(rate: u64, due: &mut Instant, now: Instant) -> u64 {
    let share = rate.div_ceil(FRAMES_PER_SECOND);
    *due = (*due + Duration::from_secs_f64(share as f64 / rate as f64)).max(now);
    share
}

/// Does up to some amount of work, in strides, until it arrives or its time is up.
fn for_a_slice(
    mut amount: u64,
    strides: RangeInclusive<u64>,
    mut work: impl FnMut(u64) -> Option<Arrival>,
) -> Option<Arrival> {
    let began = Instant::now();
    let mut stride = *strides.start();
    while amount > 0 && began.elapsed() < SLICE {
        if let Some(arrival) = work(stride.min(amount)) {
            return Some(arrival);
        }
        amount = amount.saturating_sub(stride);
        stride = (stride * 2).min(*strides.end());
    }
    None
}

impl OpenQuery {
    pub fn is_moving(&self) -> bool {
        self.session.as_ref().is_some_and(|session| session.movement().is_some())
    }

    /// When the movement next needs time.
    pub fn next_wake(&self) -> Option<Instant> {
        match self.session.as_ref()?.movement()? {
            Movement::Playing(_) | Movement::Jittering => Some(self.due),
            Movement::Seeking(_) | Movement::Restoring(_) => Some(Instant::now()),
        }
    }

    /// Moves on, if it is time to.
    pub fn tick(&mut self, now: Instant) {
        if self.next_wake().is_some_and(|wake| wake <= now.max(Instant::now())) {
            self.keep_moving(now);
        }
    }

    /// Gives the movement that is under way a slice of time.
    pub(super) fn keep_moving(&mut self, now: Instant) {
        let Some(session) = self.session.as_mut().filter(|session| session.movement().is_some()) else { return };
        let is_restoring = session.is_restoring();
        let is_watched = !session.is_seeking();
        let before = session.machine().steps();
        let arrival = match session.movement() {
            Some(Movement::Playing(_)) => {
                let steps = frame_share(self.speed.steps_per_second(), &mut self.due, now);
                let mut arrival = for_a_slice(steps, STRIDES, |steps| session.advance(steps));
                if arrival.is_none() && self.passes_library {
                    let passed = for_a_slice(u64::MAX, STRIDES, |effort| session.pass_library(effort));
                    arrival = passed.filter(|arrival| *arrival != Arrival::Reached);
                }
                arrival
            }
            Some(Movement::Jittering) => {
                let ticks = frame_share(self.speed.ticks_per_second(), &mut self.due, now);
                for_a_slice(ticks, TICK_STRIDES, |ticks| session.advance(ticks))
            }
            _ => for_a_slice(u64::MAX, STRIDES, |effort| session.advance(effort)),
        };
        self.shell.emit(Event::Moved);
        if is_restoring {
            return;
        }
        self.displaced = None;
        if is_watched || arrival.is_some() {
            self.shell.emit(Event::Arrived);
        }
        let has_moved = session.machine().steps() != before;
        if let Some(arrival) = arrival {
            self.announce(arrival, has_moved);
        }
    }

    fn announce(&mut self, arrival: Arrival, has_moved: bool) {
        match arrival {
            Arrival::Breakpoint(index) => {
                self.shell.say(format!("breakpoint: {}", self.breakpoints.describe_nth(index)))
            }
            Arrival::Stopped(Stop::Start) if !has_moved => self.shell.say("this is the start of the run"),
            Arrival::Stopped(Stop::Halted) if !has_moved => {
                self.shell.say(self.shell.with_keys("this is the end of the run; {step-backward} steps back"));
            }
            Arrival::Stopped(stop @ (Stop::Halted | Stop::Stalled(_))) => self.reached_end(stop),
            Arrival::Stopped(Stop::Limit(limit)) => self.reached_limit(limit),
            Arrival::Reached | Arrival::Stopped(Stop::Start) => {}
            Arrival::Origin(ValueOrigin::Query) => self.shell.say("the value is part of the query itself"),
            Arrival::Origin(ValueOrigin::Built(path)) => {
                self.shell.say("this step built the value");
                if let Some(path) = path {
                    self.shell.emit(Event::OriginFound(path));
                }
            }
        }
    }

    /// Explains a limit that stops the run on its way back. One that stops it going forwards is part of the scene.
    fn reached_limit(&mut self, limit: Limit) {
        let Some(session) = &mut self.session else { return };
        if session.ending_here() != Ending::Stopped(Stop::Limit(limit)) {
            let limit = limit.describe(session.machine().memory_limit());
            self.shell.complain(format!("going back into this recursion reached {limit}"));
        }
    }

    /// Begins a movement, in place of any that is under way. A short one is over at once.
    fn begin(&mut self, goal: Goal, in_library: InLibrary) -> CommandResult {
        self.require_session()?.seek(goal, in_library);
        self.keep_moving(Instant::now());
        Ok(())
    }

    fn seek(&mut self, goal: Goal) -> CommandResult {
        self.begin(goal, InLibrary::Stop)
    }

    /// Begins a movement that goes on out of the library, if that is being passed over.
    fn stride(&mut self, goal: Goal) -> CommandResult {
        self.begin(goal, if self.passes_library { InLibrary::PassOver } else { InLibrary::Stop })
    }

    pub fn passes_library(&self) -> bool {
        self.passes_library
    }

    /// Lets stepping pass over the library, or enter it again.
    pub fn toggle_passing_library(&mut self) {
        self.passes_library ^= true;
        self.shell.emit(Event::Arrived);
        self.shell.say(if self.passes_library {
            "stepping passes over the library, and stops in your own rules"
        } else {
            "stepping enters the library"
        });
    }

    /// Takes or undoes one step.
    pub(super) fn step(&mut self, direction: Direction) -> CommandResult {
        if self.passes_library {
            return self.seek(Goal::OwnRule(direction));
        }
        let session = self.require_session()?;
        let from = if session.is_restoring() { session.destination() } else { session.machine().steps() };
        match from.checked_add_signed(direction.pick(1, -1)) {
            Some(step) => self.go_to_step(step),
            None => self.run_on(direction),
        }
    }

    /// Runs to an end, or to a breakpoint.
    pub(super) fn run_on(&mut self, direction: Direction) -> CommandResult {
        self.seek(Goal::End(direction))
    }

    pub fn step_over(&mut self, direction: Direction) -> CommandResult {
        self.stride(Goal::Over(direction))
    }

    pub fn step_out(&mut self, direction: Direction) -> CommandResult {
        self.stride(Goal::Out(direction))
    }

    /// Goes to a step, past any breakpoints.
    pub(super) fn go_to_step(&mut self, step: u64) -> CommandResult {
        self.seek(Goal::Step(step))
    }

    /// Goes to a step by its number or bookmark.
    pub fn go_to(&mut self, place: &str) -> CommandResult {
        let digits = place.replace([',', '_'], "");
        let is_number = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
        let step = match self.bookmarks().iter().find(|bookmark| bookmark.name == place) {
            _ if is_number => digits.parse().unwrap_or(u64::MAX),
            Some(bookmark) => bookmark.step,
            None if place == "end" => u64::MAX,
            None if place == "start" => 0,
            None => return Err(format!("`{place}` is not a step number, a bookmark or `end`")),
        };
        self.go_to_step(step)
    }

    /// Goes back to the step that built the value at a path.
    pub fn go_to_origin(&mut self, holder: Holder, path: &[usize]) -> CommandResult {
        let place = self.require_session()?.place_of(holder, path);
        self.seek(Goal::Origin(place))
    }

    /// Runs until the rule or sub-rule on the line of a document's cursor is used.
    pub fn run_to_cursor(&mut self, document: &Document, direction: Direction) -> CommandResult {
        let session = self.require_session()?;
        let line = document.cursor_in(session.program().sources());
        let Some(line) = line.filter(|&line| session.program().can_break_on(line)) else {
            let noun = session.program().language().definition_noun();
            let advice = self.shell.with_keys("{select-next} and {select-previous} move it");
            return Err(format!("there is no {noun} on the cursor's line; {advice}"));
        };
        self.seek(Goal::Line(direction, line))
    }

    /// Plays at the chosen speed, or pauses.
    pub fn play(&mut self, direction: Direction) -> CommandResult {
        self.require_session()?.toggle_playing(direction);
        self.due = Instant::now();
        Ok(())
    }

    /// Starts Brownian mode at a typed bias. With none, pauses it or goes on with it.
    pub fn jitter(&mut self, workspace: &Workspace, typed_bias: &str) -> CommandResult {
        let typed_bias = if typed_bias.is_empty() { None } else { Some(BIAS.parse(typed_bias)?) };
        self.require_session()?.toggle_jittering(typed_bias, workspace.run_options().seed);
        self.due = Instant::now();
        Ok(())
    }

    /// Chooses a speed some notches up, or if negative down.
    pub fn change_speed(&mut self, notches: isize) {
        self.speed = Speed(self.speed.0.saturating_add_signed(notches).min(SPEEDS.len() - 1));
        self.shell.say(format!("plays {} a second", counted(self.speed.steps_per_second(), "step")));
    }

    /// Stops playing or jittering.
    pub(super) fn pause(&mut self) {
        if let Some(session) = self.session.as_mut().filter(|session| !session.is_seeking()) {
            session.stop();
        }
    }

    /// Stops the movement that is under way, and says whether there was one.
    pub fn stop_moving(&mut self) -> bool {
        let was_moving = self.session.as_mut().is_some_and(Session::stop);
        if was_moving {
            self.shell.emit(Event::Arrived);
        }
        was_moving
    }
}
