//! The table of views. The panels list its rows, and the subcommands export them.

use super::parameters::{Parameter, VIEW, scaling::*, walk};
use super::presets::{self, Preset};
use super::{Drawn, Findings, Problem, Settings, scaling, walks};

/// One way to look at a subject.
pub struct View {
    /// What it is called, in the panel and on the command line.
    pub name: &'static str,
    /// The panel and subcommand that it belongs to.
    pub subject: Subject,
    /// Its parameters, in groups.
    parameters: &'static [&'static [&'static Parameter]],
    /// Those of them that have no bearing on it, as it is set.
    pub(super) unused: fn(&Settings) -> Vec<&'static Parameter>,
    /// The parameter that its horizontal axis shows, if it shows one. The read-out cursor is then that parameter.
    pub axis: Option<&'static Parameter>,
    /// What it follows, other than its parameters.
    pub source: Source,
    /// What it needs solved, the most wanted first.
    pub(super) problems: fn(&Settings) -> Vec<Problem>,
    /// Values for its parameters that are worth a name.
    pub presets: &'static [Preset],
    /// Makes its figure from whatever has been found so far. This must be quick.
    draw: fn(&Settings, &Findings) -> Drawn,
}

/// What views are about.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Subject {
    /// Random walks.
    Walk,
    /// Scaling laws and resources.
    Scaling,
}

/// What a view follows, other than its parameters.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Source {
    /// Nothing.
    Nothing,
    /// A simulation, as it goes on.
    Animation(Animation),
    /// The length of the open query.
    Query,
}

/// The simulations that can be watched.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Animation {
    /// Where some walkers are.
    Walkers,
    /// Where they have been.
    Visits,
    /// The estimate of the mean time.
    Estimate,
    /// Whole trips, one after another.
    Trips,
}

/// What a row has unless it says otherwise.
const WALK_VIEW: View = View {
    name: "",
    subject: Subject::Walk,
    parameters: &[],
    unused: walks::unused,
    axis: None,
    source: Source::Nothing,
    problems: walks::mean_time,
    presets: &[],
    draw: |_, _| Err(String::new()),
};

const SCALING_VIEW: View =
    View { subject: Subject::Scaling, unused: |_| Vec::new(), problems: |_| Vec::new(), ..WALK_VIEW };

const WALK: &[&Parameter] = &[&walk::GEOMETRY, &walk::DIM, &walk::BIAS, &walk::WIDTH, &walk::DISTANCE, &walk::START];
const MATERIAL: &[&Parameter] = &[&PRESET, &DENSITY, &TEMPERATURE, &FLUX, &PARTICLE_SIZE, &GROSS_RATE];
const ZENO: &[&Parameter] = &[&ENERGY, &MEASURING, &PROGRAMS, &ZETA];

