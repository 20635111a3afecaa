//! The Walk panel: its parameters, and the walkers and solvers that they set going.

use std::time::{Duration, Instant};

use super::exploring::{Explorer, Preset};
use crate::figures::walks::{self, VARIED};
use crate::physics::quantity::{Quantity, Unit, spaced};
use crate::physics::walk::crowd::Crowd;
use crate::physics::walk::simulation::{Estimate, Goal, Simulation};
use crate::physics::walk::sweep::Row;
use crate::physics::walk::{BIAS, DIMENSION, DISTANCE, Geometry, Start, WIDTH, Walk};
use crate::tui::dials::{Dial, Dials};
use crate::tui::jobs::Job;
use crate::tui::panes::Panel;
use crate::tui::workbench::{Outcome, Timer, Workbench};

/// The milliseconds between frames.
const FRAME: u64 = 50;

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
pub struct Walking {
    /// Its parameters and figure.
    pub explorer: Explorer,
    /// Whether the walkers stand still.
    pub paused: bool,
    /// What is going on for the present walk and seed.
    live: Option<Live>,
    /// The walks that the sweep is of, and the results so far.
    swept: (Vec<Walk>, Vec<(Walk, Row)>),
}

struct Live {
    seed: u64,
    crowd: Crowd,
    simulation: Result<Simulation, String>,
    history: Vec<(f64, Estimate)>,
    /// The solver's answer, once it has come.
    exact: Option<Result<f64, String>>,
}

impl Default for Walking {
    fn default() -> Walking {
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
        Walking { explorer: Explorer::new(Dials(dials), PRESETS), paused: false, live: None, swept: Default::default() }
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

impl Walking {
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
    pub fn is_lively(&self) -> bool {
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
}

impl Workbench {
    /// Brings the panel up to date with its parameters, starting afresh whatever they have changed.
    pub fn refresh_walk(&mut self) {
        let panel = &mut self.panels.walking;
        let (Ok(walk), seed) = (panel.walk(), panel.explorer.dials.value("seed") as u64) else { return };
        panel.explorer.show(panel.shown(walk));
        let old = panel.live.take().filter(|live| live.crowd.walk == walk);
        let exact = old.as_ref().and_then(|live| live.exact.clone());
        let solved = exact.is_some();
        let fresh = || Live {
            seed,
            crowd: Crowd::new(walk, seed),
            simulation: Simulation::new(walk, Goal::Precision(3e-4), seed),
            history: Vec::new(),
            exact,
        };
        panel.live = Some(old.filter(|live| live.seed == seed).unwrap_or_else(fresh));
        let walks = if panel.view() == "sweep" { panel.sweep_walks(walk) } else { Vec::new() };
        if walks != panel.swept.0 {
            panel.swept = (walks.clone(), Vec::new());
        }
        let remaining = walks[panel.swept.1.len()..].to_vec();
        panel.redraw();
        self.solve(remaining, Some(walk).filter(|_| !solved && walks.is_empty()));
        self.later(Timer::Frame, FRAME);
    }

    fn solve(&mut self, sweep: Vec<Walk>, single: Option<Walk>) {
        self.jobs.start(Job::Solve, move |reporter| {
            // A held key changes the walk faster than it can be solved, so wait to see whether this one stays.
            std::thread::sleep(Duration::from_millis(40));
            for walk in sweep.into_iter().chain(single).take_while(|_| reporter.is_wanted()) {
                let result = walk.solve();
                reporter.report(move |workbench| {
                    let panel = &mut workbench.panels.walking;
                    match &mut panel.live {
                        Some(live) if single.is_some() => live.exact = Some(result),
                        _ => panel.swept.1.push((walk, Row { mfpt: result.ok(), stderr: None, walker_steps: None })),
                    }
                    panel.redraw();
                });
            }
        });
    }

    /// Moves the walkers on by a frame, if they are in view and not paused.
    pub fn animate_walk(&mut self) {
        let panel = &mut self.panels.walking;
        if self.panel == Panel::Walk && !panel.paused && panel.is_lively() {
            panel.advance(false);
            panel.redraw();
            self.needs_drawing = true;
            self.later(Timer::Frame, FRAME);
        }
    }

    /// Pauses the walkers, or lets them go on.
    pub fn pause_walk(&mut self) -> Outcome {
        self.panels.walking.paused ^= true;
        self.refresh_walk();
        Ok(())
    }

    /// Pauses, and takes one step.
    pub fn step_walk(&mut self) -> Outcome {
        let panel = &mut self.panels.walking;
        panel.paused = true;
        panel.advance(true);
        panel.redraw();
        Ok(())
    }

    /// Starts again, with the next seed if `reseed` is set.
    pub fn reset_walk(&mut self, reseed: bool) -> Outcome {
        self.panels.walking.live = None;
        self.change_dials(|dials| dials.named("seed").map(|seed| seed.value += f64::from(reseed)))
    }
}
