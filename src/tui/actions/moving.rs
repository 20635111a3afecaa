//! Moving through the run.

use std::time::Instant;

use super::traps_on_row;
use crate::debug::brownian::Brownian;
use crate::debug::origin::Found;
use crate::debug::seek::{Arrival, Seek};
use crate::debug::step::Step;
use crate::machine::{Machine, Stop};
use crate::program::{Direction, PRELUDE};
use crate::syntax::Span;
use crate::tui::jobs::Job;
use crate::tui::overlay::picker::{Item, Picker};
use crate::tui::panes::Panel;
use crate::tui::stepper::{Motion, SPEEDS, Stepper};
use crate::tui::storage::memory::Bookmark;
use crate::tui::workbench::{Outcome, Timer, Workbench};

/// The bias of Brownian mode until the user sets one.
const USUAL_BIAS: f64 = 0.2;

impl Stepper {
    /// The side or half in play: the one that the selected frame waits at, or that the latest step used.
    ///
    /// `Dup` has no source worth leaving the program for, so it counts as the half that spawned it.
    pub fn in_play(&self) -> Option<Span> {
        if let Some(frame) = self.selected.frame.filter(|&depth| depth < self.machine.depth()) {
            return self.machine.frame(frame)?.span();
        }
        let scene = self.scene.as_ref()?;
        let span = scene.latest.as_ref().or(scene.next.as_ref().ok())?.span?;
        let caller = || self.machine.frame(self.machine.depth().checked_sub(1)?)?.span();
        if span.file == PRELUDE { caller() } else { Some(span) }
    }

    /// The side or half that the next step uses, or that a stalled collect fails to fit.
    pub fn up_next(&self) -> Option<Span> {
        match &self.scene.as_ref()?.next {
            Ok(Step { span, .. }) => *span,
            Err(Stop::Stalled(crate::machine::Stall::Collect)) => self.machine.innermost()?.span(),
            Err(_) => None,
        }
    }
}

impl Workbench {
    /// Takes or undoes one step.
    pub fn step(&mut self, direction: Direction) -> Outcome {
        let stepper = self.stepper()?;
        let from = if matches!(stepper.motion, Some(Motion::Seeking { quietly: true, .. })) {
            stepper.destination()
        } else {
            stepper.machine.steps()
        };
        match from.checked_add_signed(direction.pick(1, -1)) {
            Some(step) => self.seek(|machine| Seek::to_step(machine, step)),
            None => self.seek(|_| Seek::until(Direction::Backward, Vec::new())),
        }
    }

    /// Begins a movement, in place of any that is under way. A short one is over at once.
    pub fn seek(&mut self, seek: impl FnOnce(&Machine) -> Seek) -> Outcome {
        let stepper = self.stepper()?;
        stepper.motion = Some(Motion::Seeking { seek: seek(&stepper.machine), quietly: false });
        self.keep_moving(Instant::now());
        Ok(())
    }

    /// Gives the movement that is under way a slice of time.
    pub fn keep_moving(&mut self, now: Instant) {
        let (numbers, traps): (Vec<usize>, Vec<_>) = self.traps().into_iter().unzip();
        let Some(stepper) = self.stepper.as_mut().filter(|stepper| stepper.motion.is_some()) else { return };
        let quietly = matches!(stepper.motion, Some(Motion::Seeking { quietly: true, .. }));
        let playing = !matches!(stepper.motion, Some(Motion::Seeking { .. }));
        let (before, arrival) = (stepper.machine.steps(), stepper.advance(&traps, SPEEDS[self.viewing.speed], now));
        let moved = stepper.machine.steps() != before;
        if !quietly {
            stepper.restoring = None;
            self.displaced = None;
        }
        self.needs_drawing = true;
        if quietly || !(playing || arrival.is_some()) {
            return;
        }
        self.follow();
        self.later(Timer::Remember, 400);
        match arrival {
            None | Some(Arrival::Reached) => {}
            Some(Arrival::Breakpoint(index)) => {
                self.say(format!("breakpoint: {}", self.describe_breakpoint(numbers[index])))
            }
            Some(Arrival::Stopped(Stop::Start)) if !moved => self.say("this is the start of the run"),
            Some(Arrival::Stopped(Stop::Halted)) if !moved => {
                self.say(self.keymap.fill("this is the end of the run; {step-backward} steps back"))
            }
            Some(Arrival::Stopped(stop)) => self.reached_end(stop),
            Some(Arrival::Origin(Found::Query)) => self.say("the value is part of the query itself"),
            Some(Arrival::Origin(Found::Built(path))) => {
                self.say("this step built the value");
                self.stepper.iter_mut().for_each(|stepper| stepper.selected.found.clone_from(&path));
            }
        }
    }

