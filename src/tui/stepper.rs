//! The open query: where it is, where it is going, and how it is looked at.

use std::collections::BTreeMap;
use std::ops::Range;
use std::time::{Duration, Instant};

use super::editor::layout;
use crate::debug::explain::{Explanation, explain};
use crate::debug::origin::Holder;
use crate::debug::outcome::{Ending, Status};
use crate::debug::outline::{self, Folds, Row};
use crate::debug::scene;
use crate::debug::seek::{Arrival, Seek};
use crate::debug::step::Step;
use crate::debug::survey::{Profile, Timeline};
use crate::machine::{Machine, Session, Stop, Trap};
use crate::program::Direction;
use crate::program::print::{self, Options, Printed};

/// How long a run may keep the keys waiting.
const SLICE: Duration = Duration::from_millis(5);

/// How far back the stack pane looks for the terms that its frames matched.
const REACH: u64 = 10_000;

/// The speeds of playing, in steps a second.
pub const SPEEDS: [u64; 10] = [1, 2, 4, 8, 15, 30, 100, 1000, 30_000, 1_000_000];

/// Most ticks of Brownian mode undo each other, so they come this many times faster than steps are played.
pub const TICKS_PER_STEP: u64 = 5;

/// Which query should be open.
#[derive(Clone, Debug, Default)]
pub struct Wanted {
    /// Its text. `None` asks for the first saved query.
    pub text: Option<String>,
    /// Its file and place among that file's saved queries, if it is one, so that it can be followed through an edit.
    pub saved: Option<(String, usize)>,
    /// The step to open it at.
    pub step: u64,
    /// The variables as they were when it was typed.
    pub session: Session,
    /// Whether it was asked for in an earlier visit, so that it may be passed over if it no longer works.
    pub remembered: bool,
}

impl Wanted {
    /// A query by its text.
    pub fn typed(text: &str, step: u64) -> Wanted {
        Wanted { text: Some(text.trim().into()), step, ..Wanted::default() }
    }
}

/// A query that is being stepped.
pub struct Stepper {
    /// The present state.
    pub machine: Machine,
    /// The query, for jobs to restart with a memory limit of their own.
    pub start: Machine,
    /// The movement that is under way.
    pub motion: Option<Motion>,
    /// The step that it was opened at, until the user moves. The run may be too short to reach it for the moment.
    pub restoring: Option<u64>,
    /// The depth over as much of the run as has been surveyed.
    pub timeline: Timeline,
    /// How the run ends, once that is known, and in a few words.
    pub result: Option<(Status, String)>,
    /// The rewrites of each rule, if they have been asked for.
    pub profile: Option<Profile>,
    /// The latest walk of Brownian mode, while its plot is shown.
    pub brownian: Option<crate::debug::brownian::Brownian>,
    /// What is selected. Any movement clears it.
    pub selected: Selected,
    /// What was last worked out for drawing.
    pub scene: Option<Scene>,
}

/// A movement that takes time.
pub enum Motion {
    /// As fast as it can. `quietly` is set when it only restores the position after a reload.
    Seeking {
        /// Where to.
        seek: Seek,
        /// Whether the user did not ask for it.
        quietly: bool,
    },
    /// At random, with a bias. The next tick is due at this time.
    Jittering(Instant),
    /// At the chosen speed.
    Playing {
        /// Which way.
        direction: Direction,
        /// When the next step is.
        due: Instant,
    },
}

/// What the user has picked out in the present state.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Selected {
    /// A frame, by depth. `None` is the top.
    pub frame: Option<usize>,
    /// A row of the Bindings pane.
    pub binding: usize,
    /// A binding that the Term pane shows in place of the term.
    pub inspected: Option<Holder>,
    /// A part of the printed term, or a row of the tree.
    pub part: Option<usize>,
    /// The path to a value whose origin has just been found.
    pub found: Option<Vec<usize>>,
    /// The first row that the explanation of a stall shows.
    pub explanation_row: usize,
}

/// How terms are shown.
#[derive(Clone, Debug, PartialEq)]
pub struct Viewing {
    /// As a tree.
    pub tree: bool,
    /// With numbers, lists and strings.
    pub sugar: bool,
    /// With garbage.
    pub garbage: bool,
    /// Each level makes four times as much room for a term.
    pub unfolding: u32,
    /// The rows of the tree that the user has folded or unfolded.
    pub folds: Folds,
    /// The place among [`SPEEDS`].
    pub speed: usize,
}

