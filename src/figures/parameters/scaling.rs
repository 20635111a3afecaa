//! The parameters of the views of scaling laws and resources. Each says itself what it means.

use super::Parameter;
use super::fields::{Choice, Number};
use crate::figures::scaling::Per;
use crate::physics::quantity::{Quantity, Unit};
use crate::physics::rates::{self, CRYOGENIC, ENZYME, MOLECULAR, SILICON};
use crate::physics::{gravity, resources, walk};

pub static RADIUS: Parameter = Parameter {
    symbol: "R",
    meaning: "The machine's outer radius.",
    field: &Number::by_ratios(rates::RADIUS, |settings| &mut settings.scaling.radius),
};

pub static PRESET: Parameter = Parameter {
    symbol: "",
    meaning: "A material, which sets the properties under it.",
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

pub static DENSITY: Parameter = Parameter {
    symbol: "ρ",
    meaning: "The mass of a cubic metre of the machine.",
    field: &Number::by_ratios(rates::DENSITY, |settings| &mut settings.scaling.material.density),
};

pub static TEMPERATURE: Parameter = Parameter {
    symbol: "T",
    meaning: "Its temperature, which sets the heat kT of a random step.",
    field: &Number::by_ratios(rates::TEMPERATURE, |settings| &mut settings.scaling.material.temperature),
};

pub static FLUX: Parameter = Parameter {
    symbol: "φ",
    meaning: "The power that each square metre of its surface can shed.",
    field: &Number::by_ratios(rates::FLUX, |settings| &mut settings.scaling.material.flux),
};

pub static PARTICLE_SIZE: Parameter = Parameter {
    symbol: "a",
    meaning: "The side of the cube that one computing particle takes.",
    field: &Number::by_ratios(rates::PARTICLE_SIZE, |settings| &mut settings.scaling.material.particle_size),
};

pub static GROSS_RATE: Parameter = Parameter {
    symbol: "λ",
    meaning: "A particle's steps in a second, forwards and back together.",
    field: &Number::by_ratios(rates::GROSS_RATE, |settings| &mut settings.scaling.material.gross_rate),
};

pub static BITS_ERASED: Parameter = Parameter {
    symbol: "I",
    meaning: "The bits that one irreversible step erases.",
    field: &Number::by_ratios(rates::BITS_ERASED, |settings| &mut settings.scaling.material.bits_erased),
};

pub static COMPARE: Parameter = Parameter {
    symbol: "",
    meaning: "A second material, to draw beside the first.",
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

pub static PER: Parameter = Parameter {
    symbol: "",
    meaning: "Rates for each m² of surface, which parts the curves, or for the whole machine.",
    field: &Choice::new("per", &[("area", Per::Area), ("machine", Per::Machine)], |settings| &mut settings.scaling.per),
};

pub static HOLLOW: Parameter = Parameter {
    symbol: "v₀",
    meaning: "The thick shell's inner radius over its outer.",
    field: &Number::by_steps(gravity::HOLLOW, 0.05, |settings| &mut settings.scaling.hollow),
};

pub static FLUCTUATIONS: Parameter = Parameter {
    symbol: "η",
    meaning: "The errors to mend, in nats for each cubic metre and second.",
    field: &Number::by_ratios(
        Quantity { name: "fluctuations", unit: Unit::Pure, least: 1.0, most: 1e40 },
        |settings| &mut settings.scaling.fluctuations,
    ),
};

pub static FRICTION: Parameter = Parameter {
    symbol: "γ",
    meaning: "A Lagrangian particle that runs at rate r sheds a power γr².",
    field: &Number::by_ratios(
        Quantity { name: "friction", unit: Unit::Si("J s"), least: 1e-45, most: 1.0 },
        |settings| &mut settings.scaling.friction,
    ),
};

pub static ENERGY: Parameter = Parameter {
    symbol: "ε",
    meaning: "The energy of each primitive of a Zeno machine.",
    field: &Number::by_ratios(Quantity { name: "energy", unit: Unit::Si("J"), least: 1e-35, most: 1.0 }, |settings| {
        &mut settings.scaling.zeno.energy
    }),
};

pub static MEASURING: Parameter = Parameter {
    symbol: "E_Z",
    meaning: "The energy that a Zeno machine spends on measuring each primitive.",
    field: &Number::by_ratios(
        Quantity { name: "measuring", unit: Unit::Si("J"), least: 1e-45, most: 1.0 },
        |settings| &mut settings.scaling.zeno.measuring,
    ),
};

pub static PROGRAMS: Parameter = Parameter {
    symbol: "g",
    meaning: "The programs that each primitive of a Zeno machine can run.",
    field: &Number::by_ratios(Quantity { name: "programs", unit: Unit::Count, least: 2.0, most: 1e9 }, |settings| {
        &mut settings.scaling.zeno.programs
    }),
};

pub static ZETA: Parameter = Parameter {
    symbol: "ζ",
    meaning: "1 − 1/W, where W counts the states that a Zeno measurement must choose among.",
    field: &Number::by_steps(Quantity { name: "zeta", unit: Unit::Pure, least: 0.5, most: 0.999 }, 0.05, |settings| {
        &mut settings.scaling.zeno.zeta
    }),
};

pub static DIM: Parameter = Parameter {
    symbol: "d",
    meaning: "How many computers must meet.",
    field: &Number::by_ratios(walk::DIMENSION, |settings| &mut settings.scaling.dim),
};

pub static WIDTH: Parameter = Parameter {
    symbol: "w",
    meaning: "They have met when fewer than w steps are left among them all.",
    field: &Number::by_ratios(Quantity { most: 100.0, ..walk::WIDTH }, |settings| &mut settings.scaling.width),
};

pub static DISTANCE: Parameter = Parameter {
    symbol: "s",
    meaning: "The net steps from the start to the meeting.",
    field: &Number::by_ratios(Quantity { most: 1000.0, ..walk::DISTANCE }, |settings| &mut settings.scaling.distance),
};

pub static POWER_SHARE: Parameter = Parameter {
    symbol: "κ",
    meaning: "The power spent on meeting, over that spent on independent work.",
    field: &Number::by_ratios(Quantity { name: "power-share", unit: Unit::Pure, least: 1e-9, most: 1e3 }, |settings| {
        &mut settings.scaling.power_share
    }),
};

pub static BIAS: Parameter = Parameter {
    symbol: "b",
    meaning: "How much likelier a step forwards is than one back.",
    field: &Number::by_ratios(Quantity { least: 1e-7, ..resources::BIAS }, |settings| &mut settings.scaling.bias),
};

pub static CAPACITY: Parameter = Parameter {
    symbol: "n",
    meaning: "The units that one carrier or compartment can hold.",
    field: &Number::by_ratios(resources::SIZE, |settings| &mut settings.scaling.capacity),
};

pub static AREA: Parameter = Parameter {
    symbol: "A",
    meaning: "The share of a compartment that is membrane.",
    field: &Number::by_ratios(resources::AREA, |settings| &mut settings.scaling.area),
};

pub static ALPHA: Parameter = Parameter {
    symbol: "α",
    meaning: "The rate of the driven reaction, in units of the gross rate.",
    field: &Number::by_ratios(resources::ALPHA, |settings| &mut settings.scaling.alpha),
};

pub static BETA: Parameter = Parameter {
    symbol: "β",
    meaning: "The rate of its reverse, in the same units.",
    field: &Number::by_ratios(resources::BETA, |settings| &mut settings.scaling.beta),
};
