//! A query in one program: its machine, and what is known of its run.

use std::collections::BTreeMap;
use std::ops::Range;

use super::movement::{Movement, Seek};
use crate::alethe::inspect::backtrace::{self, Backtrace, Call, Effort};
use crate::alethe::inspect::explain::Explanation;
use crate::alethe::inspect::origin::Holder;
use crate::alethe::inspect::outcome::{Ending, Status};
use crate::alethe::inspect::scene;
use crate::alethe::machine::{Stall, Stop};
use crate::base::Span;
use crate::debug::brownian::Brownian;
use crate::debug::language::{AnyMachine, AnyProgram, AnyStep, AnyTerm, RuleCount};
use crate::debug::timeline::Timeline;

/// How many steps back the values of calls are looked for, between two keys.
pub(super) const REACH: u64 = 10_000;

/// The characters that a term may take in the explanation of a stall.
const EXPLANATION_ROOM: usize = 56;

/// The characters that a value may take in a call of its backtrace.
pub(super) const BACKTRACE_ROOM: usize = 32;

/// A query that is being stepped.
pub struct Stepper {
    program: AnyProgram,
    pub(super) machine: AnyMachine,
    /// The query, for jobs to restart with a memory limit of their own.
    pub(super) start: AnyMachine,
    pub(super) movement: Option<Movement>,
    /// The step that it was opened at, until the user moves. The run may be too short to reach it for the moment.
    pub(super) restoring: Option<u64>,
    /// The depth over as much of the run as has been surveyed.
    pub(super) timeline: Timeline,
    pub(super) result: Option<RunResult>,
    pub(super) profile: Option<Vec<RuleCount>>,
    /// The latest walk of Brownian mode, while its plot is shown.
    pub(super) brownian: Option<Brownian>,
    /// A frame under the top one, by depth. Any movement clears it.
    pub(super) selected_frame: Option<usize>,
    scene: Option<Scene>,
}

/// How a run ends.
pub(super) struct RunResult {
    pub status: Status,
    /// In a few words.
    pub summary: String,
    /// That of a stall, with values from further back than a [`Scene`] looks.
    pub backtrace: Option<Backtrace>,
    /// The step at which it ends, or at which the survey did.
    pub steps: u64,
}

/// What lies on either side of one state. Working it out steps the machine there and back; drawing only reads it.
pub struct Scene {
    step: u64,
    /// The step that led here.
    pub latest: Option<AnyStep>,
    /// The step that comes next.
    pub next: Result<AnyStep, Stop>,
    /// Why that cannot be taken.
    pub explanation: Option<Explanation>,
    /// The way down to a stall.
    backtrace: Option<Backtrace>,
}

impl Scene {
    /// The step that led here, or at the start the one that comes next.
    pub fn nearest_step(&self) -> Option<&AnyStep> {
        self.latest.as_ref().or(self.next.as_ref().ok())
    }
}

impl Stepper {
    /// A query on its way from the start to a step.
    pub(super) fn new(program: AnyProgram, machine: AnyMachine, step: u64) -> Stepper {
        Stepper {
            program,
            start: machine.restarted(0),
            movement: (step > 0).then(|| Movement::Restoring(Seek::to_step(&machine, step))),
            machine,
            restoring: Some(step),
            timeline: Timeline::default(),
            result: None,
            profile: None,
            brownian: None,
            selected_frame: None,
            scene: None,
        }
    }

    /// The present state.
    pub fn machine(&self) -> &AnyMachine {
        &self.machine
    }

    /// The program that it runs in.
    pub fn program(&self) -> &AnyProgram {
        &self.program
    }

    /// Where something is in that, in a few words. What has no span is in the query.
    pub fn place(&self, span: Option<Span>) -> String {
        span.map_or("the query".into(), |span| self.program.place(span))
    }

    /// The rewrites of each rule, if they have been asked for.
    pub fn profile(&self) -> &[RuleCount] {
        self.profile.as_deref().unwrap_or_default()
    }

    /// Whether the plot of Brownian mode is shown.
    pub fn is_brownian(&self) -> bool {
        self.brownian.is_some()
    }

    /// Whether it is going somewhere as fast as it can.
    pub fn is_seeking(&self) -> bool {
        self.movement.as_ref().is_some_and(|movement| movement.seek().is_some())
    }

    /// The step that it is at, or is on its way to.
    pub(super) fn destination(&self) -> u64 {
        self.movement.as_ref().and_then(Movement::seek).and_then(Seek::target).unwrap_or(self.machine.steps())
    }

    /// How many steps have been surveyed.
    pub fn surveyed_steps(&self) -> u64 {
        self.result.as_ref().map_or(0, |result| result.steps)
    }

    /// The number of the last step, if that is known.
    pub fn last_step(&self) -> Option<u64> {
        self.result.as_ref().filter(|result| result.status != Status::Limit).map(|result| result.steps)
    }

    /// The depth of the selected frame, which is the top one unless the user has chosen another.
    pub fn frame(&self) -> usize {
        self.selected_frame.unwrap_or(self.machine.depth())
    }

