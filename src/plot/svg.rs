//! A figure as SVG.

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use unicode_width::UnicodeWidthStr;

use super::{Figure, Landmark, Region, Scales, Series, Stroke, Tick};

const PLOT_WIDTH: i32 = 670;
const PLOT_TOP: i32 = 60;
const PLOT_BOTTOM: i32 = 535;
const PAGE_HEIGHT: u32 = 600;

/// The least room at the left of the plot, for labels, and at its right, for the legend.
const MARGINS: (i32, i32) = (90, 240);

/// The most curves that the legend names.
const LEGEND_ROWS: usize = 20;
const ROW_HEIGHT: i32 = 22;

const COLOURS: [RGBColor; super::COLOURS] = [
    RGBColor(21, 89, 183),
    RGBColor(200, 100, 0),
    RGBColor(28, 125, 48),
    RGBColor(176, 36, 101),
    RGBColor(116, 57, 179),
    RGBColor(5, 125, 135),
    RGBColor(128, 112, 0),
    RGBColor(40, 44, 52),
];

const GREY: RGBColor = RGBColor(100, 104, 112);

type Drawn = Result<(), Box<dyn std::error::Error>>;

/// The SVG document.
pub fn text(figure: &Figure) -> Result<String, String> {
    let mut text = String::new();
    let mut scales = figure.scales();
    if figure.square {
        scales.x = scales.x.stretched(f64::from(PLOT_WIDTH) / f64::from(PLOT_BOTTOM - PLOT_TOP));
    }
    let legend = Legend::of(figure, scales);
    let widest_label = scales.y.ticks(9).iter().map(|tick| text_width(&tick.label)).max().unwrap_or(0);
    let left = MARGINS.0.max(widest_label + 16);
    let width = left + PLOT_WIDTH + MARGINS.1.max(legend.width());
    let area = SVGBackend::with_string(&mut text, (width as u32, PAGE_HEIGHT)).into_drawing_area();
    let page = Page { area, scales, left, legend };
    page.draw(figure).map_err(|error| format!("cannot draw the figure: {error}"))?;
    drop(page);
    Ok(text)
}

struct Page<'a> {
    area: DrawingArea<SVGBackend<'a>, Shift>,
    scales: Scales,
    /// The left edge of the plot.
    left: i32,
    legend: Legend,
}

/// What stands to the right of the plot.
struct Legend {
    /// The names of the first curves, each with what cannot be drawn of it.
    names: Vec<String>,
    notes: Vec<String>,
}

impl Legend {
    fn of(figure: &Figure, scales: Scales) -> Legend {
        let (named, unnamed) = figure.series.split_at(figure.series.len().min(LEGEND_ROWS));
        let name = |series: &Series| match series.undrawn(scales) {
            Some(remark) => format!("{} ({remark})", series.name),
            None => series.name.clone(),
        };
        let mut notes = Vec::new();
        if !unnamed.is_empty() {
            notes.push(format!("and {} more, not named here", unnamed.len()));
        }
        if let incomplete @ 1.. = unnamed.iter().filter(|series| series.undrawn(scales).is_some()).count() {
            notes.push(format!("{incomplete} of those cannot be drawn in full"));
        }
        notes.extend(figure.notes.iter().cloned());
        Legend { names: named.iter().map(name).collect(), notes }
    }

    fn width(&self) -> i32 {
        let names = self.names.iter().map(|name| 50 + text_width(name));
        names.chain(self.notes.iter().map(|note| 14 + text_width(note))).max().unwrap_or(0) + 8
    }
}

/// About how wide a label is. The viewer chooses the font, so this is generous.
fn text_width(text: &str) -> i32 {
    8 * text.width().min(400) as i32
}

fn up(share: f64) -> i32 {
    PLOT_BOTTOM - (share.clamp(0.0, 1.0) * f64::from(PLOT_BOTTOM - PLOT_TOP)).round() as i32
}