impl Default for Viewing {
    fn default() -> Self {
        Viewing { tree: false, sugar: true, garbage: false, unfolding: 0, folds: Folds::default(), speed: 2 }
    }
}

impl Viewing {
    /// The options for printing a whole term, or an item.
    pub fn options(&self, whole: bool) -> Options {
        Options { whole, sugar: self.sugar, garbage: self.garbage, ..Options::ITEM }
    }
}

/// What a scene depends on, besides the state.
#[derive(Clone, Debug, PartialEq)]
pub struct Framing {
    /// The width and height that the term may take.
    pub term: (usize, usize),
    /// The depths that the stack pane shows.
    pub depths: Range<usize>,
    /// How terms are shown.
    pub viewing: Viewing,
    /// What the Term pane shows.
    pub subject: Holder,
    /// How many rows of the tree are needed.
    pub tree_rows: usize,
    /// Whether a run is under way, so that only what is quick is worked out.
    pub hurried: bool,
}

/// What there is to draw of one state. Working it out steps the machine there and back; drawing only reads it.
pub struct Scene {
    /// The step that it shows.
    pub step: u64,
    /// The step that led here.
    pub latest: Option<Step>,
    /// The step that comes next.
    pub next: Result<Step, Stop>,
    /// Why that cannot be taken.
    pub explanation: Option<Explanation>,
    /// What depends on the size of the panes.
    pub framed: Option<(Framing, Framed)>,
}

/// The part of a [`Scene`] that depends on the size of the panes.
#[derive(Default)]
pub struct Framed {
    /// The latest term before this state.
    pub was: Option<Printed>,
    /// The term, or the value that is inspected.
    pub now: Option<Printed>,
    /// Its rows, when wrapped.
    pub rows: Vec<Range<usize>>,
    /// Where it differs from the term before.
    pub changes: Vec<Range<usize>>,
    /// The same as a tree.
    pub tree: Vec<Row>,
    /// The terms that the frames in view matched.
    pub matched: BTreeMap<usize, String>,
}

impl Stepper {
    /// A query at step 0.
    pub fn new(machine: Machine) -> Stepper {
        let (motion, timeline, result, profile, selected, scene) = Default::default();
        Stepper {
            restoring: None,
            brownian: None,
            start: machine.restarted(0),
            machine,
            motion,
            timeline,
            result,
            profile,
            selected,
            scene,
        }
    }

    /// The step that it is at, or is on its way to.
    pub fn destination(&self) -> u64 {
        let target = if let Some(Motion::Seeking { seek, .. }) = &self.motion { seek.target() } else { None };
        target.unwrap_or(self.machine.steps())
    }

    /// The number of the last step, if that is known.
    pub fn last_step(&self) -> Option<u64> {
        self.result.as_ref().filter(|(status, _)| *status != Status::Limit).map(|_| self.timeline.steps)
    }

    /// When the motion next needs time.
    pub fn next_wake(&self) -> Option<Instant> {
        self.motion.as_ref().map(|motion| {
            if let Motion::Playing { due, .. } | Motion::Jittering(due) = motion { *due } else { Instant::now() }
        })
    }

    /// Moves on for a slice of time, and says how the motion ended if it did.
    pub fn advance(&mut self, breakpoints: &[Trap], speed: u64, now: Instant) -> Option<Arrival> {
        let began = Instant::now();
        let (mut played, mut steps) = (None, u64::MAX);
        let seek = match self.motion.as_mut()? {
            Motion::Seeking { seek, .. } => seek,
            Motion::Jittering(due) => {
                let (ticks, walk) = ((speed * TICKS_PER_STEP).div_ceil(30), self.brownian.as_mut()?);
                *due = (*due + Duration::from_secs_f64(ticks as f64 / (speed * TICKS_PER_STEP) as f64)).max(now);
                self.selected = Selected::default();
                let mut batches = (0..ticks).step_by(64).take_while(|_| began.elapsed() < SLICE);
                let stop =
                    batches.try_for_each(|done| walk.advance(&mut self.machine, (ticks - done).min(64))).err()?;
                walk.path.push((walk.ticks, self.machine.steps()));
                self.motion = None;
                return Some(Arrival::Stopped(stop));
            }
            Motion::Playing { direction, due } => {
                steps = speed.div_ceil(30);
                *due = (*due + Duration::from_secs_f64(steps as f64 / speed as f64)).max(now);
                played.insert(Seek::until(*direction, Vec::new()))
            }
        };
        self.selected = Selected::default();
        // Steps vary in cost, so the stride grows only while there is time left.
        let mut stride = 256;
        while steps > 0 && began.elapsed() < SLICE {
            if let Some(arrival) = seek.advance(&mut self.machine, breakpoints, stride.min(steps)) {
                self.motion = None;
                return Some(arrival);
            }
            (steps, stride) = (steps.saturating_sub(stride), (stride * 2).min(1 << 15));
        }
        None
    }

