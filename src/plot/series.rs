//! One curve of a figure.

use super::{Scale, Scales, Span};

/// A place on a plane, as x and y.
pub type Point = (f64, f64);

/// One curve.
#[derive(Clone, Debug, PartialEq)]
pub struct Series {
    pub name: String,
    pub stroke: Stroke,
    /// Its points. A line's are in order. One whose value is not known has NaN.
    pub points: Vec<Point>,
    /// The half-height of each point's error bar, or nothing.
    pub errors: Vec<f64>,
    /// The heights between which it is shaded at each point, such as a mean less and plus its spread; or nothing.
    pub band: Vec<Span>,
    /// The number of its colour, if that is not to follow from its place in the figure.
    pub colour: Option<usize>,
    /// Whether it is left out of the picture.
    pub hidden: bool,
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
    /// Shaded within, with no line. Where the outline goes round twice, there is a hole.
    Filled,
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
        let points = points.into_iter().collect();
        Series { name: name.into(), stroke, points, errors: Vec::new(), band: Vec::new(), colour: None, hidden: false }
    }

    /// With a shaded band, given its two heights at each point.
    pub fn banded(self, band: impl IntoIterator<Item = Span>) -> Series {
        Series { band: band.into_iter().collect(), ..self }
    }

    pub fn coloured(self, colour: usize) -> Series {
        Series { colour: Some(colour), ..self }
    }

    /// Whether its points are joined by a line.
    pub fn is_line(&self) -> bool {
        matches!(self.stroke, Stroke::Line | Stroke::Dashed | Stroke::Steps)
    }

    /// The corners of a line through some points, as it would join them.
    fn corners(&self, points: impl Iterator<Item = Point>) -> Vec<Point> {
        let mut corners: Vec<Point> = Vec::new();
        for (x, y) in points {
            if self.stroke == Stroke::Steps
                && let Some(&(_, level)) = corners.last()
            {
                corners.push((x, level));
            }
            corners.push((x, y));
        }
        corners
    }

    /// The heights that a vertical axis must hold for the part of it that lies over a horizontal one.
    pub(super) fn heights(&self, across: Scale, is_log: bool) -> Vec<f64> {
        let mut heights = Vec::new();
        for (index, &(_, y)) in self.points.iter().enumerate().filter(|&(_, &(x, _))| across.holds(x)) {
            heights.push(y);
            heights.extend(self.band.get(index).into_iter().flat_map(|band| [band.least, band.most]));
        }
        if across.is_zoomed() {
            heights.extend(
                [0.0, 1.0].into_iter().filter_map(|end| self.between_points(across.value(end), across, is_log)),
            );
        }
        heights
    }

    /// The unbroken stretches of its line, in shares of the two axes and cut off at their ends. A point that has no
    /// place on them breaks the line. A stretch of one point is a point by itself.
    pub fn stretches(&self, scales: Scales) -> Vec<Vec<Point>> {
        let corners = self.corners(self.points.iter().map(|&point| scales.shares(point)));
        match self.stroke {
            Stroke::Filled => Vec::new(),
            Stroke::Points => corners.into_iter().filter(|&point| is_inside(point)).map(|point| vec![point]).collect(),
            _ => corners.split(|&(x, y)| !x.is_finite() || !y.is_finite()).flat_map(clipped).collect(),
        }
    }

    /// The outline of what it shades, in shares of the two axes. It may run off them.
    pub fn shading(&self, scales: Scales) -> Vec<Point> {
        if self.stroke == Stroke::Filled {
            return self.points.iter().map(|&point| scales.shares(point)).collect();
        }
        let edge = |end: fn(&Span) -> f64| {
            // What a logarithm cannot show lies below all that it can.
            let height = |band: &Span| Some(scales.y.share(end(band))).filter(|share| !share.is_nan()).unwrap_or(-1.0);
            let known = self.points.iter().zip(&self.band).filter(|(_, band)| !band.length().is_nan());
            let placed = known.map(|(&(x, _), band)| (scales.x.share(x), height(band).clamp(-1e3, 1e3)));
            self.corners(placed.filter(|(x, _)| x.is_finite()))
        };
        let mut outline = edge(|band| band.most);
        outline.extend(edge(|band| band.least).into_iter().rev());
        outline
    }

    /// Each error bar, as a line in shares of the two axes. A band takes their place.
    pub fn error_bars(&self, scales: Scales) -> Vec<[Point; 2]> {
        if !self.band.is_empty() {
            return Vec::new();
        }
        let mut bars = Vec::new();
        for (&(x, y), error) in self.points.iter().zip(&self.errors) {
            let top = scales.y.share(y + error);
            // `max` passes over the NaN of a lower end that a logarithm cannot show.
            let bottom = scales.y.share(y - error).max(0.0);
            if scales.x.holds(x) && top > 0.0 && bottom < 1.0 {
                bars.push([(scales.x.share(x), bottom), (scales.x.share(x), top.min(1.0))]);
            }
        }
        bars
    }

    /// Whether any of it shows.
    pub fn is_drawn(&self, scales: Scales) -> bool {
        !self.hidden && (self.stroke == Stroke::Filled || !self.stretches(scales).is_empty())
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

    /// Its height at a place: between a line's two points around it, or else at the nearest point. An outline has none.
    pub fn at(&self, x: f64, scales: Scales) -> Option<f64> {
        let is_closed = self.points.len() > 1 && self.points.first() == self.points.last();
        if is_closed || self.stroke == Stroke::Filled {
            return None;
        }
        self.between_points(x, scales.x, scales.y.is_log()).or_else(|| self.at_nearest_point(x, scales))
    }

    fn between_points(&self, x: f64, across: Scale, is_log: bool) -> Option<f64> {
        if !self.is_line() {
            return None;
        }
        let along = |value: f64| across.share(value);
        let is_around =
            |&&[(from, _), (to, _)]: &&[Point; 2]| from < to && (along(from)..=along(to)).contains(&along(x));
        let &[(left, before), (right, after)] = self.points.array_windows().find(is_around)?;
        if before == after || self.stroke == Stroke::Steps {
            return before.is_finite().then_some(before);
        }
        let part = (along(x) - along(left)) / (along(right) - along(left));
        let height = if is_log { before * (after / before).powf(part) } else { before + part * (after - before) };
        (height.is_finite() && (!is_log || before.min(after) > 0.0)).then_some(height)
    }

    fn at_nearest_point(&self, x: f64, scales: Scales) -> Option<f64> {
        const NEAR: f64 = 0.05;
        let distance = |&(at, _): &Point| (scales.x.share(at) - scales.x.share(x)).abs();
        let nearest = self.points.iter().min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
        let &(_, y) = nearest;
        (distance(nearest) < NEAR && !y.is_nan()).then_some(y)
    }
}

