//! The parameters of the views of scaling laws and resources.

use super::Parameter;
use super::fields::{Choice, Number};
use crate::physics::quantity::{Quantity, Unit};
use crate::physics::rates::{self, CRYOGENIC, ENZYME, MOLECULAR, SILICON};
use crate::physics::{gravity, resources, walk};

/// The machine's outer radius.
pub static RADIUS: Parameter =
    Parameter { field: &Number::by_ratios(rates::RADIUS, |settings| &mut settings.scaling.radius) };

/// A material, which sets the properties under it.
pub static PRESET: Parameter = Parameter {
    field: &Choice::new(
        "preset",
        &[
            (MOLECULAR.name, Some(MOLECULAR)),
            (ENZYME.name, Some(ENZYME)),
            (SILICON.name, Some(SILICON)),
            (CRYOGENIC.name, Some(CRYOGENIC)),
            ("own", None),
        ],
        |settings| &mut settings.scaling.preset,
    ),
};

/// The mass of a cubic metre of the machine.
pub static DENSITY: Parameter =
    Parameter { field: &Number::by_ratios(rates::DENSITY, |settings| &mut settings.scaling.material.density) };

/// Its temperature, which sets the heat kT of a random step.
pub static TEMPERATURE: Parameter =
    Parameter { field: &Number::by_ratios(rates::TEMPERATURE, |settings| &mut settings.scaling.material.temperature) };

/// The power that each square metre of its surface can shed.
pub static FLUX: Parameter =
    Parameter { field: &Number::by_ratios(rates::FLUX, |settings| &mut settings.scaling.material.flux) };

/// The side of the cube that one computing particle takes.
pub static PARTICLE_SIZE: Parameter = Parameter {
    field: &Number::by_ratios(rates::PARTICLE_SIZE, |settings| &mut settings.scaling.material.particle_size),
};

/// A particle's steps in a second, forwards and back together.
pub static GROSS_RATE: Parameter =
    Parameter { field: &Number::by_ratios(rates::GROSS_RATE, |settings| &mut settings.scaling.material.gross_rate) };

/// The bits that one irreversible step erases.
pub static BITS_ERASED: Parameter =
    Parameter { field: &Number::by_ratios(rates::BITS_ERASED, |settings| &mut settings.scaling.material.bits_erased) };

/// A second material, to draw beside the first.
pub static COMPARE: Parameter = Parameter {
    field: &Choice::new(
        "compare",
        &[
            ("nothing", None),
            (MOLECULAR.name, Some(MOLECULAR)),
            (ENZYME.name, Some(ENZYME)),
            (SILICON.name, Some(SILICON)),
            (CRYOGENIC.name, Some(CRYOGENIC)),
        ],
        |settings| &mut settings.scaling.compare,
    ),
};

/// The thick shell's inner radius over its outer.
pub static HOLLOW: Parameter =
    Parameter { field: &Number::by_steps(gravity::HOLLOW, 0.05, |settings| &mut settings.scaling.hollow) };

/// The errors to mend, in nats for each cubic metre and second.
pub static FLUCTUATIONS: Parameter = Parameter {
    field: &Number::by_ratios(
        Quantity { name: "fluctuations", unit: Unit::Pure, least: 1.0, most: 1e40 },
        |settings| &mut settings.scaling.fluctuations,
    ),
};

/// A Lagrangian particle that runs at rate r sheds a power γr².
pub static FRICTION: Parameter = Parameter {
    field: &Number::by_ratios(
        Quantity { name: "friction", unit: Unit::Si("J s"), least: 1e-45, most: 1.0 },
        |settings| &mut settings.scaling.friction,
    ),
};

/// The energy of each primitive of a Zeno machine.
pub static ENERGY: Parameter = Parameter {
    field: &Number::by_ratios(Quantity { name: "energy", unit: Unit::Si("J"), least: 1e-35, most: 1.0 }, |settings| {
        &mut settings.scaling.zeno.energy
    }),
};

/// The energy that a Zeno machine spends on measuring each primitive.
pub static MEASURING: Parameter = Parameter {
    field: &Number::by_ratios(
        Quantity { name: "measuring", unit: Unit::Si("J"), least: 1e-45, most: 1.0 },
        |settings| &mut settings.scaling.zeno.measuring,
    ),
};

/// The programs that each primitive of a Zeno machine can run.
pub static PROGRAMS: Parameter = Parameter {
    field: &Number::by_ratios(Quantity { name: "programs", unit: Unit::Count, least: 2.0, most: 1e9 }, |settings| {
        &mut settings.scaling.zeno.programs
    }),
};

/// A factor in the entropy that each Zeno measurement makes.
pub static ZETA: Parameter = Parameter {
    field: &Number::by_steps(Quantity { name: "zeta", unit: Unit::Pure, least: 0.5, most: 0.999 }, 0.05, |settings| {
        &mut settings.scaling.zeno.zeta
    }),
};

/// How many computers must meet.
pub static DIM: Parameter =
    Parameter { field: &Number::by_ratios(walk::DIMENSION, |settings| &mut settings.scaling.dim) };

/// They have met when fewer than w steps are left among them all.
pub static WIDTH: Parameter = Parameter {
    field: &Number::by_ratios(Quantity { most: 100.0, ..walk::WIDTH }, |settings| &mut settings.scaling.width),
};

/// The net steps from the start to the meeting.
pub static DISTANCE: Parameter = Parameter {
    field: &Number::by_ratios(Quantity { most: 1000.0, ..walk::DISTANCE }, |settings| &mut settings.scaling.distance),
};

/// The power spent on meeting, over that spent on independent work.
pub static POWER_SHARE: Parameter = Parameter {
    field: &Number::by_ratios(Quantity { name: "power-share", unit: Unit::Pure, least: 1e-9, most: 1e3 }, |settings| {
        &mut settings.scaling.power_share
    }),
};

/// How much likelier a step forwards is than one back.
pub static BIAS: Parameter = Parameter {
    field: &Number::by_ratios(Quantity { least: 1e-7, ..resources::BIAS }, |settings| &mut settings.scaling.bias),
};

/// The units that one carrier or compartment can hold.
pub static CAPACITY: Parameter =
    Parameter { field: &Number::by_ratios(resources::SIZE, |settings| &mut settings.scaling.capacity) };

/// The share of a compartment that is membrane.
pub static AREA: Parameter =
    Parameter { field: &Number::by_ratios(resources::AREA, |settings| &mut settings.scaling.area) };

/// The rate of the driven reaction, in units of the gross rate.
pub static ALPHA: Parameter =
    Parameter { field: &Number::by_ratios(resources::ALPHA, |settings| &mut settings.scaling.alpha) };

/// The rate of its reverse, in the same units.
pub static BETA: Parameter =
    Parameter { field: &Number::by_ratios(resources::BETA, |settings| &mut settings.scaling.beta) };
