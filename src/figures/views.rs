//! The table of views. The panels list its rows, and the subcommands export them.

use super::parameters::{Parameter, VIEW, scaling::*, walk};
use super::presets::{self, Preset};
use super::{Drawn, ViewFindings, ViewSettings, WalkProblem, scaling, walks};

/// One way to look at a subject.
pub struct View {
    /// What it is called, in the panel and on the command line.
    pub name: &'static str,
    /// What it shows, in a few words.
    pub summary: &'static str,
    /// The panel and subcommand that it belongs to.
    pub subject: ViewSubject,
    /// Its parameters, in groups.
    parameters: &'static [&'static [&'static Parameter]],
    /// Those of them that have no bearing on it, as it is set.
    pub(super) unused: fn(&ViewSettings) -> Vec<&'static Parameter>,
    /// The parameter that its horizontal axis shows, if it shows one. The read-out cursor is then that parameter.
    pub axis: Option<&'static Parameter>,
    /// What it follows, other than its parameters.
    pub source: Source,
    /// What it needs solved, the most wanted first.
    pub(super) problems: fn(&ViewSettings) -> Vec<WalkProblem>,
    /// Values for its parameters that are worth a name.
    pub presets: &'static [Preset],
    /// Makes its figure from whatever has been found so far. This must be quick.
    pub(super) draw: fn(&ViewSettings, &ViewFindings) -> Drawn,
}

/// What views are about.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ViewSubject {
    Walk,
    /// Scaling laws and resources.
    Scaling,
}

/// What a view follows, other than its parameters.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Source {
    Nothing,
    /// A simulation, as it goes on.
    Animation(Animation),
    /// The length of the open query.
    Query,
}

/// The simulations that can be watched.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Animation {
    Walkers,
    /// Where they have been.
    Visits,
    /// The estimate of the mean time.
    Estimate,
    /// Whole trips, one after another.
    Trips,
}

/// How far a [`Source`] is followed, where no one is watching it.
pub struct Steps {
    /// What is counted.
    pub meaning: &'static str,
    /// How many, by default.
    pub usual: u64,
}

/// What a row has unless it says otherwise.
const WALK_VIEW: View = View {
    name: "",
    summary: "",
    subject: ViewSubject::Walk,
    parameters: &[],
    unused: walks::unused,
    axis: None,
    source: Source::Nothing,
    problems: walks::mean_time,
    presets: &[],
    draw: |_, _| Err(String::new()),
};

const SCALING_VIEW: View =
    View { subject: ViewSubject::Scaling, unused: |_| Vec::new(), problems: |_| Vec::new(), ..WALK_VIEW };

const WALK: &[&Parameter] = &[&walk::GEOMETRY, &walk::DIM, &walk::BIAS, &walk::WIDTH, &walk::DISTANCE, &walk::START];
const MATERIAL: &[&Parameter] = &[&PRESET, &DENSITY, &TEMPERATURE, &FLUX, &PARTICLE_SIZE, &GROSS_RATE];
const ZENO: &[&Parameter] = &[&ENERGY, &MEASURING, &PROGRAMS, &ZETA];

