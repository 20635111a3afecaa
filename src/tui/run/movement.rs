//! Moving through the run, in slices of time between keys.

use std::time::{Duration, Instant};

use super::{Run, Stepper};
use crate::alethe::inspect::origin::{Found, Holder};
use crate::alethe::inspect::reversible::Reversible;
use crate::alethe::machine::{Limit, Stop};
use crate::base::Direction;
use crate::base::wording::counted;
use crate::debug::brownian::Brownian;
use crate::debug::language::{AnyMachine, AnyTrap};
use crate::debug::seek::{self, Arrival};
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
const TICK_BATCH: u64 = 64;

/// The bias of Brownian mode until the user sets one.
const USUAL_BIAS: f64 = 0.2;

/// A movement to a goal, in either language.
pub(super) type Seek = seek::Seek<AnyMachine>;

/// A movement that takes time.
pub(super) enum Movement {
    /// As fast as it can.
    Seeking(Seek),
    /// The same, though only back to where it was before a reload.
    Restoring(Seek),
    /// At the chosen speed.
    Playing { direction: Direction, due: Instant },
    /// At random, with a bias.
    Jittering { due: Instant },
}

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

impl Movement {
    pub(super) fn seek(&self) -> Option<&Seek> {
        match self {
            Movement::Seeking(seek) | Movement::Restoring(seek) => Some(seek),
            Movement::Playing { .. } | Movement::Jittering { .. } => None,
        }
    }
}

/// How much to do in this frame, at some rate a second. The next frame is then `due` when that has been made up for.
fn frame_share(rate: u64, due: &mut Instant, now: Instant) -> u64 {
    let share = rate.div_ceil(FRAMES_PER_SECOND);
    *due = (*due + Duration::from_secs_f64(share as f64 / rate as f64)).max(now);
    share
}

/// Does up to some amount of work, in strides, until it arrives or its time is up.
fn for_a_slice(mut amount: u64, mut work: impl FnMut(u64) -> Option<Arrival>) -> Option<Arrival> {
    let began = Instant::now();
    // Steps vary in cost, so the stride grows only while there is time left.
    let mut stride = 256;
    while amount > 0 && began.elapsed() < SLICE {
        if let Some(arrival) = work(stride.min(amount)) {
            return Some(arrival);
        }
        amount = amount.saturating_sub(stride);
        stride = (stride * 2).min(1 << 15);
    }
    None
}

fn jitter_for_a_slice(walk: &mut Brownian, machine: &mut AnyMachine, mut ticks: u64) -> Option<Arrival> {
    let began = Instant::now();
    while ticks > 0 && began.elapsed() < SLICE {
        if let Err(stop) = walk.advance(machine, ticks.min(TICK_BATCH)) {
            walk.path.push((walk.ticks, machine.steps()));
            return Some(Arrival::Stopped(stop));
        }
        ticks = ticks.saturating_sub(TICK_BATCH);
    }
    None
}

impl Stepper {
    /// Moves on for a slice of time, and says how the movement ended if it did.
    fn advance(&mut self, traps: &[AnyTrap], speed: Speed, passes_library: bool, now: Instant) -> Option<Arrival> {
        self.selected_frame = None;
        let machine = &mut self.machine;
        let arrival = match self.movement.as_mut()? {
            Movement::Seeking(seek) | Movement::Restoring(seek) => {
                for_a_slice(u64::MAX, |effort| seek.advance(machine, traps, effort))
            }
            Movement::Playing { direction, due } => {
                let steps = frame_share(speed.steps_per_second(), due, now);
                let arrival = for_a_slice(steps, |steps| seek::play(machine, *direction, traps, steps));
                if arrival.is_none() && passes_library && machine.is_in_library() {
                    let mut seek = Seek::to_own_rule(*direction);
                    let passed = for_a_slice(u64::MAX, |effort| seek.advance(machine, traps, effort));
                    passed.filter(|arrival| *arrival != Arrival::Reached)
                } else {
                    arrival
                }
            }
            Movement::Jittering { due } => {
                jitter_for_a_slice(self.brownian.as_mut()?, machine, frame_share(speed.ticks_per_second(), due, now))
            }
        }?;
        self.movement = None;
        Some(arrival)
    }

