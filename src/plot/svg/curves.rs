//! The series of an SVG. Each has its own colour and its own dash or mark, so either is enough to tell it by.

use super::{Page, path_through, tenths};
use crate::plot::{COLOURS, Figure, Point, Stroke};

/// Okabe and Ito's colours, which readers with any common colour blindness can tell apart. Grey stands in for their
/// yellow, which is too faint on white.
const PALETTE: [&str; COLOURS] =
    ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#777777"];

const DASHES: [&str; COLOURS] = ["none", "9 4", "2 3", "10 3 2 3", "5 5", "16 4", "9 3 2 3 2 3", "2 6"];

/// A circle, a square, a triangle and a diamond, each from its middle.
const MARKS: [&str; 4] =
    ["m-3.5,0a3.5,3.5 0 1,0 7,0a3.5,3.5 0 1,0 -7,0z", "m-3.5,-3.5h7v7h-7z", "m0,-5l4.5,8h-9z", "m0,-5l5,5 -5,5 -5,-5z"];

/// A figure's lines are thinned until they have at most this many corners in all, which keeps its file small.
const MOST_CORNERS: usize = 8000;

/// How far from its true course a thinned line may run: not visibly at first, and at last by its own width.
const TOLERANCES: [f64; 5] = [0.1, 0.25, 0.5, 1.0, 2.0];

/// How one series is drawn.
pub struct Pen {
    colour: &'static str,
    dashes: &'static str,
    mark: &'static str,
    width: f64,
}

/// What there is to draw of one series, at places on the page.
struct Shapes {
    shading: Vec<Point>,
    stretches: Vec<Vec<Point>>,
    error_bars: Vec<Vec<Point>>,
}

impl Pen {
    /// One for each series. Hidden ones count, so that hiding one changes no other.
    pub fn all(figure: &Figure) -> Vec<Pen> {
        let mut lines = 0;
        let mut scatters = 0;
        let mut pens = Vec::new();
        for (index, series) in figure.series.iter().enumerate() {
            // Each round of the colours begins at another dash, so that no pair of them comes twice.
            let dashes = match (lines + lines / COLOURS) % COLOURS {
                0 if series.stroke == Stroke::Dashed => DASHES[COLOURS - 1],
                turn => DASHES[turn],
            };
            let width = if series.stroke == Stroke::Dashed { 1.5 } else { 2.2 };
            pens.push(Pen {
                colour: PALETTE[figure.colour(index) % COLOURS],
                dashes,
                mark: MARKS[scatters % MARKS.len()],
                width,
            });
            lines += usize::from(series.is_line());
            scatters += usize::from(series.stroke == Stroke::Points);
        }
        pens
    }
}

impl Page<'_> {
    /// Every series that is not hidden. All shading lies under all lines, and an earlier line shows through the
    /// dashes of a later one that runs along it.
    pub(super) fn draw_curves(&mut self) {
        let shown = self.figure.series.iter().zip(Pen::all(self.figure)).filter(|(series, _)| !series.hidden);
        let placed = |shares: &[Point]| shares.iter().map(|&point| self.place(point)).collect::<Vec<_>>();
        let mut pens = Vec::new();
        let mut shapes = Vec::new();
        for (series, pen) in shown {
            pens.push(pen);
            shapes.push(Shapes {
                shading: placed(&series.shading(self.scales)),
                stretches: series.stretches(self.scales).iter().map(|stretch| placed(stretch)).collect(),
                error_bars: series.error_bars(self.scales).iter().map(|bar| placed(bar)).collect(),
            });
        }
        for tolerance in TOLERANCES {
            if shapes.iter_mut().map(|shapes| shapes.thin(tolerance)).sum::<usize>() <= MOST_CORNERS {
                break;
            }
        }
        self.add(r#"<g clip-path="url(#plot)">"#);
        for (pen, shapes) in pens.iter().zip(&shapes) {
            self.shade(pen, &shapes.shading);
        }
        self.add("</g>");
        for (pen, shapes) in pens.iter().zip(&shapes) {
            let bars: String = shapes.error_bars.iter().map(|bar| path_through(bar)).collect();
            self.stroke(&bars, &format!(r#"stroke="{}""#, pen.colour));
            self.draw_stretches(pen, &shapes.stretches);
        }
    }

    /// Shades what is within an outline.
    pub(super) fn shade(&mut self, pen: &Pen, outline: &[Point]) {
        if !outline.is_empty() {
            let path = path_through(outline);
            self.add(format!(r#"<path d="{path}z" fill="{}" fill-opacity="0.22" fill-rule="evenodd"/>"#, pen.colour));
        }
    }

    /// Draws lines, and a mark for each stretch that is one point.
    pub(super) fn draw_stretches(&mut self, pen: &Pen, stretches: &[Vec<Point>]) {
        let Pen { colour, dashes, mark, width } = pen;
        let mut lines = String::new();
        let mut marks = String::new();
        for stretch in stretches {
            match stretch[..] {
                [(x, y)] => marks += &format!("M{},{}{mark}", tenths(x), tenths(y)),
                _ => lines += &path_through(stretch),
            }
        }
        let style = format!(r#"stroke="{colour}" stroke-width="{width}" stroke-dasharray="{dashes}""#);
        self.stroke(&lines, &(style + r#" stroke-linejoin="round""#));
        if !marks.is_empty() {
            self.add(format!(r#"<path d="{marks}" fill="{colour}"/>"#));
        }
    }
}

impl Shapes {
    /// Drops the corners that make less difference than a tolerance, and says how many are left.
    fn thin(&mut self, tolerance: f64) -> usize {
        let mut left = 0;
        for line in self.stretches.iter_mut().chain([&mut self.shading]) {
            *line = thinned(line, tolerance);
            left += line.len();
        }
        left
    }
}

/// A line with as few of its corners as keep it within a tolerance, by Ramer, Douglas and Peucker's method.
fn thinned(line: &[Point], tolerance: f64) -> Vec<Point> {
    // The method can take time as the square of the length, so a long line is thinned piece by piece.
    const PIECE: usize = 500;
    let Some(last) = line.len().checked_sub(1) else { return Vec::new() };
    let mut waiting: Vec<_> = (0..last).step_by(PIECE).map(|from| from..(from + PIECE).min(last)).rev().collect();
    let mut kept = vec![line[0]];
    while let Some(piece) = waiting.pop() {
        let stray = |&index: &usize| distance_from_segment(line[index], line[piece.start], line[piece.end]);
        let farthest = (piece.start + 1..piece.end).max_by(|a, b| stray(a).total_cmp(&stray(b)));
        match farthest.filter(|index| stray(index) > tolerance) {
            Some(corner) => waiting.extend([corner..piece.end, piece.start..corner]),
            None => kept.push(line[piece.end]),
        }
    }
    kept
}

fn distance_from_segment((x, y): Point, (from_x, from_y): Point, (to_x, to_y): Point) -> f64 {
    let run = to_x - from_x;
    let rise = to_y - from_y;
    let along = ((x - from_x) * run + (y - from_y) * rise) / (run * run + rise * rise).max(f64::MIN_POSITIVE);
    let nearest = along.clamp(0.0, 1.0);
    (x - from_x - nearest * run).hypot(y - from_y - nearest * rise)
}