/// Every view, in the order in which they are offered.
pub static VIEWS: &[View] = &[
    View {
        name: "walkers",
        parameters: &[WALK, &[&walk::SPEED, &walk::SEED]],
        source: Source::Animation(Animation::Walkers),
        presets: &[presets::TWO_COMPUTERS],
        draw: walks::phase_space::walkers,
        ..WALK_VIEW
    },
    View {
        name: "density",
        parameters: &[WALK, &[&walk::SEED]],
        source: Source::Animation(Animation::Visits),
        draw: walks::phase_space::density,
        ..WALK_VIEW
    },
    View {
        name: "estimate",
        parameters: &[WALK, &[&walk::SEED]],
        source: Source::Animation(Animation::Estimate),
        presets: &[presets::BOUNDS],
        draw: walks::estimate::draw,
        ..WALK_VIEW
    },
    View {
        name: "times",
        parameters: &[WALK, &[&walk::SEED]],
        source: Source::Animation(Animation::Trips),
        draw: walks::times::draw,
        ..WALK_VIEW
    },
    View {
        name: "sweep",
        parameters: &[WALK, &[&walk::AGAINST, &walk::CURVES, &walk::SCALE]],
        unused: walks::sweep::unused,
        problems: walks::sweep::problems,
        presets: &[presets::CONSTRICTION, presets::RECESSIVE, presets::BIAS_LAW],
        draw: walks::sweep::draw,
        ..WALK_VIEW
    },
    View {
        name: "retreat",
        parameters: &[&[&walk::BIAS, &walk::DISTANCE]],
        problems: walks::retreat::problems,
        draw: walks::retreat::draw,
        ..WALK_VIEW
    },
    View {
        name: "rate",
        parameters: &[&[&RADIUS], MATERIAL, &[&BITS_ERASED, &COMPARE]],
        axis: Some(&RADIUS),
        presets: &[presets::ONE_METRE, presets::FLESH_AND_SILICON],
        draw: scaling::rate::draw,
        ..SCALING_VIEW
    },
    View {
        name: "gravity",
        parameters: &[&[&RADIUS, &HOLLOW], MATERIAL],
        presets: &[presets::THREEFOLD],
        draw: scaling::gravity::slowdown,
        ..SCALING_VIEW
    },
    View {
        name: "shell",
        parameters: &[&[&RADIUS], MATERIAL],
        presets: &[presets::THE_BRINK],
        draw: scaling::gravity::shell,
        ..SCALING_VIEW
    },
    View {
        name: "architectures",
        parameters: &[&[&RADIUS, &FLUCTUATIONS, &FRICTION], ZENO, MATERIAL],
        axis: Some(&RADIUS),
        presets: &[presets::LEAKY],
        draw: scaling::laws::architectures,
        ..SCALING_VIEW
    },
    View {
        name: "tiers",
        parameters: &[&[&RADIUS], MATERIAL],
        axis: Some(&RADIUS),
        draw: scaling::laws::tiers,
        ..SCALING_VIEW
    },
    View {
        name: "communication",
        parameters: &[&[&RADIUS, &DIM, &WIDTH, &DISTANCE, &POWER_SHARE], MATERIAL],
        axis: Some(&RADIUS),
        problems: scaling::communication::problems,
        presets: &[presets::PLANETARY],
        draw: scaling::communication::draw,
        ..SCALING_VIEW
    },
    View {
        name: "availability",
        parameters: &[&[&BIAS, &CAPACITY, &AREA]],
        axis: Some(&BIAS),
        presets: &[presets::WEAK_TOKENS],
        draw: scaling::resources::availability,
        ..SCALING_VIEW
    },
    View {
        name: "chain",
        parameters: &[&[&BIAS, &ALPHA, &BETA]],
        presets: &[presets::UPHILL],
        draw: scaling::resources::chain,
        ..SCALING_VIEW
    },
    View {
        name: "counter",
        parameters: &[&[&BIAS, &ALPHA, &BETA]],
        presets: &[presets::BALANCED],
        draw: scaling::resources::counter,
        ..SCALING_VIEW
    },
    View {
        name: "cost",
        parameters: &[&[&RADIUS], MATERIAL, &[&BITS_ERASED]],
        axis: Some(&RADIUS),
        source: Source::Query,
        presets: &[presets::MY_PROGRAM],
        draw: scaling::cost::draw,
        ..SCALING_VIEW
    },
];

impl View {
    /// Every parameter that can bear on it.
    pub fn parameters(&self) -> impl Iterator<Item = &'static Parameter> {
        self.parameters.iter().copied().flatten().copied()
    }
}

impl PartialEq for View {
    fn eq(&self, other: &View) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Settings {
    /// The figure of its view, from whatever has been found so far.
    pub fn draw(&self, findings: &Findings) -> Drawn {
        (self.view.draw)(self, findings)
    }
}

impl Subject {
    /// Its views. A panel opens on the first.
    pub fn views(self) -> Vec<&'static View> {
        VIEWS.iter().filter(|view| view.subject == self).collect()
    }

    /// The parameters of all its views.
    pub fn parameters(self) -> Vec<&'static Parameter> {
        let mut all = vec![&VIEW];
        for parameter in self.views().into_iter().flat_map(View::parameters) {
            if !all.contains(&parameter) {
                all.push(parameter);
            }
        }
        all
    }
}
