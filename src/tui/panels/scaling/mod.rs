//! The Scaling panel: its parameters, and the figure for each view.

#[cfg(test)]
mod tests;

use ratatui::layout::Rect;

use super::explorer::dials::{Dial, Dials, Kind};
use super::explorer::{self, Explorer, Explores, Preset};
use super::{Info, Panel, SourcePlace, export};
use crate::figures::{Plate, resources as sharing, scaling};
use crate::physics::gravity::HOLLOW;
use crate::physics::quantity::{Quantity, Unit};
use crate::physics::rates::{self, Material, PARAMETERS, RADIUS};
use crate::physics::resources::{ALPHA, AREA, BETA, BIAS, SIZE};
use crate::physics::walk::{DIMENSION, DISTANCE, WIDTH, Walk};
use crate::tui::context::Context;
use crate::tui::shell::Job;
use crate::tui::shell::command::{Hint, hint};
use crate::tui::widgets::Canvas;

const INFO: Info = Info {
    name: "Scaling",
    introduction: "Scaling shows how fast a machine of any size could compute, as matter, heat and gravity limit it in \
                   turn. Each view is one law.",
    commands: explorer::commands::<ScalingPanel>,
    scopes: &[explorer::SCOPE, export::SCOPE],
    source: SourcePlace::Absent,
    shows_query: true,
};

/// The footer's hints.
const HINTS: &[Hint] = &[
    hint("previous-parameter next-parameter", "select"),
    hint("decrease increase", "change"),
    hint("next-view", "view"),
    hint("readout-left readout-right", "cursor"),
    hint("presets", "presets"),
    hint("type-value", "type"),
    hint("export", "export"),
];

const VIEWS: [&str; 10] =
    ["rate", "gravity", "shell", "architectures", "tiers", "communication", "availability", "chain", "counter", "cost"];

const PRESETS: &[Preset] = &[
    (
        "one metre",
        "The thesis's example, with its bias of 0.41",
        "view rate, preset molecular, compare nothing, radius 1 m",
    ),
    ("flesh and silicon", "Two materials compared", "view rate, preset enzyme, compare silicon, radius 1 km"),
    (
        "the brink",
        "Near the Schwarzschild threshold, the best shell is hollow",
        "view shell, preset molecular, radius 2.7 AU",
    ),
    ("threefold", "The slowdown of the most compact shells", "view gravity, preset molecular, radius 2.7 AU, v-0 0.7"),
    (
        "leaky",
        "Fluctuations take over from 100 m",
        "view architectures, preset molecular, fluctuations 3.6e21, radius 100 m",
    ),
    (
        "planetary",
        "Meeting in a machine as large as the Earth",
        "view communication, preset molecular, radius 6371 km, dim 2, width 5, distance 10",
    ),
    ("weak tokens", "Availability at a bias of 0.01", "view availability, bias 0.01, n 10, area 0.1"),
    ("uphill", "A chain that drives a reaction against odds of ten", "view chain, bias 0.1, alpha 1, beta 10"),
    ("balanced", "A counter with nothing to drive", "view counter, bias 0.01, alpha 1, beta 1"),
    ("my program", "The open query, in a machine a kilometre in radius", "view cost, preset molecular, radius 1 km"),
];

/// The most solved walks that are kept, so that turning a dial back finds them again.
const SOLVED_KEPT: usize = 400;

