//! The Walk panel: its parameters, and the walkers and solvers that they set going.

mod commands;
#[cfg(test)]
mod tests;

use std::time::{Duration, Instant};

use ratatui::layout::Rect;

use super::explorer::dials::{Dial, Dials};
use super::explorer::{self, Explorer, Explores, Preset};
use super::{Info, Panel, SourcePlace, export};
use crate::figures::walks::{self, VARIED};
use crate::physics::quantity::{Quantity, Unit, spaced};
use crate::physics::walk::crowd::Crowd;
use crate::physics::walk::simulation::{Estimate, Goal, Simulation};
use crate::physics::walk::sweep::Row;
use crate::physics::walk::{BIAS, DIMENSION, DISTANCE, Geometry, Start, WIDTH, Walk};
use crate::tui::action::CommandResult;
use crate::tui::context::Context;
use crate::tui::shell::command::{Hint, Scope};
use crate::tui::shell::{Job, Timer};
use crate::tui::widgets::Canvas;

const SCOPE: Scope = Scope::Panel("Walk");

const INFO: Info = Info {
    name: "Walk",
    introduction: "Walk shows Brownian computers that must meet. Each coordinate is how far one still has to go, and τ \
                   is the mean time until all are there at once.",
    commands: commands::commands,
    scopes: &[SCOPE, explorer::SCOPE, export::SCOPE],
    source: SourcePlace::Absent,
    shows_query: false,
};

/// The time between frames.
const FRAME: Duration = Duration::from_millis(50);

/// How long the estimator may keep the keys waiting.
const SLICE: Duration = Duration::from_millis(6);

/// The distribution of passage times is as smooth as it needs to be after this many trips.
const TRIPS: usize = 50_000;

const SPEED: Quantity = Quantity { name: "speed", unit: Unit::Count, range: (1.0, 2000.0) };
const SEED: Quantity = Quantity { name: "seed", unit: Unit::Count, range: (0.0, 1e15) };

const PRESETS: &[Preset] = &[
    (
        "two computers",
        "Watch them meet",
        "view walkers, geometry simplex, dim 2, bias 0.1, width 5, distance 20, start reflective, speed 2",
    ),
    (
        "constriction",
        "The thesis's figure: penalty against distance, by width",
        "view sweep, geometry simplex, dim 2, bias 0.01, start uniform, against distance, curves width, scale normalised",
    ),
    (
        "recessive",
        "The thesis's figure: excess against distance, by bias",
        "view sweep, geometry recessive, against distance, curves bias, scale steps",
    ),
    (
        "b^−d law",
        "The penalty against bias, by dimension",
        "view sweep, geometry simplex, width 2, distance 4, start reflective, against bias, curves dim, scale steps",
    ),
    (
        "bounds",
        "The estimate closing between them",
        "view estimate, geometry simplex, dim 2, bias 0.05, width 5, distance 10, start reflective",
    ),
];

/// The state of the Walk panel.
pub struct WalkPanel {
    /// Its parameters and figure.
    explorer: Explorer,
    /// Whether the walkers stand still.
    paused: bool,
    /// What is going on for the present walk and seed.
    live: Option<Live>,
    /// The walks that the sweep is of, and the results so far.
    swept: (Vec<Walk>, Vec<(Walk, Row)>),
    solver: Job,
    next_frame: Timer,
}

struct Live {
    seed: u64,
    crowd: Crowd,
    simulation: Result<Simulation, String>,
    history: Vec<(f64, Estimate)>,
    /// The solver's answer, once it has come.
    exact: Option<Result<f64, String>>,
}

impl Default for WalkPanel {
    fn default() -> WalkPanel {
        let dials = vec![
            Dial::choice("view", &["walkers", "density", "estimate", "times", "sweep", "retreat"]),
            Dial::choice("geometry", &["simplex", "recessive"]),
            Dial::ratio(DIMENSION, 2.0),
            Dial::ratio(BIAS, 0.1),
            Dial::ratio(WIDTH, 5.0),
            Dial::ratio(DISTANCE, 20.0),
            Dial::choice("start", &["reflective", "uniform", "boundary", "centre"]),
            Dial::choice("against", &["distance", "width", "bias", "dim"]),
            Dial::choice("curves", &["one", "width", "bias", "dim"]),
            Dial::choice("scale", &["steps", "normalised"]),
            Dial::ratio(SPEED, 2.0),
            Dial::ratio(SEED, 1.0),
        ];
        WalkPanel {
            explorer: Explorer::new(Dials(dials), PRESETS),
            paused: false,
            live: None,
            swept: Default::default(),
            solver: Job::default(),
            next_frame: Timer::default(),
        }
    }
}

/// A walk with one parameter changed, if it has that parameter.
fn varied(walk: Walk, name: &str, value: f64) -> Option<Walk> {
    match (name, walk.geometry) {
        ("distance", _) => Some(Walk { distance: value.round() as usize, ..walk }),
        ("bias", _) => Some(Walk { bias: value, ..walk }),
        ("width", Geometry::Simplex) => Some(Walk { width: value.round() as usize, ..walk }),
        ("dim", Geometry::Simplex) => Some(Walk { dim: value as usize, ..walk }),
        _ => None,
    }
}