    /// Shows the source that is in play, unless the user is typing.
    pub fn follow(&mut self) {
        let Some(stepper) = self.stepper.as_mut().filter(|_| !self.editing) else { return };
        stepper.look();
        if let Some(span) = stepper.in_play() {
            let program = stepper.machine.code().program.clone();
            // Before its first step a query has not left the user's own file.
            if stepper.machine.steps() == 0 && !program.roots.contains(&span.file) {
                self.shown = 0;
            } else {
                self.attempt(|workbench| workbench.show_line_of(&program, span));
            }
        }
    }

    /// Goes to a step by its number or bookmark.
    pub fn go_to(&mut self, place: &str) -> Outcome {
        let digits = place.replace([',', '_'], "");
        let step = match self.bookmarks().into_iter().find(|bookmark| bookmark.name == place) {
            _ if !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit()) => {
                digits.parse().unwrap_or(u64::MAX)
            }
            Some(bookmark) => bookmark.step,
            None if place == "end" => u64::MAX,
            None if place == "start" => 0,
            None => return Err(format!("`{place}` is not a step number, a bookmark or `end`")),
        };
        self.go_to_step(step)
    }

    /// Goes to a step, past any breakpoints.
    pub fn go_to_step(&mut self, step: u64) -> Outcome {
        self.seek(|machine| Seek::to_step(machine, step))
    }

    /// Runs until the rule or sub-rule on the cursor's line is used.
    pub fn run_to_cursor(&mut self, direction: Direction) -> Outcome {
        let program = self.stepper()?.machine.code().program.clone();
        let traps = self.cursor_in(&program).map(|(file, row)| traps_on_row(&program, file, row)).unwrap_or_default();
        if traps.is_empty() {
            return Err(self
                .keymap
                .fill("there is no rule on the cursor's line; {select-next} and {select-previous} move it"));
        }
        self.seek(|_| Seek::until(direction, traps))
    }

    /// Plays at the chosen speed, or pauses.
    pub fn play(&mut self, direction: Direction) -> Outcome {
        let stepper = self.stepper()?;
        let pauses = matches!(stepper.motion, Some(Motion::Playing { direction: playing, .. }) if playing == direction);
        stepper.motion = (!pauses).then(|| Motion::Playing { direction, due: Instant::now() });
        Ok(())
    }

    /// Starts Brownian mode at a typed bias. With none, pauses it or goes on with it.
    pub fn jitter(&mut self, bias: &str) -> Outcome {
        let (seed, bias) = (
            self.seed,
            Some(bias)
                .filter(|text| !text.is_empty())
                .map(|text| crate::physics::walk::BIAS.parse(text))
                .transpose()?,
        );
        let stepper = self.stepper()?;
        if bias.is_none() && stepper.motion.take_if(|motion| matches!(motion, Motion::Jittering(_))).is_some() {
            return Ok(());
        }
        let old = stepper.brownian.take();
        let (bias, ticks) = (
            bias.or(old.as_ref().map(|walk| walk.bias)).unwrap_or(USUAL_BIAS),
            old.as_ref().map_or(0, |walk| walk.ticks),
        );
        let paused = old.filter(|walk| walk.bias == bias && walk.reached == stepper.machine.steps());
        stepper.brownian =
            Some(paused.unwrap_or_else(|| Brownian::new(&stepper.machine, bias, seed.wrapping_add(ticks))));
        stepper.motion = Some(Motion::Jittering(Instant::now()));
        Ok(())
    }

    /// Takes a typed seed, and runs what is in view again with it.
    pub fn reseed(&mut self, text: &str) -> Outcome {
        let seed = text.parse().map_err(|_| format!("`{text}` is not a seed, which is a whole number"))?;
        match self.panel {
            Panel::Soup => self.restart_soup(|soup| soup.seed = seed),
            Panel::Walk => self.change_dials(|dials| dials.named("seed")?.set(text)),
            _ => {
                self.seed = seed;
                self.check();
                Ok(())
            }
        }
    }

    /// Chooses the next speed up or down.
    pub fn change_speed(&mut self, by: isize) -> Outcome {
        self.viewing.speed = self.viewing.speed.saturating_add_signed(by).min(SPEEDS.len() - 1);
        self.say(format!("plays {} a second", crate::syntax::diagnostic::counted(SPEEDS[self.viewing.speed], "step")));
        Ok(())
    }

    /// Stops the movement that is under way, and says whether there was one.
    pub fn stop_moving(&mut self) -> bool {
        let stopped = self.stepper.as_mut().is_some_and(|stepper| stepper.motion.take().is_some());
        if stopped {
            self.follow();
        }
        stopped
    }

    /// Stops whatever is running.
    pub fn interrupt(&mut self) -> Outcome {
        if self.editing && !self.is_moving() && self.document().buffer.selection().is_some() {
            return self.copy_text();
        }
        let cancelled = self.jobs.cancel_all(|job| job != Job::Check);
        let stopped = self.stop_moving() | self.panels.stop(self.panel) || cancelled;
        self.say(if stopped { "interrupted".into() } else { self.keymap.fill("nothing is running; {quit} quits") });
        Ok(())
    }

    /// The bookmarks of the open query, in order of step.
    pub fn bookmarks(&self) -> Vec<Bookmark> {
        let query = self.stepper.as_ref().map(|stepper| &stepper.machine.query().text);
        let mut bookmarks: Vec<_> =
            self.memory.bookmarks.iter().filter(|bookmark| Some(&bookmark.query) == query).cloned().collect();
        bookmarks.sort_by_key(|bookmark| bookmark.step);
        bookmarks
    }

    /// Bookmarks the present step. With no name, takes away a bookmark that is there.
    pub fn bookmark(&mut self, name: &str) -> Outcome {
        let machine = &self.stepper()?.machine;
        let (query, step, others) = (machine.query().text.clone(), machine.steps(), self.bookmarks());
        self.memory
            .bookmarks
            .retain(|bookmark| bookmark.query != query || (bookmark.step != step && bookmark.name != name));
        if let Some(removed) = others.iter().find(|bookmark| name.is_empty() && bookmark.step == step) {
            self.say(format!("removed the bookmark {}", removed.name));
            return Ok(());
        }
        let letters = ('a'..='z').map(String::from).chain((1..).map(|number| format!("m{number}")));
        let name = [name.to_owned()]
            .into_iter()
            .chain(letters)
            .find(|name| !name.is_empty() && !self.bookmarks().iter().any(|other| other.name == *name));
        let name = name.unwrap_or_default();
        self.say(format!("bookmarked as {name}; `:goto {name}` comes back"));
        self.memory.bookmarks.push(Bookmark { name, query, step });
        Ok(())
    }

    /// Goes to the nearest bookmark in a direction.
    pub fn go_to_bookmark(&mut self, direction: Direction) -> Outcome {
        let here = self.stepper()?.machine.steps();
        let steps = self.bookmarks().into_iter().map(|bookmark| bookmark.step);
        let nearest =
            steps.filter(|&step| direction.pick(step > here, step < here)).min_by_key(|step| step.abs_diff(here));
        self.go_to_step(nearest.ok_or_else(|| self.keymap.fill("there is no bookmark that way; {bookmark} makes one"))?)
    }

    /// Lists the bookmarks.
    pub fn list_bookmarks(&mut self) -> Outcome {
        let item = |Bookmark { name, step, .. }| {
            Item::new(name, format!("at {step}"), move |workbench| workbench.go_to_step(step))
        };
        match self.bookmarks().into_iter().map(item).collect::<Vec<_>>() {
            items if items.is_empty() => Err(self.keymap.fill("this query has no bookmarks; {bookmark} makes one")),
            items => self.open(Picker::new("Bookmarks", "go", items)),
        }
    }
}