    /// Whether the user has chosen a frame under the top one.
    pub fn has_selected_frame(&self) -> bool {
        self.selected_frame.is_some()
    }

    pub(super) fn dismiss(&mut self) {
        self.selected_frame = None;
        self.brownian = None;
    }

    /// The scene, as it was last looked at.
    pub fn scene(&self) -> Option<&Scene> {
        self.scene.as_ref()
    }

    pub(super) fn look(&mut self) -> &Scene {
        let machine = &mut self.machine;
        self.scene.take_if(|scene| scene.step != machine.steps());
        self.scene.get_or_insert_with(|| {
            let next = machine.next_step();
            let stop = next.as_ref().err();
            let explanation = stop.and_then(|&stop| machine.explain(Ending::Stopped(stop), EXPLANATION_ROOM));
            let is_stalled = matches!(stop, Some(Stop::Stalled(_)));
            let backtrace = machine
                .alethe_mut()
                .filter(|_| is_stalled)
                .map(|machine| Backtrace::of(machine, Effort { room: BACKTRACE_ROOM, reach: REACH }));
            Scene { step: machine.steps(), latest: machine.latest_step(), next, explanation, backtrace }
        })
    }

    /// The way down to the stall that it is at.
    pub fn backtrace(&self) -> Option<&Backtrace> {
        let near = self.scene()?.backtrace.as_ref()?;
        Some(self.result.as_ref().and_then(|result| result.backtrace.as_ref()).unwrap_or(near))
    }

    /// The calls that the frames at some depths wait at. While it is seeking, none of the values that they spent is found.
    pub fn calls(&mut self, depths: Range<usize>, room: usize) -> Vec<Call> {
        let reach = if self.is_seeking() { 0 } else { REACH };
        self.machine
            .alethe_mut()
            .map(|machine| backtrace::calls(machine, depths, Effort { room, reach }))
            .unwrap_or_default()
    }

    /// Where the user's own rule has got to that is nearest under the selected frame.
    pub fn nearest_own_place(&self) -> Option<Span> {
        match &self.machine {
            AnyMachine::Alethe(machine) => backtrace::nearest_own_place(machine, self.frame()),
            AnyMachine::Sigma(machine) => {
                let places = (0..=self.frame()).rev().filter_map(|depth| machine.frame(depth).permutation());
                places
                    .filter_map(|permutation| machine.in_program(permutation.span))
                    .find(|&span| !self.program.is_built_in(span))
            }
        }
    }

    /// Has a look at the latest term before this state, by stepping back to it and forward again.
    pub fn previous_term<T>(&mut self, look: impl FnOnce(AnyTerm) -> T) -> Option<T> {
        self.machine.with_previous_term(self.frame(), look)
    }

    /// Has a look at the value that a holder has, if it has one now.
    pub fn value<T>(&mut self, holder: Holder, look: impl FnOnce(AnyTerm) -> T) -> Option<T> {
        self.machine.with_value(holder, self.frame(), look)
    }

    /// The terms that the frames at some depths matched, as far as they lie near, each folded to fit in `room`.
    pub fn matched_terms(&mut self, depths: Range<usize>, room: usize) -> BTreeMap<usize, String> {
        self.machine.alethe_mut().map(|machine| scene::matched_terms(machine, depths, room, REACH)).unwrap_or_default()
    }

    /// The side or half in play: the one that the selected frame waits at, or that the latest step used.
    ///
    /// `Dup` and `Eq` have no source worth leaving the program for, so each counts as the half that spawned it.
    pub(super) fn in_play(&self) -> Option<Span> {
        let nearest = || self.machine.span_of(self.scene()?.nearest_step()?);
        match (&self.machine, self.selected_frame) {
            (AnyMachine::Alethe(machine), Some(depth)) => machine.frame(depth)?.span(),
            (AnyMachine::Alethe(machine), None) => {
                let span = nearest()?;
                let AnyStep::Alethe(step) = self.scene()?.nearest_step()? else { return None };
                let is_magic =
                    step.entered.is_some_and(|side| machine.code().program.rule(side.rule()).magic.is_some());
                let caller = || machine.frame(machine.depth().checked_sub(1)?)?.span();
                if is_magic && self.program.is_built_in(span) { caller() } else { Some(span) }
            }
            (AnyMachine::Sigma(machine), Some(depth)) => machine.in_program(machine.frame(depth).waits_at()?),
            (AnyMachine::Sigma(_), None) => nearest().or_else(|| self.up_next()),
        }
    }

    /// The side or half that the next step uses, or the pattern that a stalled run fails to fit.
    pub fn up_next(&self) -> Option<Span> {
        match (&self.scene()?.next, &self.machine) {
            (Ok(step), _) => self.machine.span_of(step),
            (Err(Stop::Stalled(Stall::Collect)), AnyMachine::Alethe(machine)) => machine.innermost()?.span(),
            (Err(Stop::Stalled(_)), AnyMachine::Sigma(machine)) => machine.in_program(machine.misfit()?),
            (Err(_), _) => None,
        }
    }
}
