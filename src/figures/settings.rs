//! The value of every parameter.

use super::parameters::{Parameter, VIEW, scaling};
use super::scaling::Per;
use super::views::{View, ViewSubject};
use super::walks::sweep::{PenaltyScale, Variable};
use crate::physics::quantity::{Quantity, Unit};
use crate::physics::rates::{self, MOLECULAR, Material, NamedMaterial, Zeno};
use crate::physics::walk::{Geometry, Start, Walk};
use crate::plot::{Span, WhichAxis};

/// A view, and all that it or any other could be drawn from.
#[derive(Clone, Copy)]
pub struct ViewSettings {
    pub view: &'static View,
    /// What the views of walks use.
    pub(super) walk: WalkSettings,
    /// What the views of scaling laws use.
    pub(super) scaling: ScalingSettings,
}

/// The fields behind [`super::parameters::walk`], which says what each means.
#[derive(Clone, Copy)]
pub(super) struct WalkSettings {
    pub geometry: Geometry,
    pub dim: usize,
    pub bias: f64,
    pub width: usize,
    pub distance: usize,
    pub start: Start,
    pub against: Variable,
    pub curves: Option<Variable>,
    pub scale: PenaltyScale,
    pub speed: u64,
    pub seed: u64,
}

/// The fields behind [`super::parameters::scaling`], which says what each means.
#[derive(Clone, Copy)]
pub(super) struct ScalingSettings {
    pub radius: f64,
    /// What `material` is called, unless it is the user's own.
    pub preset: Option<NamedMaterial>,
    pub material: Material,
    pub compare: Option<NamedMaterial>,
    pub per: Per,
    pub hollow: f64,
    pub fluctuations: f64,
    pub friction: f64,
    pub zeno: Zeno,
    pub dim: usize,
    pub width: usize,
    pub distance: usize,
    pub power_share: f64,
    pub bias: f64,
    pub capacity: f64,
    pub area: f64,
    pub alpha: f64,
    pub beta: f64,
    /// The part of the horizontal axis that has been zoomed to, so that curves can have their points there.
    pub window: Option<Span>,
}

const USUAL_WALK: WalkSettings = WalkSettings {
    geometry: Geometry::Simplex,
    dim: 2,
    bias: 0.1,
    width: 5,
    distance: 20,
    start: Start::Reflective,
    against: Variable::Distance,
    curves: None,
    scale: PenaltyScale::Steps,
    speed: 2,
    seed: 1,
};

const USUAL_SCALING: ScalingSettings = ScalingSettings {
    radius: 1.0,
    preset: Some(MOLECULAR),
    material: MOLECULAR.material,
    compare: None,
    per: Per::Area,
    window: None,
    hollow: 0.7,
    fluctuations: 1e20,
    friction: 1e-24,
    zeno: Zeno { energy: 4e-21, measuring: 4e-21, programs: 2.0, zeta: 0.5 },
    dim: 2,
    width: 5,
    distance: 10,
    power_share: 1.0,
    bias: 0.01,
    capacity: 10.0,
    area: 0.1,
    alpha: 1.0,
    beta: 10.0,
};

impl ViewSettings {
    /// A view with the usual values.
    pub fn new(view: &'static View) -> ViewSettings {
        ViewSettings { view, walk: USUAL_WALK, scaling: USUAL_SCALING }
    }

    pub fn subject(&self) -> ViewSubject {
        self.view.subject
    }

    /// The parameters that bear on the figure as it is set.
    pub fn used(&self) -> Vec<&'static Parameter> {
        let unused = (self.view.unused)(self);
        self.view.parameters().filter(|parameter| !unused.contains(parameter)).collect()
    }

    /// The same, after the one that chooses the view.
    pub fn listed(&self) -> Vec<&'static Parameter> {
        [vec![&VIEW], self.used()].concat()
    }

    /// Applies what a user has typed, such as `bias 0.1, width 5`, or none of it if a part is wrong.
    pub fn assign(&mut self, text: &str) -> Result<(), String> {
        let known = self.subject().parameters();
        let mut changed = *self;
        for assignment in text.split(',').map(str::trim) {
            let (name, value) = assignment.split_once([' ', '=']).unwrap_or((assignment, ""));
            let name = name.replace('_', "-");
            let Some(parameter) = known.iter().find(|parameter| parameter.name() == name) else {
                let names: Vec<&str> = known.iter().map(|parameter| parameter.name()).collect();
                return Err(format!("there is no parameter `{name}`; the parameters are {}", names.join(", ")));
            };
            parameter.set(&mut changed, value.trim_start_matches([' ', '=']))?;
        }
        *self = changed;
        Ok(())
    }

    /// What the random steps follow from.
    pub fn seed(&self) -> u64 {
        self.walk.seed
    }

    /// Reads the part of an axis to zoom to, as `FROM..TO`. Along the radius, the ends may have units.
    pub fn read_window(&self, which: WhichAxis, text: &str) -> Result<Span, String> {
        const END: Quantity = Quantity { name: "each end of a range", unit: Unit::Pure, least: -1e300, most: 1e300 };
        let is_radius = which == WhichAxis::Horizontal && self.view.axis == Some(&scaling::RADIUS);
        let quantity = if is_radius { rates::RADIUS } else { END };
        let (least, most) = text.split_once("..").ok_or(format!("`{text}` is not a range: write FROM..TO"))?;
        Ok(Span { least: quantity.parse(least)?, most: quantity.parse(most)? })
    }
}

impl WalkSettings {
    /// The walk that they describe.
    pub fn walk(&self) -> Walk {
        let WalkSettings { geometry, dim, bias, width, distance, start, .. } = *self;
        match geometry {
            Geometry::Simplex => Walk { geometry, dim, bias, width, distance, start },
            Geometry::Recessive => Walk::recessive(bias, distance),
        }
    }
}

impl ScalingSettings {
    /// Sets every property of the material.
    pub fn use_material(&mut self, named: NamedMaterial) {
        self.preset = Some(named);
        self.material = named.material;
    }

    /// Keeps the material and its name in step after a change. A new name sets the material, and a changed material
    /// is the user's own.
    pub fn reconcile(&mut self, before: &ScalingSettings) {
        match self.preset {
            Some(named) if self.preset != before.preset => self.material = named.material,
            Some(named) if self.material != named.material => self.preset = None,
            _ => {}
        }
    }
}
