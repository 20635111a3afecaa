//! Figures of the scaling laws.

use super::Plate;
use crate::physics::gravity::{MOST_COMPACT, Shell};
use crate::physics::quantity::{number, spaced, with_unit};
use crate::physics::rates::{Material, RADIUS, Rates};
use crate::physics::units::{AU, LIGHT_YEAR};
use crate::physics::walk::formulas::FormulaKind;
use crate::physics::walk::{Start, Walk};
use crate::plot::{Axis, Figure, Heat, Series, Stroke};

/// The points in a curve.
const POINTS: usize = 200;

const LANDMARKS: [(f64, &str); 5] =
    [(1e-5, "cell"), (1.0, "1 m"), (6.371e6, "Earth"), (AU, "1 AU"), (5e4 * LIGHT_YEAR, "galaxy")];

/// Each regime's limit, and the exponent of the reversible rate in it.
pub const REGIMES: [(&str, &str); 4] =
    [("matter", "R³"), ("heat", "R^2.5"), ("heat and gravity", "R^1.5"), ("gravity", "R")];

fn against_radius(title: &str, y: &str, (least, most): (f64, f64), series: Vec<Series>) -> Figure {
    let landmarks = LANDMARKS.map(|(radius, name)| (radius, name.into())).into();
    Figure { landmarks, ..Figure::new(title, Axis::log("radius, m").between(least, most), Axis::log(y), series) }
}

/// A span of radii that shows every regime of a material, and one radius more.
fn whole_span(material: &Material, radius: f64) -> (f64, f64) {
    let [first, _, last] = material.crossovers();
    ((first / 1e3).min(1e-6).min(radius).max(RADIUS.range.0), (last * 1e4).max(1e22).max(radius).min(RADIUS.range.1))
}

/// The span before gravity matters, and one radius more.
fn light_span(material: &Material, radius: f64) -> (f64, f64) {
    (whole_span(material, radius).0, (material.crossovers()[1] / 10.0).max(radius).max(1.0))
}

/// The radii of a curve's points. The chosen one is among them, so that the cursor reads exact values.
fn radii((least, most): (f64, f64), chosen: f64) -> impl Iterator<Item = f64> {
    let all = move || spaced(least, most, POINTS, true);
    all().filter(move |&radius| radius < chosen).chain([chosen]).chain(all().filter(move |&radius| radius > chosen))
}

/// The three rates at some radii, with the regimes shaded.
pub fn rate_curves(material: &Material, radii: &[f64]) -> Figure {
    let rates: Vec<Rates> = radii.iter().map(|&radius| material.rates(radius)).collect();
    let curve = |name: &str, rate: fn(&Rates) -> f64| {
        Series::new(name, Stroke::Line, radii.iter().copied().zip(rates.iter().map(rate)))
    };
    let series = vec![
        curve("reversible", |rates| rates.reversible),
        curve("irreversible", |rates| rates.irreversible),
        curve("quantum", |rates| rates.quantum),
    ];
    let (least, most) =
        radii.iter().fold((f64::MAX, 0.0f64), |(least, most), &radius| (least.min(radius), most.max(radius)));
    let edges: Vec<f64> =
        [least].into_iter().chain(material.crossovers().map(|edge| edge.clamp(least, most))).chain([most]).collect();
    let bands = edges
        .windows(2)
        .zip(REGIMES)
        .filter(|(edges, _)| edges[0] < edges[1])
        .map(|(edges, (_, law))| (edges[0], edges[1], law.into()));
    Figure { bands: bands.collect(), ..against_radius("Rate against radius", "operations/s", (least, most), series) }
}

/// Rate against radius, perhaps beside another material's, read at one radius.
pub fn rate(material: &Material, radius: f64, other: Option<(&str, Material)>) -> Plate {
    let radii: Vec<f64> = radii(whole_span(material, radius), radius).collect();

    let (mut figure, here) = (rate_curves(material, &radii), material.rates(radius));
    if let Some((name, other)) = other {
        let curves = rate_curves(&other, &radii).series.into_iter().zip(["rev.", "irrev."]);
        figure.series.extend(curves.map(|(series, kind)| Series {
            name: format!("{name} {kind}"),
            stroke: Stroke::Dashed,
            ..series
        }));
    }
    let crossovers = material.crossovers().map(|edge| with_unit(edge, "m")).join(", ");
    let meaning = format!("Here {} binds. Regimes change at {crossovers}.", REGIMES[here.regime - 1].0)
        .replace("gravity binds", if here.regime == 3 { "gravity bind" } else { "gravity binds" });
    Plate::new(figure, "reversible = fΓb, 2Γb artanh b = P/kT    irreversible = fP/(kT I ln 2)", meaning)
        .reading("bias", number(here.bias))
        .reading("net step", with_unit(material.net_step_time(&here), "s"))
        .reading("power", with_unit(material.power(radius), "W"))
        .reading("mass", with_unit(here.mass, "kg"))
        .reading("gain from reversibility", format!("×{}", number(here.reversible / here.irreversible)))
}