    fn is_restoring(&self) -> bool {
        matches!(self.movement, Some(Movement::Restoring(_)))
    }
}

impl Run {
    /// Whether a movement is under way.
    pub fn is_moving(&self) -> bool {
        self.stepper.as_ref().is_some_and(|stepper| stepper.movement.is_some())
    }

    /// When the movement next needs time.
    pub fn next_wake(&self) -> Option<Instant> {
        match self.stepper.as_ref()?.movement.as_ref()? {
            Movement::Playing { due, .. } | Movement::Jittering { due } => Some(*due),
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
        let Some(stepper) = self.stepper.as_mut().filter(|stepper| stepper.movement.is_some()) else { return };
        let is_restoring = stepper.is_restoring();
        let is_watched = !stepper.is_seeking();
        let before = stepper.machine.steps();
        let arrival = stepper.advance(self.breakpoints.traps(), self.speed, self.passes_library, now);
        self.shell.emit(Event::Moved);
        if is_restoring {
            return;
        }
        stepper.restoring = None;
        self.displaced = None;
        if is_watched || arrival.is_some() {
            self.shell.emit(Event::Arrived);
        }
        let has_moved = stepper.machine.steps() != before;
        if let Some(arrival) = arrival {
            self.announce(arrival, has_moved);
        }
    }

    fn announce(&mut self, arrival: Arrival, has_moved: bool) {
        match arrival {
            Arrival::Breakpoint(trap) => {
                self.shell.say(format!("breakpoint: {}", self.breakpoints.describe_trap(trap)))
            }
            Arrival::Stopped(Stop::Start) if !has_moved => self.shell.say("this is the start of the run"),
            Arrival::Stopped(Stop::Halted) if !has_moved => {
                self.shell.say(self.shell.with_keys("this is the end of the run; {step-backward} steps back"));
            }
            Arrival::Stopped(stop @ (Stop::Halted | Stop::Stalled(_))) => self.reached_end(stop),
            Arrival::Stopped(Stop::Limit(limit)) => self.reached_limit(limit),
            Arrival::Reached | Arrival::Stopped(Stop::Start) => {}
            Arrival::Origin(Found::Query) => self.shell.say("the value is part of the query itself"),
            Arrival::Origin(Found::Built(path)) => {
                self.shell.say("this step built the value");
                if let Some(path) = path {
                    self.shell.emit(Event::OriginFound(path));
                }
            }
        }
    }

    /// Explains a limit that stops the run on its way back. One that stops it going forwards is part of the scene.
    fn reached_limit(&mut self, limit: Limit) {
        let Some(Stepper { machine, .. }) = &mut self.stepper else { return };
        if machine.obstacle() != Some(Stop::Limit(limit)) {
            let limit = limit.describe(machine.memory_limit());
            self.shell.complain(format!("going back into this recursion reached {limit}"));
        }
    }

    /// Begins a movement, in place of any that is under way. A short one is over at once.
    fn seek(&mut self, seek: impl FnOnce(&AnyMachine) -> Seek) -> CommandResult {
        let stepper = self.require_stepper()?;
        stepper.movement = Some(Movement::Seeking(seek(&stepper.machine)));
        self.keep_moving(Instant::now());
        Ok(())
    }

    /// Begins a movement that goes on out of the library, if that is being passed over.
    fn stride(&mut self, seek: impl FnOnce(&AnyMachine) -> Seek) -> CommandResult {
        if self.passes_library { self.seek(|machine| seek(machine).passing_library()) } else { self.seek(seek) }
    }

    /// Whether stepping passes over the library.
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
            return self.seek(|_| Seek::to_own_rule(direction));
        }
        let stepper = self.require_stepper()?;
        let from = if stepper.is_restoring() { stepper.destination() } else { stepper.machine.steps() };
        match from.checked_add_signed(direction.pick(1, -1)) {
            Some(step) => self.go_to_step(step),
            None => self.run_on(direction),
        }
    }

    /// Runs to an end, or to a breakpoint.
    pub(super) fn run_on(&mut self, direction: Direction) -> CommandResult {
        self.seek(|_| Seek::until(direction, Vec::new()))
    }

    /// Steps over a sub-term.
    pub fn step_over(&mut self, direction: Direction) -> CommandResult {
        self.stride(|machine| Seek::over(machine, direction))
    }

    /// Runs out of the present sub-term.
    pub fn step_out(&mut self, direction: Direction) -> CommandResult {
        self.stride(|machine| Seek::out(machine, direction))
    }

    /// Goes to a step, past any breakpoints.
    pub(super) fn go_to_step(&mut self, step: u64) -> CommandResult {
        self.seek(|machine| Seek::to_step(machine, step))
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
        let frame = self.require_stepper()?.frame();
        self.seek(|machine| Seek::to_origin(machine.tracker(holder, frame, path)))
    }

    /// Runs until the rule or sub-rule on the line of a document's cursor is used.
    pub fn run_to_cursor(&mut self, document: &Document, direction: Direction) -> CommandResult {
        let stepper = self.require_stepper()?;
        let line = document.cursor_in(stepper.program().sources());
        let traps = line.map(|line| stepper.traps_on_line(line)).unwrap_or_default();
        if traps.is_empty() {
            let noun = stepper.program().language().definition_noun();
            let advice = self.shell.with_keys("{select-next} and {select-previous} move it");
            return Err(format!("there is no {noun} on the cursor's line; {advice}"));
        }
        self.seek(|_| Seek::until(direction, traps))
    }

    /// Plays at the chosen speed, or pauses.
    pub fn play(&mut self, direction: Direction) -> CommandResult {
        let stepper = self.require_stepper()?;
        stepper.movement = match stepper.movement {
            Some(Movement::Playing { direction: playing, .. }) if playing == direction => None,
            _ => Some(Movement::Playing { direction, due: Instant::now() }),
        };
        Ok(())
    }

    /// Starts Brownian mode at a typed bias. With none, pauses it or goes on with it.
    pub fn jitter(&mut self, workspace: &Workspace, typed_bias: &str) -> CommandResult {
        let typed_bias = if typed_bias.is_empty() { None } else { Some(BIAS.parse(typed_bias)?) };
        let stepper = self.require_stepper()?;
        if typed_bias.is_none() && matches!(stepper.movement, Some(Movement::Jittering { .. })) {
            stepper.movement = None;
            return Ok(());
        }
        let old = stepper.brownian.as_ref();
        let bias = typed_bias.or(old.map(|walk| walk.bias)).unwrap_or(USUAL_BIAS);
        let can_go_on = old.is_some_and(|walk| walk.bias == bias && walk.reached == stepper.machine.steps());
        if !can_go_on {
            let seed = workspace.run_options().seed.wrapping_add(old.map_or(0, |walk| walk.ticks));
            stepper.brownian = Some(Brownian::new(&stepper.machine, bias, seed));
        }
        stepper.movement = Some(Movement::Jittering { due: Instant::now() });
        Ok(())
    }

    /// Chooses a speed some notches up, or if negative down.
    pub fn change_speed(&mut self, notches: isize) {
        self.speed = Speed(self.speed.0.saturating_add_signed(notches).min(SPEEDS.len() - 1));
        self.shell.say(format!("plays {} a second", counted(self.speed.steps_per_second(), "step")));
    }

    /// Stops playing or jittering.
    pub(super) fn pause(&mut self) {
        if let Some(stepper) = self.stepper.as_mut().filter(|stepper| !stepper.is_seeking()) {
            stepper.movement = None;
        }
    }

    /// Stops the movement that is under way, and says whether there was one.
    pub fn stop_moving(&mut self) -> bool {
        let movement = self.stepper.as_mut().and_then(|stepper| stepper.movement.take());
        if movement.is_some() {
            self.shell.emit(Event::Arrived);
        }
        movement.is_some()
    }
}
