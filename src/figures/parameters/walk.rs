//! The parameters of the views of walks.

use super::Parameter;
use super::fields::{Choice, Number};
use crate::figures::walks::sweep::{PenaltyScale, Variable};
use crate::physics::quantity::{Quantity, Unit};
use crate::physics::walk::{self, Geometry, Start};

/// Whether a computer must stop at the meeting point (simplex), or may run on past it (recessive).
pub static GEOMETRY: Parameter = Parameter {
    field: &Choice::new(
        "geometry",
        &[("simplex", Geometry::Simplex), ("recessive", Geometry::Recessive)],
        |settings| &mut settings.walk.geometry,
    ),
};

/// How many computers must meet.
pub static DIM: Parameter = Parameter { field: &Number::by_ratios(walk::DIMENSION, |settings| &mut settings.walk.dim) };

/// How much likelier a step forwards is than one back.
pub static BIAS: Parameter = Parameter { field: &Number::by_ratios(walk::BIAS, |settings| &mut settings.walk.bias) };

/// They have met when fewer than w steps are left among them all.
pub static WIDTH: Parameter = Parameter { field: &Number::by_ratios(walk::WIDTH, |settings| &mut settings.walk.width) };

/// The net steps from the start to the meeting.
pub static DISTANCE: Parameter =
    Parameter { field: &Number::by_ratios(walk::DISTANCE, |settings| &mut settings.walk.distance) };

/// How the steps to go are shared among the computers at first.
pub static START: Parameter = Parameter {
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

/// What varies along the horizontal axis.
pub static AGAINST: Parameter = Parameter {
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

/// What differs from one curve to the next.
pub static CURVES: Parameter = Parameter {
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

/// Whether the penalty is in steps, or in multiples of its lower bound.
pub static SCALE: Parameter = Parameter {
    field: &Choice::new(
        "scale",
        &[("steps", PenaltyScale::Steps), ("normalised", PenaltyScale::Normalised)],
        |settings| &mut settings.walk.scale,
    ),
};

/// The steps that each walker takes in one frame.
pub static SPEED: Parameter = Parameter {
    field: &Number::by_ratios(Quantity { name: "speed", unit: Unit::Count, least: 1.0, most: 2000.0 }, |settings| {
        &mut settings.walk.speed
    }),
};

/// What the random steps follow from.
pub static SEED: Parameter = Parameter {
    field: &Number::by_ratios(Quantity { name: "seed", unit: Unit::Count, least: 0.0, most: 1e15 }, |settings| {
        &mut settings.walk.seed
    }),
};
