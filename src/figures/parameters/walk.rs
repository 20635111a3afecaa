//! The parameters of the views of walks. Each says itself what it means.

use super::Parameter;
use super::fields::{Choice, Number};
use crate::figures::walks::sweep::{PenaltyScale, Variable};
use crate::physics::quantity::{Quantity, Unit};
use crate::physics::walk::{self, Geometry, Start};

pub static GEOMETRY: Parameter = Parameter {
    symbol: "",
    meaning: "A computer stops at the meeting point (simplex), or may run past it (recessive).",
    field: &Choice::new(
        "geometry",
        &[("simplex", Geometry::Simplex), ("recessive", Geometry::Recessive)],
        |settings| &mut settings.walk.geometry,
    ),
};

pub static DIM: Parameter = Parameter {
    symbol: "d",
    meaning: "How many computers must meet.",
    field: &Number::by_ratios(walk::DIMENSION, |settings| &mut settings.walk.dim),
};

pub static BIAS: Parameter = Parameter {
    symbol: "b",
    meaning: "How much likelier a step forwards is than one back.",
    field: &Number::by_ratios(walk::BIAS, |settings| &mut settings.walk.bias),
};

pub static WIDTH: Parameter = Parameter {
    symbol: "w",
    meaning: "They have met when fewer than w steps are left among them all.",
    field: &Number::by_ratios(walk::WIDTH, |settings| &mut settings.walk.width),
};

pub static DISTANCE: Parameter = Parameter {
    symbol: "s",
    meaning: "The net steps from the start to the meeting.",
    field: &Number::by_ratios(walk::DISTANCE, |settings| &mut settings.walk.distance),
};

pub static START: Parameter = Parameter {
    symbol: "",
    meaning: "How the steps to go are shared among the computers at first.",
    field: &Choice::new(
        "start",
        &[
            ("reflective", Start::Reflective),
            ("uniform", Start::Uniform),
            ("boundary", Start::Boundary),
            ("centre", Start::Centre),
        ],
        |settings| &mut settings.walk.start,
    ),
};

pub static AGAINST: Parameter = Parameter {
    symbol: "",
    meaning: "What varies along the horizontal axis.",
    field: &Choice::new(
        "against",
        &[
            ("distance", Variable::Distance),
            ("width", Variable::Width),
            ("bias", Variable::Bias),
            ("dim", Variable::Dim),
        ],
        |settings| &mut settings.walk.against,
    ),
};

pub static CURVES: Parameter = Parameter {
    symbol: "",
    meaning: "What differs from one curve to the next.",
    field: &Choice::new(
        "curves",
        &[
            ("one", None),
            ("width", Some(Variable::Width)),
            ("bias", Some(Variable::Bias)),
            ("dim", Some(Variable::Dim)),
        ],
        |settings| &mut settings.walk.curves,
    ),
};

pub static SCALE: Parameter = Parameter {
    symbol: "",
    meaning: "Whether the penalty is in steps, or in multiples of its lower bound.",
    field: &Choice::new(
        "scale",
        &[("steps", PenaltyScale::Steps), ("normalised", PenaltyScale::Normalised)],
        |settings| &mut settings.walk.scale,
    ),
};

pub static SPEED: Parameter = Parameter {
    symbol: "",
    meaning: "The steps that each walker takes in one frame.",
    field: &Number::by_ratios(Quantity { name: "speed", unit: Unit::Count, least: 1.0, most: 2000.0 }, |settings| {
        &mut settings.walk.speed
    }),
};

pub static SEED: Parameter = Parameter {
    symbol: "",
    meaning: "What the random steps follow from.",
    field: &Number::by_ratios(Quantity { name: "seed", unit: Unit::Count, least: 0.0, most: 1e15 }, |settings| {
        &mut settings.walk.seed
    }),
};