impl WalkPanel {
    fn view(&self) -> &'static str {
        self.explorer.dials.word("view")
    }

    fn walk(&self) -> Result<Walk, String> {
        let dials = &self.explorer.dials;
        let [dim, width, distance] = ["dim", "width", "distance"].map(|name| dials.value(name) as usize);
        if dials.word("geometry") == "recessive" || self.view() == "retreat" {
            return Ok(Walk::recessive(dials.value("bias"), distance));
        }
        Walk::simplex(dim, dials.value("bias"), width, distance, Start::parse(dials.word("start"))?)
    }

    /// The parameter that the sweep runs along. The recessive walk has only two.
    fn against(&self, walk: Walk) -> &'static str {
        Some(self.explorer.dials.word("against")).filter(|name| varied(walk, name, 1.0).is_some()).unwrap_or("distance")
    }

    fn sweep_walks(&self, walk: Walk) -> Vec<Walk> {
        let (against, curves) = (self.against(walk), self.explorer.dials.word("curves"));
        let along: Vec<f64> = match against {
            "distance" => spaced(1.0, if walk.dim > 2 { 100.0 } else { 1000.0 }, 13, true).collect(),
            "width" => spaced(1.0, [100.0, 100.0, 30.0, 16.0][walk.dim - 1], 11, true).collect(),
            "bias" => spaced(1e-3, 1.0, 13, true).collect(),
            _ => vec![1.0, 2.0, 3.0, 4.0],
        };
        let settings: &[f64] = match curves {
            "width" => &[1.0, 3.0, 10.0, 30.0],
            "bias" => &[0.1, 0.01, 0.001],
            _ => &[2.0, 3.0, 4.0],
        };
        let family: Option<Vec<Walk>> =
            settings.iter().map(|&value| varied(walk, curves, value).filter(|_| curves != against)).collect();
        let mut walks: Vec<Walk> = family
            .unwrap_or(vec![walk])
            .into_iter()
            .flat_map(|walk| along.iter().filter_map(move |&value| varied(walk, against, value)))
            .collect();
        walks.dedup();
        walks
    }

    fn shown(&self, walk: Walk) -> Vec<&'static str> {
        let (view, simplex) = (self.view(), walk.geometry == Geometry::Simplex);
        let swept = [self.against(walk), self.explorer.dials.word("curves")];
        let bears = |name: &&str| match *name {
            _ if view == "sweep" && swept.contains(name) => false,
            "geometry" => view != "retreat",
            "dim" | "width" | "start" => simplex,
            "against" | "curves" => view == "sweep",
            "scale" => view == "sweep" && simplex,
            "speed" => view == "walkers",
            "seed" => !["sweep", "retreat"].contains(&view),
            _ => true,
        };
        self.explorer.dials.0.iter().map(Dial::name).filter(bears).collect()
    }

    /// Whether the present view has more to do.
    fn is_lively(&self) -> bool {
        self.live.as_ref().is_some_and(|live| match self.view() {
            "walkers" => true,
            "density" => live.crowd.steps < 2_000_000,
            "estimate" => live.simulation.as_ref().is_ok_and(|simulation| !simulation.is_done()),
            "times" => live.crowd.trips.len() < TRIPS,
            _ => false,
        })
    }

    /// Does one frame's work, or with `least` as little as shows.
    fn advance(&mut self, least: bool) {
        let (view, speed) = (self.view(), self.explorer.dials.value("speed") as u64);
        let Some(Live { crowd, simulation, history, .. }) = &mut self.live else { return };
        match (view, simulation) {
            ("walkers", _) => crowd.advance(if least { 1 } else { speed }),
            ("density", _) => crowd.advance((crowd.steps / 8).clamp(20, 2000)),
            ("times", _) => crowd.travel(200_000),
            ("estimate", Ok(simulation)) => {
                // The work grows with what has been done, so the estimate moves evenly along a logarithmic axis.
                let (began, counted) = (Instant::now(), history.last().map_or(0.0, |(steps, _)| *steps) as u64);
                let wanted = if simulation.settled() < 1.0 {
                    u64::MAX
                } else {
                    simulation.walker_steps() + (counted / 10).max(20_000)
                };
                let settling = simulation.settled() < 1.0;
                while simulation.walker_steps() < wanted
                    && !simulation.is_done()
                    && began.elapsed() < SLICE
                    && settling == (simulation.settled() < 1.0)
                {
                    simulation.advance((wanted - simulation.walker_steps()).min(1 << 20));
                }
                let steps = simulation.counted_steps() as f64;
                history.extend(
                    simulation
                        .estimate()
                        .filter(|estimate| estimate.error.is_some() && steps > 1.04 * counted as f64)
                        .map(|estimate| (steps, estimate)),
                );
            }
            _ => {}
        }
    }

    fn redraw(&mut self) {
        let Some(Live { crowd, simulation, history, exact, .. }) = &self.live else { return };
        let (walk, time) = (crowd.walk, exact.clone().and_then(Result::ok));
        let plate = match self.view() {
            "estimate" => simulation
                .as_ref()
                .map(|simulation| walks::estimate(&walk, simulation, history, time))
                .map_err(String::clone),
            "times" => Ok(walks::passage_times(crowd, time)),
            "retreat" => Ok(walks::retreat(&walk, time)),
            "sweep" => {
                let along = VARIED.into_iter().find(|(name, _)| *name == self.against(walk)).unwrap_or(VARIED[0]);
                let (walks, rows) = &self.swept;
                let plate = walks::sweep(
                    rows,
                    along,
                    self.explorer.dials.word("scale") == "normalised" && walk.geometry == Geometry::Simplex,
                );
                let beyond = rows.iter().filter(|(_, row)| row.mfpt.is_none()).count();
                let plate = plate.reading("solved", format!("{} of {}", rows.len() - beyond, walks.len()));
                Ok(if beyond > 0 { plate.reading("too large for the solver", beyond.to_string()) } else { plate })
            }
            view => Ok(walks::phase_space(crowd, time, view == "density")),
        };
        let unsolved = exact.clone().unwrap_or(Err("solving…".into())).err().filter(|_| self.view() != "sweep");
        self.explorer.plate =
            plate.map(|plate| unsolved.into_iter().fold(plate, |plate, reason| plate.reading("exact τ:", reason)));
    }

    fn solve(&mut self, context: &Context, sweep: Vec<Walk>, single: Option<Walk>) {
        self.solver = context.shell.start("the solver", move |reporter| {
            // A held key changes the walk faster than it can be solved, so wait to see whether this one stays.
            std::thread::sleep(Duration::from_millis(40));
            for walk in sweep.into_iter().chain(single).take_while(|_| reporter.is_wanted()) {
                let result = walk.solve();
                reporter.report(move |panel: &mut WalkPanel, _| {
                    match &mut panel.live {
                        Some(live) if single.is_some() => live.exact = Some(result),
                        _ => panel.swept.1.push((walk, Row { mfpt: result.ok(), stderr: None, walker_steps: None })),
                    }
                    panel.redraw();
                });
            }
        });
    }

    fn toggle_pause(&mut self, context: &Context) {
        self.paused ^= true;
        self.apply_parameters(context);
    }

    /// Pauses, and takes one step.
    fn step(&mut self) {
        self.paused = true;
        self.advance(true);
        self.redraw();
    }

    fn restart(&mut self, context: &Context) {
        self.live = None;
        self.apply_parameters(context);
    }

    fn restart_with_next_seed(&mut self, context: &Context) -> CommandResult {
        self.explorer.dials.named("seed")?.value += 1.0;
        self.restart(context);
        Ok(())
    }
}