impl Page<'_> {
    fn across(&self, share: f64) -> i32 {
        self.left + (share.clamp(0.0, 1.0) * f64::from(PLOT_WIDTH)).round() as i32
    }

    fn right(&self) -> i32 {
        self.left + PLOT_WIDTH
    }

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
        let Scales { x, y } = self.scales;
        self.area.fill(&WHITE)?;
        for (index, Region { span, name }) in figure.regions.iter().enumerate() {
            let from = self.across(x.share(span.least));
            let to = self.across(x.share(span.most));
            self.area.draw(&Rectangle::new(
                [(from, PLOT_TOP), (to, PLOT_BOTTOM)],
                COLOURS[index % COLOURS.len()].mix(0.08).filled(),
            ))?;
            self.write(name, ((from + to) / 2, PLOT_TOP + 14), 16, HPos::Center, GREY)?;
        }
        if let Some(heat) = &figure.heat {
            let rows = heat.rows();
            let corner = |column: usize, row: usize| {
                (
                    self.across(x.share(figure.scales().x.value(column as f64 / heat.columns as f64))),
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
        for Landmark { at: value, name } in figure.landmarks.iter().filter(|landmark| x.holds(landmark.at)) {
            self.stroke(
                vec![(self.across(x.share(*value)), PLOT_BOTTOM), (self.across(x.share(*value)), PLOT_BOTTOM - 14)],
                GREY.stroke_width(2),
            )?;
            self.write(name, (self.across(x.share(*value)), PLOT_BOTTOM - 24), 15, HPos::Center, GREY)?;
        }
        for (series, &colour) in figure.series.iter().zip(COLOURS.iter().cycle()) {
            for stretch in series.stretches(self.scales) {
                let corners = stretch.into_iter().map(|share| (self.across(share.0), up(share.1)));
                self.draw_series(series, corners.collect(), colour)?;
            }
            for (&(at, value), error) in series.points.iter().zip(&series.errors) {
                if x.holds(at) && y.share(value + error) > 0.0 {
                    let ends =
                        [value - error, value + error].map(|end| (self.across(x.share(at)), up(y.share(end).max(0.0))));
                    self.stroke(ends.into(), colour.mix(0.5).into())?;
                }
            }
        }
        self.draw_legend(figure)?;
        Ok(self.area.present()?)
    }

    fn draw_legend(&self, figure: &Figure) -> Drawn {
        let mut line = PLOT_TOP + 10;
        for ((series, name), &colour) in figure.series.iter().zip(&self.legend.names).zip(COLOURS.iter().cycle()) {
            self.draw_series(series, vec![(self.right() + 14, line), (self.right() + 42, line)], colour)?;
            self.write(name, (self.right() + 50, line), 16, HPos::Left, BLACK)?;
            line += ROW_HEIGHT;
        }
        for note in &self.legend.notes {
            self.write(note, (self.right() + 14, line), 16, HPos::Left, GREY)?;
            line += ROW_HEIGHT;
        }
        Ok(())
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
        let Scales { x, y } = self.scales;
        let faint = ShapeStyle::from(GREY.mix(0.2));
        let have_room = |ticks: &Vec<Tick>| {
            ticks.windows(2).all(|pair| {
                let gap = self.across(x.share(pair[1].value)) - self.across(x.share(pair[0].value));
                gap >= (text_width(&pair[0].label) + text_width(&pair[1].label)) / 2 + 4
            })
        };
        let ticks = (3..=9).rev().map(|most| x.ticks(most)).find(have_room).unwrap_or_else(|| x.ticks(2));
        for Tick { value, label } in ticks {
            self.stroke(
                vec![(self.across(x.share(value)), PLOT_TOP), (self.across(x.share(value)), PLOT_BOTTOM + 4)],
                faint,
            )?;
            self.write(&label, (self.across(x.share(value)), PLOT_BOTTOM + 16), 16, HPos::Center, BLACK)?;
        }
        for Tick { value, label } in y.ticks(9) {
            self.stroke(vec![(self.left - 4, up(y.share(value))), (self.right(), up(y.share(value)))], faint)?;
            self.write(&label, (self.left - 8, up(y.share(value))), 16, HPos::Right, BLACK)?;
        }
        self.area.draw(&Rectangle::new([(self.left, PLOT_TOP), (self.right(), PLOT_BOTTOM)], GREY))?;
        self.write(&figure.title, ((self.left + self.right()) / 2, 20), 22, HPos::Center, BLACK)?;
        self.write(&figure.y.label, (12, PLOT_TOP - 14), 17, HPos::Left, BLACK)?;
        self.write(&figure.x.label, ((self.left + self.right()) / 2, PLOT_BOTTOM + 44), 17, HPos::Center, BLACK)
    }
}