/// The state of the Scaling panel.
pub struct ScalingPanel {
    /// Its parameters and figure.
    explorer: Explorer,
    /// The preset, and the material, as they were when the figure was last made.
    last: (&'static str, [f64; 6]),
    solved: Vec<(Walk, Option<f64>)>,
    solver: Job,
}

impl Default for ScalingPanel {
    fn default() -> ScalingPanel {
        let usual = rates::preset(rates::PRESET_NAMES[0]).unwrap_or_default();
        let own = |name, unit, range, value| Dial::ratio(Quantity { name, unit, range }, value);
        let mut dials = vec![
            Dial::choice("view", &VIEWS),
            Dial::ratio(RADIUS, 1.0),
            Dial::choice("preset", &["molecular", "enzyme", "silicon", "cryogenic", "own"]),
        ];
        dials.extend(PARAMETERS.into_iter().zip(usual).map(|(quantity, value)| Dial::ratio(quantity, value)));
        dials.extend([
            Dial::choice("compare", &["nothing", "molecular", "enzyme", "silicon", "cryogenic"]),
            Dial { kind: Kind::Even(HOLLOW, 0.05), value: 0.7 },
            own("fluctuations", Unit::Pure, (1.0, 1e40), 1e20),
            own("friction", Unit::Si("J s"), (1e-45, 1.0), 1e-24),
            own("energy", Unit::Si("J"), (1e-35, 1.0), 4e-21),
            own("measuring", Unit::Si("J"), (1e-45, 1.0), 4e-21),
            own("programs", Unit::Count, (2.0, 1e9), 2.0),
            Dial {
                kind: Kind::Even(Quantity { name: "zeta", unit: Unit::Pure, range: (0.5, 0.999) }, 0.05),
                value: 0.5,
            },
            Dial::ratio(DIMENSION, 2.0),
            Dial::ratio(Quantity { range: (1.0, 100.0), ..WIDTH }, 5.0),
            Dial::ratio(Quantity { range: (1.0, 1000.0), ..DISTANCE }, 10.0),
            own("power-share", Unit::Pure, (1e-9, 1e3), 1.0),
            Dial::ratio(Quantity { range: (1e-7, 1.0), ..BIAS }, 0.01),
            Dial::ratio(SIZE, 10.0),
            Dial::ratio(AREA, 0.1),
            Dial::ratio(ALPHA, 1.0),
            Dial::ratio(BETA, 10.0),
        ]);
        ScalingPanel {
            explorer: Explorer::new(Dials(dials), PRESETS),
            last: (rates::PRESET_NAMES[0], usual),
            solved: Vec::new(),
            solver: Job::default(),
        }
    }
}

impl ScalingPanel {
    /// The material. A new preset sets its parameters, and a changed parameter makes the preset the user's own.
    fn material(&mut self) -> Material {
        let dials = &mut self.explorer.dials;
        let (preset, values) = (dials.word("preset"), PARAMETERS.map(|quantity| dials.value(quantity.name)));
        let values = rates::preset(preset).filter(|_| preset != self.last.0).unwrap_or(values);
        for dial in &mut dials.0 {
            PARAMETERS
                .iter()
                .position(|quantity| quantity.name == dial.name())
                .inspect(|&place| dial.value = values[place]);
        }
        if rates::preset(preset).is_some_and(|usual| usual != values) {
            let _ = dials.set("preset own");
        }
        self.last = (dials.word("preset"), values);
        values.into()
    }

    fn shown(&self) -> Vec<&'static str> {
        let material = ["density", "temperature", "flux", "particle-size", "gross-rate"];
        let with_material = |before: &[&'static str], after: &[&'static str]| {
            [&["view", "radius"], before, &["preset"], &material, after].concat()
        };
        match self.explorer.dials.word("view") {
            "rate" => with_material(&[], &["bits-erased", "compare"]),
            "gravity" => with_material(&["v-0"], &[]),
            "architectures" => {
                with_material(&["fluctuations", "friction", "energy", "measuring", "programs", "zeta"], &[])
            }
            "communication" => with_material(&["dim", "width", "distance", "power-share"], &[]),
            "availability" => vec!["view", "bias", "n", "area"],
            "chain" | "counter" => vec!["view", "bias", "alpha", "beta"],
            "cost" => with_material(&[], &["bits-erased"]),
            _ => with_material(&[], &[]),
        }
    }

