//! A figure as SVG.

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::{Figure, Scale, Series, Stroke};

const SIZE: (u32, u32) = (1000, 600);

/// The left, top, right and bottom of the plot. The legend stands to its right.
const FRAME: (i32, i32, i32, i32) = (90, 60, 760, 535);

const COLOURS: [RGBColor; 6] = [
    RGBColor(21, 89, 183),
    RGBColor(200, 100, 0),
    RGBColor(28, 125, 48),
    RGBColor(176, 36, 101),
    RGBColor(116, 57, 179),
    RGBColor(5, 125, 135),
];

const GREY: RGBColor = RGBColor(100, 104, 112);

type Drawn = Result<(), Box<dyn std::error::Error>>;

/// The SVG document.
pub fn text(figure: &Figure) -> Result<String, String> {
    let mut text = String::new();
    let mut scales = figure.scales();
    if figure.square {
        scales[0] = scales[0].stretched(f64::from(FRAME.2 - FRAME.0) / f64::from(FRAME.3 - FRAME.1));
    }
    let page = Page { area: SVGBackend::with_string(&mut text, SIZE).into_drawing_area(), scales };
    page.draw(figure).map_err(|error| format!("cannot draw the figure: {error}"))?;
    drop(page);
    Ok(text)
}

struct Page<'a> {
    area: DrawingArea<SVGBackend<'a>, Shift>,
    scales: [Scale; 2],
}

fn across(share: f64) -> i32 {
    FRAME.0 + (share.clamp(0.0, 1.0) * f64::from(FRAME.2 - FRAME.0)).round() as i32
}

fn up(share: f64) -> i32 {
    FRAME.3 - (share.clamp(0.0, 1.0) * f64::from(FRAME.3 - FRAME.1)).round() as i32
}

impl Page<'_> {
    fn write(&self, text: &str, at: (i32, i32), size: u32, anchor: HPos, colour: RGBColor) -> Drawn {
        let style = ("sans-serif", size).into_font().color(&colour).pos(Pos::new(anchor, VPos::Center));
        // The backend escapes markup, but XML has no way to write these at all.
        Ok(self.area.draw_text(
            &text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), "\u{fffd}"),
            &style,
            at,
        )?)
    }

    fn stroke(&self, points: Vec<(i32, i32)>, style: ShapeStyle) -> Drawn {
        Ok(self.area.draw(&PathElement::new(points, style))?)
    }

    fn draw(&self, figure: &Figure) -> Drawn {
        let [x, y] = self.scales;
        self.area.fill(&WHITE)?;
        for (index, (from, to, name)) in figure.bands.iter().enumerate() {
            let (from, to) = (across(x.share(*from)), across(x.share(*to)));
            self.area.draw(&Rectangle::new(
                [(from, FRAME.1), (to, FRAME.3)],
                COLOURS[index % COLOURS.len()].mix(0.08).filled(),
            ))?;
            self.write(name, ((from + to) / 2, FRAME.1 + 14), 16, HPos::Center, GREY)?;
        }
        if let Some(heat) = &figure.heat {
            let rows = heat.values.len() / heat.columns;
            let corner = |column: usize, row: usize| {
                (
                    across(x.share(figure.scales()[0].value(column as f64 / heat.columns as f64))),
                    up(row as f64 / rows as f64),
                )
            };
            for (index, shade) in heat.shades().into_iter().enumerate().filter(|(_, shade)| *shade > 0.0) {
                let (column, row) = (index % heat.columns, index / heat.columns);
                self.area.draw(&Rectangle::new(
                    [corner(column, row + 1), corner(column + 1, row)],
                    COLOURS[4].mix(shade).filled(),
                ))?;
            }
        }
        self.draw_axes(figure)?;
        for (value, name) in figure.landmarks.iter().filter(|(value, _)| (0.0..=1.0).contains(&x.share(*value))) {
            self.stroke(
                vec![(across(x.share(*value)), FRAME.3), (across(x.share(*value)), FRAME.3 - 14)],
                GREY.stroke_width(2),
            )?;
            self.write(name, (across(x.share(*value)), FRAME.3 - 24), 15, HPos::Center, GREY)?;
        }
        for (index, series) in figure.series.iter().enumerate() {
            let (colour, line) = (COLOURS[index % COLOURS.len()], FRAME.1 + 10 + 22 * index as i32);
            let visible = series.path().filter(|point| {
                (-1e-9..=1.0 + 1e-9).contains(&x.share(point.0)) && (-1e-9..=1.0 + 1e-9).contains(&y.share(point.1))
            });
            self.draw_series(
                series,
                visible.map(|point| (across(x.share(point.0)), up(y.share(point.1)))).collect(),
                colour,
            )?;
            for (&(at, value), error) in
                series.points.iter().zip(&series.errors).filter(|(point, _)| x.share(point.0).is_finite())
            {
                self.stroke(
                    [value - error, value + error].map(|end| (across(x.share(at)), up(y.share(end).max(0.0)))).into(),
                    colour.mix(0.5).into(),
                )?;
            }
            self.draw_series(series, vec![(FRAME.2 + 14, line), (FRAME.2 + 42, line)], colour)?;
            self.write(&series.name, (FRAME.2 + 50, line), 16, HPos::Left, BLACK)?;
        }
        Ok(self.area.present()?)
    }

    fn draw_series(&self, series: &Series, points: Vec<(i32, i32)>, colour: RGBColor) -> Drawn {
        match series.stroke {
            Stroke::Line | Stroke::Steps if points.len() > 1 => self.stroke(points, colour.stroke_width(2)),
            Stroke::Dashed if points.len() > 1 => {
                Ok(self.area.draw(&plotters::element::DashedPathElement::new(points, 7, 5, colour.stroke_width(2)))?)
            }
            _ => {
                Ok(points.into_iter().try_for_each(|point| self.area.draw(&Circle::new(point, 3, colour.filled())))?)
            }
        }
    }

    fn draw_axes(&self, figure: &Figure) -> Drawn {
        let ([x, y], faint) = (self.scales, ShapeStyle::from(GREY.mix(0.2)));
        for (value, label) in x.ticks(9) {
            self.stroke(vec![(across(x.share(value)), FRAME.1), (across(x.share(value)), FRAME.3 + 4)], faint)?;
            self.write(&label, (across(x.share(value)), FRAME.3 + 16), 16, HPos::Center, BLACK)?;
        }
        for (value, label) in y.ticks(9) {
            self.stroke(vec![(FRAME.0 - 4, up(y.share(value))), (FRAME.2, up(y.share(value)))], faint)?;
            self.write(&label, (FRAME.0 - 8, up(y.share(value))), 16, HPos::Right, BLACK)?;
        }
        self.area.draw(&Rectangle::new([(FRAME.0, FRAME.1), (FRAME.2, FRAME.3)], GREY))?;
        self.write(&figure.title, ((FRAME.0 + FRAME.2) / 2, 20), 22, HPos::Center, BLACK)?;
        self.write(&figure.y.label, (12, FRAME.1 - 14), 17, HPos::Left, BLACK)?;
        self.write(&figure.x.label, ((FRAME.0 + FRAME.2) / 2, FRAME.3 + 44), 17, HPos::Center, BLACK)
    }
}