fn with_shell(plate: Plate, radius: f64, best: &Rates) -> Plate {
    let plate = plate
        .reading("best v_s", number(best.shell.compactness))
        .reading("v₀", number(best.shell.hollow))
        .reading("f", number(best.slowdown));
    plate.reading("mass", with_unit(best.mass, "kg")).reading("radius", with_unit(radius, "m"))
}

/// Slowdown against compactness, for a solid ball, a shell with some hollow, and a thin shell.
pub fn gravity(material: &Material, radius: f64, hollow: f64) -> Plate {
    let curve = |name: String, hollow| {
        Series::new(
            name,
            Stroke::Line,
            spaced(0.0, MOST_COMPACT, POINTS, false)
                .map(|compactness| (compactness, Shell { compactness, hollow }.slowdown())),
        )
    };
    let best = material.rates(radius);
    let chosen = Series::new("best", Stroke::Points, [(best.shell.compactness, best.slowdown)]);
    let series = vec![curve("solid".into(), 0.0), curve("thick".into(), hollow), curve("thin".into(), 1.0), chosen];
    let figure = Figure::new(
        "Slowdown by gravity",
        Axis::linear("compactness v_s"),
        Axis::linear("clock rate f").between(0.0, 1.0),
        series,
    );
    let meaning = "A massive machine's clocks run slow, and less so if its mass lies far from the centre.";
    with_shell(Plate::new(figure, "v_s = 2GM/(Rc²)    thin shell: f = √(1 − v_s)", meaning), radius, &best)
}

/// The best shell at a radius, in cross-section.
pub fn shell(material: &Material, radius: f64) -> Plate {
    const CELLS: usize = 96;
    const REACH: f64 = 1.05;
    let best = material.rates(radius);
    let circle = |name: &str, size: f64| {
        Series::new(
            name,
            Stroke::Line,
            spaced(0.0, std::f64::consts::TAU, 97, false).map(|angle| (size * angle.cos(), size * angle.sin())),
        )
    };
    let middle = |cell: usize| ((cell as f64 + 0.5) / CELLS as f64 * 2.0 - 1.0) * REACH;
    let values = (0..CELLS * CELLS)
        .map(|cell| f64::from((best.shell.hollow..=1.0).contains(&middle(cell % CELLS).hypot(middle(cell / CELLS)))));
    let mut series = vec![circle("surface", 1.0)];
    series.extend(
        (best.shell.compactness > 0.02)
            .then(|| Series { stroke: Stroke::Dashed, ..circle("Schwarzschild radius", best.shell.compactness) }),
    );
    let [x, y] = ["x/R", "y/R"].map(|label| Axis::linear(label).between(-REACH, REACH));
    let figure = Figure {
        heat: Some(Heat { columns: CELLS, values: values.collect() }),
        square: true,
        ..Figure::new("The best shell", x, y, series)
    };
    let meaning = match best.shell.hollow {
        0.0 => format!(
            "At this size a solid ball is best. A hollow pays from about {}.",
            with_unit(0.6 * material.crossovers()[1], "m")
        ),
        _ => "A full ball would be too slow, or would collapse, so the best machine is hollow.".into(),
    };
    with_shell(Plate::new(figure, "v₀ = (1 − v_s/v_m)^(1/3)    v_m = 8πGρR²/(3c²)", meaning), radius, &best)
}

/// Three ways to build a reversible machine, and the limit that internal fluctuations set.
pub fn architectures(material: &Material, radius: f64, zeno: [f64; 4], friction: f64, fluctuations: f64) -> Plate {
    let span = light_span(material, radius);
    let curve = |name: &str, stroke, rate: &dyn Fn(f64) -> f64| {
        Series::new(name, stroke, radii(span, radius).map(|radius| (radius, rate(radius))))
    };
    let series = vec![
        curve("Brownian", Stroke::Line, &|radius| material.brownian(radius, 0.0)),
        curve("fluctuating", Stroke::Dashed, &|radius| material.brownian(radius, fluctuations)),
        curve("Lagrangian", Stroke::Line, &|radius| material.lagrangian(radius, friction)),
        curve("Zeno", Stroke::Line, &|radius| material.zeno(radius, zeno)),
    ];
    let formula = "Zeno ≤ (ε/2πkT)√(P E_Z/(kT h ζ ln g))    Lagrangian ≤ √(PN/γ)    Brownian ≈ √(PΓ/2kT)";
    Plate::new(
        against_radius("Architectures", "operations/s", span, series),
        formula,
        "All three grow as R^2.5, until mending fluctuations takes the power and leaves R².",
    )
    .reading(
        "a full ball can mend itself up to",
        with_unit(3.0 * material.flux / (material.thermal() * fluctuations), "m"),
    )
}