/// Every view, in the order in which they are offered.
pub static VIEWS: &[View] = &[
    View {
        name: "walkers",
        summary: "Walkers on their way to the meeting point",
        parameters: &[WALK, &[&walk::SPEED, &walk::SEED]],
        source: Source::Animation(Animation::Walkers),
        presets: &[presets::TWO_COMPUTERS],
        draw: walks::phase_space::walkers,
        ..WALK_VIEW
    },
    View {
        name: "density",
        summary: "Where the walkers spend their time",
        parameters: &[WALK, &[&walk::SEED]],
        source: Source::Animation(Animation::Visits),
        draw: walks::phase_space::density,
        ..WALK_VIEW
    },
    View {
        name: "estimate",
        summary: "The simulated mean time, closing in on the exact one",
        parameters: &[WALK, &[&walk::SEED]],
        source: Source::Animation(Animation::Estimate),
        presets: &[presets::BOUNDS],
        draw: walks::estimate::draw,
        ..WALK_VIEW
    },
    View {
        name: "times",
        summary: "The whole distribution of passage times",
        parameters: &[WALK, &[&walk::SEED]],
        source: Source::Animation(Animation::Trips),
        problems: walks::times::problems,
        presets: &[presets::LONG_TAIL],
        draw: walks::times::draw,
        ..WALK_VIEW
    },
    View {
        name: "sweep",
        summary: "The penalty against distance, width, bias or dimension",
        parameters: &[WALK, &[&walk::AGAINST, &walk::CURVES, &walk::SCALE]],
        unused: walks::sweep::unused,
        problems: walks::sweep::problems,
        presets: &[presets::CONSTRICTION, presets::RECESSIVE, presets::BIAS_LAW],
        draw: walks::sweep::draw,
        ..WALK_VIEW
    },
    View {
        name: "retreat",
        summary: "A recessive pair's mean position, which first falls back",
        parameters: &[&[&walk::BIAS, &walk::DISTANCE]],
        problems: walks::retreat::problems,
        draw: walks::retreat::draw,
        ..WALK_VIEW
    },
    View {
        name: "rate",
        summary: "Reversible and irreversible rates against size",
        parameters: &[&[&RADIUS], MATERIAL, &[&BITS_ERASED, &COMPARE, &PER]],
        axis: Some(&RADIUS),
        presets: &[presets::ONE_METRE, presets::FLESH_AND_SILICON],
        draw: scaling::rate::draw,
        ..SCALING_VIEW
    },
    View {
        name: "gravity",
        summary: "How gravity slows a machine's clocks",
        parameters: &[&[&RADIUS, &HOLLOW], MATERIAL],
        presets: &[presets::THREEFOLD],
        draw: scaling::gravity::slowdown,
        ..SCALING_VIEW
    },
    View {
        name: "shell",
        summary: "The best shape for a machine of this size",
        parameters: &[&[&RADIUS], MATERIAL],
        presets: &[presets::THE_BRINK],
        draw: scaling::gravity::shell,
        ..SCALING_VIEW
    },
    View {
        name: "architectures",
        summary: "Brownian, Lagrangian and Zeno machines compared",
        parameters: &[&[&RADIUS, &FLUCTUATIONS, &FRICTION], ZENO, MATERIAL, &[&PER]],
        axis: Some(&RADIUS),
        presets: &[presets::LEAKY],
        draw: scaling::laws::architectures,
        ..SCALING_VIEW
    },
    View {
        name: "tiers",
        summary: "Few fast particles, or many slow ones",
        parameters: &[&[&RADIUS], MATERIAL, &[&PER]],
        axis: Some(&RADIUS),
        draw: scaling::laws::tiers,
        ..SCALING_VIEW
    },
    View {
        name: "communication",
        summary: "What one meeting costs, against size",
        parameters: &[&[&RADIUS, &DIM, &WIDTH, &DISTANCE, &POWER_SHARE], MATERIAL],
        axis: Some(&RADIUS),
        problems: scaling::communication::problems,
        presets: &[presets::PLANETARY],
        draw: scaling::communication::draw,
        ..SCALING_VIEW
    },
    View {
        name: "availability",
        summary: "The share of a pool that one bias token can draw",
        parameters: &[&[&BIAS, &CAPACITY, &AREA]],
        axis: Some(&BIAS),
        presets: &[presets::WEAK_TOKENS],
        draw: scaling::resources::availability,
        ..SCALING_VIEW
    },
    View {
        name: "chain",
        summary: "A chain of tokens that drives a reaction uphill",
        parameters: &[&[&BIAS, &ALPHA, &BETA]],
        presets: &[presets::UPHILL],
        draw: scaling::resources::chain,
        ..SCALING_VIEW
    },
    View {
        name: "counter",
        summary: "A counter that finds the length that it needs",
        parameters: &[&[&BIAS, &ALPHA, &BETA]],
        presets: &[presets::BALANCED],
        draw: scaling::resources::counter,
        ..SCALING_VIEW
    },
    View {
        name: "cost",
        summary: "The time and heat of running a program",
        parameters: &[&[&RADIUS], MATERIAL, &[&BITS_ERASED]],
        axis: Some(&RADIUS),
        source: Source::Query,
        presets: &[presets::MY_PROGRAM],
        draw: scaling::cost::draw,
        ..SCALING_VIEW
    },
];

impl Source {
    /// What its steps count, and how many of them an export takes unless it is told.
    pub fn steps(self) -> Option<Steps> {
        let (meaning, usual) = match self {
            Source::Nothing => return None,
            Source::Query => ("The steps of the program", 1000),
            Source::Animation(Animation::Walkers) => ("The steps that each walker takes", 100),
            Source::Animation(Animation::Visits) => ("The steps that each walker takes", 100_000),
            Source::Animation(Animation::Estimate) => ("The steps to count, after the burn-in", 100_000_000),
            Source::Animation(Animation::Trips) => ("The most steps to spend on simulated trips", 10_000_000),
        };
        Some(Steps { meaning, usual })
    }
}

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

impl ViewSubject {
    /// The subcommand that exports its views.
    pub fn subcommand(self) -> &'static str {
        match self {
            ViewSubject::Walk => "walk",
            ViewSubject::Scaling => "scale",
        }
    }

    /// Its views. A panel opens on the first.
    pub fn views(self) -> Vec<&'static View> {
        VIEWS.iter().filter(|view| view.subject == self).collect()
    }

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
