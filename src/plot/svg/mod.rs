//! A figure as SVG, fit for a paper: it says what made it, and reads in grey as it does in colour.
//!
//! It is written directly, since plotters has no raised text, dash patterns or metadata.

mod axes;
mod curves;
mod legend;
mod map;
mod text;

use super::{Figure, Point, Scales};
use legend::Legend;
use text::{Anchor, Label, escaped, text_width, wrapped};

const PLOT_WIDTH: f64 = 600.0;
const PLOT_HEIGHT: f64 = 400.0;
const PLOT_TOP: f64 = 62.0;
const PLOT_BOTTOM: f64 = PLOT_TOP + PLOT_HEIGHT;

/// The room that is left around everything.
const MARGIN: f64 = 16.0;

/// The sizes of type.
const TITLE_SIZE: f64 = 18.0;
const LABEL_SIZE: f64 = 16.0;
const TICK_SIZE: f64 = 14.0;
const SMALL_SIZE: f64 = 13.0;

const INK: &str = "#111";
const GREY: &str = "#555";

/// The document as it is written, and where its plot lies.
struct Page<'a> {
    figure: &'a Figure,
    scales: Scales,
    /// The left edge of the plot.
    left: f64,
    /// The width of the plot.
    width: f64,
    body: String,
}

/// The SVG document.
pub fn text(figure: &Figure) -> String {
    let scales = figure.scales();
    let width = if figure.square { PLOT_HEIGHT } else { PLOT_WIDTH };
    let mut page = Page { figure, scales, left: axes::room_at_left(scales.y), width, body: String::new() };
    let legend = Legend::of(figure, scales);
    page.write(Label::new(&figure.title, (page.across(0.5), 24.0), TITLE_SIZE).anchored(Anchor::Middle));
    page.draw_ground();
    page.draw_map();
    page.draw_curves();
    page.draw_axes();
    let mut right = page.draw_colour_bar(page.across(1.0));
    right = page.draw_legend(&legend, right).max(MARGIN + PLOT_WIDTH) + MARGIN;
    let paragraphs = [&figure.caption[..], &legend.remarks].concat();
    let bottom = page.draw_caption(&paragraphs, right - 2.0 * MARGIN);
    page.finish(right.ceil(), bottom.ceil())
}

impl Page<'_> {
    /// The place on the page of a share of the horizontal axis.
    fn across(&self, share: f64) -> f64 {
        self.left + share * self.width
    }

    /// The place on the page of shares of both axes.
    fn place(&self, (x, y): Point) -> Point {
        (self.across(x), PLOT_BOTTOM - y * PLOT_HEIGHT)
    }

    fn add(&mut self, element: impl AsRef<str>) {
        self.body += element.as_ref();
        self.body.push('\n');
    }

    /// Writes some of the figure's words.
    fn write(&mut self, label: Label) {
        self.add(label.element(self.figure.typeset));
    }

    /// Draws a path with no fill, unless it is empty.
    fn stroke(&mut self, path: &str, attributes: &str) {
        if !path.is_empty() {
            self.add(format!(r#"<path d="{path}" fill="none" {attributes}/>"#));
        }
    }

    /// Writes paragraphs under the plot, and gives the height of the page.
    fn draw_caption(&mut self, paragraphs: &[String], width: f64) -> f64 {
        const LINE: f64 = 19.0;
        let mut baseline = PLOT_BOTTOM + 62.0;
        for paragraph in paragraphs {
            baseline += 4.0;
            for line in wrapped(paragraph, width, SMALL_SIZE) {
                baseline += LINE;
                self.write(Label::new(&line, (MARGIN, baseline), SMALL_SIZE));
            }
        }
        baseline + MARGIN
    }

    fn finish(self, width: f64, height: f64) -> String {
        let size = format!(r#"width="{width}" height="{height}""#);
        let plot = format!(r#"x="{}" y="{PLOT_TOP}" width="{}" height="{PLOT_HEIGHT}""#, self.left, self.width);
        let font = r#"font-family="Helvetica, Arial, 'Liberation Sans', 'DejaVu Sans', sans-serif""#;
        // Without `xml:space`, some viewers drop the space after an exponent.
        let kind = r#"xmlns="http://www.w3.org/2000/svg" xml:space="preserve""#;
        let lines = [
            format!(r#"<svg {kind} {size} viewBox="0 0 {width} {height}" {font}>"#),
            format!("<title>{}</title>", escaped(&self.figure.title)),
            format!("<desc>{}</desc>", escaped(&self.figure.caption.join(" "))),
            format!("<metadata>{}</metadata>", escaped(&self.figure.command)),
            format!(r#"<clipPath id="plot"><rect {plot}/></clipPath>"#),
            format!(r#"<rect {size} fill="white"/>"#),
            self.body + "</svg>\n",
        ];
        lines.join("\n")
    }
}

fn path_through(places: &[Point]) -> String {
    let pairs: Vec<String> = places.iter().map(|&(x, y)| format!("{},{}", tenths(x), tenths(y))).collect();
    if pairs.is_empty() { String::new() } else { format!("M{}", pairs.join(" ")) }
}

/// A length, as finely as it can be seen.
fn tenths(length: f64) -> f64 {
    (length * 10.0).round() / 10.0
}

/// How far a label at a size reaches on each side of its middle.
fn half_width(text: &str, size: f64) -> f64 {
    text_width(text, size) / 2.0
}