impl Explores for WalkPanel {
    fn explorer(&self) -> &Explorer {
        &self.explorer
    }

    fn explorer_mut(&mut self) -> &mut Explorer {
        &mut self.explorer
    }

    /// Starts afresh whatever they have changed.
    fn apply_parameters(&mut self, context: &Context) {
        let Ok(walk) = self.walk() else { return };
        let seed = self.explorer.dials.value("seed") as u64;
        self.explorer.show(self.shown(walk));
        let old = self.live.take().filter(|live| live.crowd.walk == walk);
        let exact = old.as_ref().and_then(|live| live.exact.clone());
        let solved = exact.is_some();
        let fresh = || Live {
            seed,
            crowd: Crowd::new(walk, seed),
            simulation: Simulation::new(walk, Goal::Precision(3e-4), seed),
            history: Vec::new(),
            exact,
        };
        self.live = Some(old.filter(|live| live.seed == seed).unwrap_or_else(fresh));
        let walks = if self.view() == "sweep" { self.sweep_walks(walk) } else { Vec::new() };
        if walks != self.swept.0 {
            self.swept = (walks.clone(), Vec::new());
        }
        let remaining = walks[self.swept.1.len()..].to_vec();
        self.redraw();
        self.solve(context, remaining, Some(walk).filter(|_| !solved && walks.is_empty()));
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
            self.advance(false);
            self.redraw();
            self.next_frame.start(FRAME);
        }
    }

    fn interrupt(&mut self, is_shown: bool) -> bool {
        let was_walking = is_shown && self.is_lively() && !self.paused;
        self.paused |= was_walking;
        self.solver.cancel() || was_walking
    }

    fn reseed(&mut self, seed: u64, context: &mut Context) -> CommandResult {
        self.set(context, &format!("seed {seed}"))
    }

    fn draw(&self, _: &Context, canvas: &mut Canvas, area: Rect) {
        explorer::draw(self, canvas, area, if self.paused && self.is_lively() { "paused" } else { "" });
    }
}