/// Shares that lie within the axes, give or take their rounding.
const INSIDE: Span = Span { least: -1e-9, most: 1.0 + 1e-9 };

fn is_inside((x, y): Point) -> bool {
    [x, y].iter().all(|share| (INSIDE.least..=INSIDE.most).contains(share))
}

/// The parts of an unbroken line that lie within the axes.
fn clipped(line: &[Point]) -> Vec<Vec<Point>> {
    let mut parts: Vec<Vec<Point>> = Vec::new();
    if let Some(&first) = line.first().filter(|&&first| is_inside(first)) {
        parts.push(vec![first]);
    }
    for &[from, to] in line.array_windows() {
        let Some([enters, leaves]) = clipped_segment(from, to) else { continue };
        match parts.last_mut() {
            Some(part) if is_inside(from) => part.push(leaves),
            _ => parts.push(vec![enters, leaves]),
        }
    }
    parts
}

/// The ends of the part of a segment that lies within the axes, by Liang and Barsky's method.
fn clipped_segment((x, y): Point, (to_x, to_y): Point) -> Option<[Point; 2]> {
    let mut kept = Span { least: 0.0, most: 1.0 };
    for along in [Span { least: x, most: to_x }, Span { least: y, most: to_y }] {
        // A segment that is level has infinite shares, of one sign if it lies outside and of both if inside.
        let [first, second] = [INSIDE.least, INSIDE.most].map(|edge| along.share(edge));
        kept.least = kept.least.max(first.min(second));
        kept.most = kept.most.min(first.max(second));
    }
    let at = |share: f64| (x + share * (to_x - x), y + share * (to_y - y));
    (kept.least <= kept.most).then(|| [at(kept.least), at(kept.most)])
}

impl Undrawn {
    const ALL: [Undrawn; 4] = [Undrawn::Zero, Undrawn::Negative, Undrawn::Unknown, Undrawn::Outside];

    fn of((x, y): Point, scales: Scales) -> Option<Undrawn> {
        match y {
            _ if scales.holds((x, y)) => None,
            // What the user has zoomed away from needs no remark.
            _ if scales.x.is_zoomed() && !scales.x.holds(x) => None,
            _ if y.is_nan() => Some(Undrawn::Unknown),
            _ if scales.y.is_zoomed() && scales.y.share(y).is_finite() => None,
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
