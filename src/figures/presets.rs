//! ViewSettings that are worth a name. Each row of the table of views lists its own.

use super::ViewSettings;
use super::views::{View, ViewSubject};
use super::walks::sweep::{PenaltyScale, Variable};
use crate::physics::rates::{ENZYME, MOLECULAR, SILICON};
use crate::physics::units::AU;
use crate::physics::walk::{Geometry, Start};

/// Values for the parameters of one view.
pub struct Preset {
    pub name: &'static str,
    /// Where it stands in its subject's list.
    place: usize,
    /// What it shows, in a few words.
    pub summary: &'static str,
    set: fn(&mut ViewSettings),
}

/// A preset, with the view whose row lists it.
#[derive(Clone, Copy)]
pub struct ViewPreset {
    view: &'static View,
    pub preset: &'static Preset,
}

impl ViewPreset {
    pub fn all(subject: ViewSubject) -> Vec<ViewPreset> {
        let of_view = |view: &'static View| view.presets.iter().map(move |preset| ViewPreset { view, preset });
        let mut all: Vec<ViewPreset> = subject.views().into_iter().flat_map(of_view).collect();
        all.sort_by_key(|listed| listed.preset.place);
        all
    }

    /// Shows the view with the preset's values, and leaves the other parameters as they are.
    pub fn apply(self, settings: &mut ViewSettings) {
        settings.view = self.view;
        (self.preset.set)(settings);
    }
}

pub(super) const TWO_COMPUTERS: Preset = Preset {
    name: "two computers",
    place: 1,
    summary: "Watch them meet",
    set: |ViewSettings { walk, .. }| {
        walk.geometry = Geometry::Simplex;
        walk.dim = 2;
        walk.bias = 0.1;
        walk.width = 5;
        walk.distance = 20;
        walk.start = Start::Reflective;
        walk.speed = 2;
    },
};

pub(super) const BOUNDS: Preset = Preset {
    name: "bounds",
    place: 5,
    summary: "The estimate closing between them",
    set: |ViewSettings { walk, .. }| {
        walk.geometry = Geometry::Simplex;
        walk.dim = 2;
        walk.bias = 0.05;
        walk.width = 5;
        walk.distance = 10;
        walk.start = Start::Reflective;
    },
};

pub(super) const CONSTRICTION: Preset = Preset {
    name: "constriction",
    place: 2,
    summary: "The thesis's figure: penalty against distance, by width",
    set: |ViewSettings { walk, .. }| {
        walk.geometry = Geometry::Simplex;
        walk.dim = 2;
        walk.bias = 0.01;
        walk.start = Start::Uniform;
        walk.against = Variable::Distance;
        walk.curves = Some(Variable::Width);
        walk.scale = PenaltyScale::Normalised;
    },
};

pub(super) const RECESSIVE: Preset = Preset {
    name: "recessive",
    place: 3,
    summary: "The thesis's figure: excess against distance, by bias",
    set: |ViewSettings { walk, .. }| {
        walk.geometry = Geometry::Recessive;
        walk.against = Variable::Distance;
        walk.curves = Some(Variable::Bias);
        walk.scale = PenaltyScale::Steps;
    },
};

pub(super) const BIAS_LAW: Preset = Preset {
    name: "b^−d law",
    place: 4,
    summary: "The penalty against bias, by dimension",
    set: |ViewSettings { walk, .. }| {
        walk.geometry = Geometry::Simplex;
        walk.width = 2;
        walk.distance = 4;
        walk.start = Start::Reflective;
        walk.against = Variable::Bias;
        walk.curves = Some(Variable::Dim);
        walk.scale = PenaltyScale::Steps;
    },
};

pub(super) const ONE_METRE: Preset = Preset {
    name: "one metre",
    place: 1,
    summary: "The thesis's example, with its bias of 0.41",
    set: |ViewSettings { scaling, .. }| {
        scaling.use_material(MOLECULAR);
        scaling.compare = None;
        scaling.radius = 1.0;
    },
};

pub(super) const FLESH_AND_SILICON: Preset = Preset {
    name: "flesh and silicon",
    place: 2,
    summary: "Two materials compared",
    set: |ViewSettings { scaling, .. }| {
        scaling.use_material(ENZYME);
        scaling.compare = Some(SILICON);
        scaling.radius = 1e3;
    },
};

pub(super) const THE_BRINK: Preset = Preset {
    name: "the brink",
    place: 3,
    summary: "Near the Schwarzschild threshold, the best shell is hollow",
    set: |ViewSettings { scaling, .. }| {
        scaling.use_material(MOLECULAR);
        scaling.radius = 2.7 * AU;
    },
};

pub(super) const THREEFOLD: Preset = Preset {
    name: "threefold",
    place: 4,
    summary: "The slowdown of the most compact shells",
    set: |ViewSettings { scaling, .. }| {
        scaling.use_material(MOLECULAR);
        scaling.radius = 2.7 * AU;
        scaling.hollow = 0.7;
    },
};

pub(super) const LEAKY: Preset = Preset {
    name: "leaky",
    place: 5,
    summary: "Fluctuations take over from 100 m",
    set: |ViewSettings { scaling, .. }| {
        scaling.use_material(MOLECULAR);
        scaling.fluctuations = 3.6e21;
        scaling.radius = 100.0;
    },
};

pub(super) const PLANETARY: Preset = Preset {
    name: "planetary",
    place: 6,
    summary: "Meeting in a machine as large as the Earth",
    set: |ViewSettings { scaling, .. }| {
        scaling.use_material(MOLECULAR);
        scaling.radius = 6.371e6;
        scaling.dim = 2;
        scaling.width = 5;
        scaling.distance = 10;
    },
};

pub(super) const WEAK_TOKENS: Preset = Preset {
    name: "weak tokens",
    place: 7,
    summary: "Availability at a bias of 0.01",
    set: |ViewSettings { scaling, .. }| {
        scaling.bias = 0.01;
        scaling.capacity = 10.0;
        scaling.area = 0.1;
    },
};

pub(super) const UPHILL: Preset = Preset {
    name: "uphill",
    place: 8,
    summary: "A chain that drives a reaction against odds of ten",
    set: |ViewSettings { scaling, .. }| {
        scaling.bias = 0.1;
        scaling.alpha = 1.0;
        scaling.beta = 10.0;
    },
};

pub(super) const BALANCED: Preset = Preset {
    name: "balanced",
    place: 9,
    summary: "A counter with nothing to drive",
    set: |ViewSettings { scaling, .. }| {
        scaling.bias = 0.01;
        scaling.alpha = 1.0;
        scaling.beta = 1.0;
    },
};

pub(super) const MY_PROGRAM: Preset = Preset {
    name: "my program",
    place: 10,
    summary: "The open query, in a machine a kilometre in radius",
    set: |ViewSettings { scaling, .. }| {
        scaling.use_material(MOLECULAR);
        scaling.radius = 1e3;
    },
};

pub(super) const LONG_TAIL: Preset = Preset {
    name: "long tail",
    place: 6,
    summary: "A mean of 1.3 million steps, and a median of 2,127",
    set: |ViewSettings { walk, .. }| {
        walk.geometry = Geometry::Simplex;
        walk.dim = 2;
        walk.bias = 0.001;
        walk.width = 1;
        walk.distance = 5;
        walk.start = Start::Boundary;
    },
};