    fn plate(&mut self, context: &Context, material: &Material) -> Result<Plate, String> {
        let dials = &self.explorer.dials;
        let (value, radius) = (|name| dials.value(name), dials.value("radius"));
        Ok(match dials.word("view") {
            "rate" => scaling::rate(
                material,
                radius,
                rates::preset(dials.word("compare")).map(|other| (dials.word("compare"), other.into())),
            ),
            "gravity" => scaling::gravity(material, radius, value("v-0")),
            "shell" => scaling::shell(material, radius),
            "architectures" => scaling::architectures(
                material,
                radius,
                ["energy", "measuring", "programs", "zeta"].map(value),
                value("friction"),
                value("fluctuations"),
            ),
            "tiers" => scaling::tiers(material, radius),
            "availability" => sharing::availability(value("bias"), value("n"), value("area")),
            "chain" => sharing::chain(value("bias"), value("alpha"), value("beta"))?,
            "counter" => sharing::counter(value("bias"), value("alpha"), value("beta")),
            "communication" => {
                let (walks, share) = (
                    scaling::meetings(material, radius, ["dim", "width", "distance"].map(|name| value(name) as usize)),
                    value("power-share"),
                );
                let known = |walk: &Walk| self.solved.iter().find(|(other, _)| other == walk).map(|&(_, time)| time);
                let plate = scaling::communication(material, &walks, |walk| known(walk).flatten(), share);
                walks
                    .iter()
                    .rev()
                    .map(|&(_, walk)| walk)
                    .find(|walk| known(walk).is_none())
                    .inspect(|&walk| self.solve_meeting(context, walk));
                plate
            }
            _ => {
                let stepper = context
                    .run
                    .stepper()
                    .ok_or_else(|| context.shell.with_keys("No query is open. Press {prompt} and type one."))?;
                let (steps, more) =
                    stepper.last_step().map_or((stepper.surveyed_steps(), " so far"), |steps| (steps, ""));
                let query: String = stepper.machine().query().text.chars().take(40).collect();
                scaling::cost(material, radius, steps.max(1) as f64, &format!("{query}, {steps} steps{more}"))
            }
        })
    }

    /// Solves one walk in the background, unless another is being solved. Its answer asks for the next.
    fn solve_meeting(&mut self, context: &Context, walk: Walk) {
        if self.solver.is_running() {
            return;
        }
        self.solver = context.shell.start("the solver", move |reporter| {
            let time = walk.solve().ok();
            reporter.conclude(move |panel: &mut ScalingPanel, context| {
                panel.solved.drain(..panel.solved.len().saturating_sub(SOLVED_KEPT));
                panel.solved.push((walk, time));
                panel.apply_parameters(context);
            });
        });
    }
}

impl Explores for ScalingPanel {
    fn explorer(&self) -> &Explorer {
        &self.explorer
    }

    fn explorer_mut(&mut self) -> &mut Explorer {
        &mut self.explorer
    }

    fn apply_parameters(&mut self, context: &Context) {
        let material = self.material();
        let plate = self.plate(context, &material);
        let shown = self.shown();
        let explorer = &mut self.explorer;
        explorer.show(shown);
        // Where the horizontal axis is a parameter, the cursor and that parameter are one.
        let linked = plate.as_ref().ok().and_then(|plate| {
            ["radius", "bias"]
                .into_iter()
                .find(|name| plate.figure.x.label.starts_with(name))
                .zip(Some(plate.figure.scales()[0]))
        });
        explorer.cursor = linked
            .map(|(name, scale)| scale.share(explorer.dials.value(name)))
            .or(explorer.cursor.filter(|_| explorer.linked.is_none()));
        (explorer.linked, explorer.plate) = (linked, plate);
    }
}

impl Panel for ScalingPanel {
    fn info(&self) -> &'static Info {
        &INFO
    }

    fn hints(&self, _: &Context) -> &'static [Hint] {
        HINTS
    }

    fn enter(&mut self, context: &mut Context) {
        self.apply_parameters(context);
    }

    /// The cost of a query follows its survey.
    fn refresh(&mut self, context: &mut Context) {
        if self.explorer.dials.word("view") == "cost" {
            self.apply_parameters(context);
        }
    }

    fn interrupt(&mut self, _: bool) -> bool {
        self.solver.cancel()
    }

    fn draw(&self, _: &Context, canvas: &mut Canvas, area: Rect) {
        explorer::draw(self, canvas, area, "");
    }
}
