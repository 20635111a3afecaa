//! One curve of a figure.

use super::Scales;

/// A place on a plane, as x and y.
pub type Point = (f64, f64);

/// One curve.
#[derive(Clone, Debug, PartialEq)]
pub struct Series {
    /// Its name in the legend.
    pub name: String,
    /// How it is drawn.
    pub stroke: Stroke,
    /// Its points. A line's are in order. One whose value is not known has NaN.
    pub points: Vec<Point>,
    /// The half-height of each point's error bar, or nothing.
    pub errors: Vec<f64>,
}

/// How a [`Series`] is drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stroke {
    /// Joined up.
    Line,
    /// Joined up with gaps, for what matters less.
    Dashed,
    /// Level from each point until the next.
    Steps,
    /// Not joined.
    Points,
}

/// Why a point cannot be drawn.
#[derive(Clone, Copy, PartialEq)]
enum Undrawn {
    Zero,
    Negative,
    Unknown,
    Outside,
}

impl Series {
    /// A curve with no error bars.
    pub fn new(name: impl Into<String>, stroke: Stroke, points: impl IntoIterator<Item = Point>) -> Series {
        Series { name: name.into(), stroke, points: points.into_iter().collect(), errors: Vec::new() }
    }

    /// The corners of its line.
    fn corners(&self) -> Vec<Point> {
        let mut corners: Vec<Point> = Vec::new();
        for &(x, y) in &self.points {
            if self.stroke == Stroke::Steps
                && let Some(&(_, level)) = corners.last()
            {
                corners.push((x, level));
            }
            corners.push((x, y));
        }
        corners
    }

    /// The unbroken stretches of its line, in shares of the two axes. A point that cannot be drawn breaks the line.
    pub fn stretches(&self, scales: Scales) -> Vec<Vec<Point>> {
        self.corners()
            .split(|&point| !scales.holds(point))
            .filter(|stretch| !stretch.is_empty())
            .map(|stretch| stretch.iter().map(|&point| scales.shares(point)).collect())
            .collect()
    }

    /// What the legend must say of its points that cannot be drawn, if there are any.
    pub fn undrawn(&self, scales: Scales) -> Option<String> {
        let reasons: Vec<Undrawn> = self.points.iter().filter_map(|&point| Undrawn::of(point, scales)).collect();
        let mut phrases = Vec::new();
        for reason in Undrawn::ALL {
            let words = reason.words();
            phrases.push(match reasons.iter().filter(|&&other| other == reason).count() {
                0 => continue,
                count if count == self.points.len() => format!("is {words}"),
                count if reason == Undrawn::Outside => format!("{count} {words}"),
                1 => format!("{words} at 1 point"),
                count => format!("{words} at {count} points"),
            });
        }
        (!phrases.is_empty()).then(|| phrases.join(", "))
    }

    /// Its height at a place: between a line's two points around it, or else at the nearest point.
    pub fn at(&self, x: f64, scales: Scales) -> Option<f64> {
        self.between_points(x, scales).or_else(|| self.at_nearest_point(x, scales))
    }

    fn between_points(&self, x: f64, scales: Scales) -> Option<f64> {
        if self.stroke == Stroke::Points {
            return None;
        }
        let along = |value: f64| scales.x.share(value);
        let is_around =
            |&&[(from, _), (to, _)]: &&[Point; 2]| from < to && (along(from)..=along(to)).contains(&along(x));
        let &[(left, before), (right, after)] = self.points.array_windows().find(is_around)?;
        if before == after {
            return before.is_finite().then_some(before);
        }
        let part = (along(x) - along(left)) / (along(right) - along(left));
        let share = scales.y.share(before) + part * (scales.y.share(after) - scales.y.share(before));
        share.is_finite().then(|| scales.y.value(share))
    }

    fn at_nearest_point(&self, x: f64, scales: Scales) -> Option<f64> {
        const NEAR: f64 = 0.05;
        let distance = |&(at, _): &Point| (scales.x.share(at) - scales.x.share(x)).abs();
        let nearest = self.points.iter().min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
        let &(_, y) = nearest;
        (distance(nearest) < NEAR && !y.is_nan()).then_some(y)
    }
}

impl Undrawn {
    const ALL: [Undrawn; 4] = [Undrawn::Zero, Undrawn::Negative, Undrawn::Unknown, Undrawn::Outside];

    fn of((x, y): Point, scales: Scales) -> Option<Undrawn> {
        match y {
            _ if scales.holds((x, y)) => None,
            _ if y.is_nan() => Some(Undrawn::Unknown),
            _ if !scales.y.is_log() || !scales.x.holds(x) || y > 0.0 => Some(Undrawn::Outside),
            0.0 => Some(Undrawn::Zero),
            _ => Some(Undrawn::Negative),
        }
    }

    fn words(self) -> &'static str {
        match self {
            Undrawn::Zero => "0",
            Undrawn::Negative => "below 0",
            Undrawn::Unknown => "unknown",
            Undrawn::Outside => "off the plot",
        }
    }
}