    /// The depth of the selected frame.
    pub fn frame(&self) -> usize {
        self.selected.frame.unwrap_or(self.machine.depth())
    }

    /// The scene of the present state.
    pub fn look(&mut self) -> &mut Scene {
        let machine = &mut self.machine;
        self.scene.take_if(|scene| scene.step != machine.steps());
        self.scene.get_or_insert_with(|| {
            let next = Step::next(machine);
            let explanation = next.as_ref().err().and_then(|&stop| explain(machine, Ending::Stopped(stop), 56));
            Scene { step: machine.steps(), latest: Step::latest(machine), next, explanation, framed: None }
        })
    }

    /// Completes the scene for some pane sizes.
    pub fn frame_scene(&mut self, framing: Framing) {
        if self.look().framed.as_ref().is_some_and(|(known, _)| *known == framing) {
            return;
        }
        let Framing { term: (width, height), viewing, subject, .. } = &framing;
        let (options, mut framed) = (viewing.options(*subject == Holder::Top), Framed::default());
        let room = ((width * height).saturating_sub(4 * height.saturating_sub(1)) << (2 * viewing.unfolding)).max(8);
        if let Some(term) = subject.value(&self.machine) {
            let now = print::fitted(term, options, room);
            framed.rows = layout::wrap(&now.text, *width);
            framed.now = Some(now);
            if viewing.tree {
                framed.tree = outline::rows(term, options, &viewing.folds, *width, framing.tree_rows);
            }
        }
        if *subject == Holder::Top {
            let before = scene::previous_term(&mut self.machine, |term| {
                [room.min(4000), *width].map(|room| print::fitted(term, options, room))
            });
            if let Some([full, short]) = before {
                framed.changes = framed.now.as_ref().map(|now| scene::changes(&full, now)).unwrap_or_default();
                framed.was = Some(short);
            }
        }
        if !framing.hurried {
            framed.matched = scene::matched_terms(
                &mut self.machine,
                framing.depths.clone(),
                width.saturating_sub(12).max(16),
                REACH,
            );
        }
        self.look().framed = Some((framing, framed));
    }

    /// What [`Stepper::frame_scene`] worked out.
    pub fn framed(&self) -> Option<&Framed> {
        self.scene.as_ref()?.framed.as_ref().map(|(_, framed)| framed)
    }

    /// What the Term pane shows.
    pub fn subject(&self) -> Holder {
        self.selected.inspected.unwrap_or(Holder::Top)
    }

    /// The item numbers that lead to the selected part of what the Term pane shows.
    pub fn selected_path(&self, viewing: &Viewing) -> Vec<usize> {
        let (Some(framed), Some(index), Some(term)) =
            (self.framed(), self.selected.part, self.subject().value(&self.machine))
        else {
            return Vec::new();
        };
        if viewing.tree {
            let options = viewing.options(self.subject() == Holder::Top);
            return framed.tree.get(index).map(|row| outline::path(term, options, &row.address)).unwrap_or_default();
        }
        let parent = |index: usize| framed.now.as_ref()?.parts.get(index)?.parent;
        let mut path: Vec<usize> =
            std::iter::successors(parent(index), |&(above, _)| parent(above)).map(|(_, item)| item).collect();
        path.reverse();
        path
    }

    /// The depth and slots of the bindings that the Bindings pane lists.
    pub fn listed_bindings(&self) -> Option<(usize, Vec<usize>)> {
        let depth =
            if self.machine.frame(self.frame()).is_some() { self.frame() } else { self.frame().checked_sub(1)? };
        Some((depth, self.machine.frame(depth)?.bound()))
    }
}