/// Tiers of a machine whose biases fall with its size at different rates.
pub fn tiers(material: &Material, radius: f64) -> Plate {
    let first = material.crossovers()[0];
    let span = (first.min(radius), light_span(material, radius).1.max(10.0 * first));
    let bias = |radius: f64, power: f64| (radius / first).powf(-power).min(1.0);
    let tiers = [("x = ½", 0.5), ("x = ⅖", 0.4), ("x = ¼", 0.25), ("x = 0", 0.0)];
    let rate = |radius: f64, power| material.power(radius) / (2.0 * material.thermal() * bias(radius, power));
    let series = tiers.map(|(name, power)| {
        Series::new(name, Stroke::Line, radii(span, radius).map(|radius| (radius, rate(radius, power))))
    });
    let plate = Plate::new(
        against_radius("Tiers of bias", "operations/s", span, series.into()),
        "b ∝ R^−x    N ∝ R^(2+2x)    rate ∝ R^(2+x)",
        "A few fast particles or many slow ones: each tier spends the same power.",
    );
    tiers
        .into_iter()
        .fold(plate, |plate, (name, power)| plate.reading(format!("b({name})"), number(bias(radius, power))))
}

/// The radii at which synchronisation is solved, each with its walk. The last is the chosen radius.
pub fn meetings(material: &Material, radius: f64, [dim, width, distance]: [usize; 3]) -> Vec<(f64, Walk)> {
    let (least, most) = (material.crossovers()[0].min(radius), light_span(material, radius).1);
    let walk = |radius: f64| {
        Some((radius, Walk::simplex(dim, material.rates(radius).bias, width, distance, Start::Reflective).ok()?))
    };
    spaced(least, most.max(10.0 * least), 16, true).chain([radius]).filter_map(walk).collect()
}

/// The cost of one synchronisation against size, given the walks' times so far, and the share of power spent on it.
pub fn communication(
    material: &Material,
    walks: &[(f64, Walk)],
    solved: impl Fn(&Walk) -> Option<f64>,
    power_share: f64,
) -> Plate {
    let Some(&(radius, here)) = walks.last() else { return Plate::default() };
    let mut walks = walks.to_vec();
    walks.sort_by(|a, b| a.0.total_cmp(&b.0));
    let lower = |walk: &Walk| FormulaKind::LowerBound.value(walk);
    let curve = |name: &str, stroke, value: &dyn Fn(&Walk) -> Option<f64>| {
        Series::new(name, stroke, walks.iter().map(|(radius, walk)| (*radius, value(walk).unwrap_or(f64::NAN))))
    };
    let mut series = vec![curve("to meet", Stroke::Line, &solved)];
    series.extend(lower(&here).map(|_| curve("lower bound", Stroke::Dashed, &lower)));
    series.push(curve("alone", Stroke::Line, &|walk| Some(walk.free_time())));
    let figure =
        against_radius("The cost of a synchronisation", "gross steps", (walks[0].0, walks[walks.len() - 1].0), series);
    let step = material.net_step_time(&material.rates(radius)) * here.bias;
    let time = solved(&here)
        .map(|time| with_unit(time * step, "s"))
        .or(lower(&here).map(|time| format!("over {}", with_unit(time * step, "s"))));
    Plate::new(
        figure,
        "τ from the walk solver at b(R)    share ν ≲ b · P_sync/P_indep",
        "A larger machine has a smaller bias, so meetings grow dear and must grow rare.",
    )
    .reading("bias", number(here.bias))
    .reading("a meeting takes", time.unwrap_or("…".into()))
    .reading("share of work that may meet", number((here.bias * power_share).min(1.0)))
}

/// What a run of some steps would cost on a Brownian machine, beside Landauer's cost.
pub fn cost(material: &Material, radius: f64, steps: f64, described: &str) -> Plate {
    let span = light_span(material, radius);
    let heat = |radius: f64| steps * material.net_step_heat(radius, &material.rates(radius));
    let series = vec![
        Series::new("Brownian", Stroke::Line, radii(span, radius).map(|radius| (radius, heat(radius)))),
        Series::new("Landauer", Stroke::Line, [span.0, span.1].map(|radius| (radius, steps * material.erasure()))),
    ];
    let (here, formula) =
        (material.rates(radius), "time = n/(λbf)    heat = n · 2kT artanh b    Landauer = n · kT I ln 2");
    Plate::new(
        against_radius("What would my program cost?", "heat, J", span, series),
        formula,
        "One particle runs it. In a larger machine it takes longer, and costs less.",
    )
    .reading("query", described)
    .reading("time", with_unit(steps * material.net_step_time(&here), "s"))
    .reading("heat", with_unit(heat(radius), "J"))
    .reading("Landauer", with_unit(steps * material.erasure(), "J"))
}
