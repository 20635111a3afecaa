//! The heat map of an SVG, and its colour bar.

use super::text::{Anchor, Label, text_width};
use super::{INK, LABEL_SIZE, PLOT_BOTTOM, PLOT_HEIGHT, PLOT_TOP, Page, TICK_SIZE};
use crate::plot::Tick;

/// One hue, ever darker, which keeps its order in grey.
const SHADES: [&str; 10] =
    ["#e3eef9", "#cfe1f2", "#b5d4e9", "#93c3df", "#6daed5", "#4b97c9", "#2f7ebc", "#1864aa", "#0a4a90", "#08306b"];

const BAR_WIDTH: f64 = 18.0;

impl Page<'_> {
    /// Each shade is one path over all the cells that are at least so dark. So no two edges meet, and there is no seam.
    pub(super) fn draw_map(&mut self) {
        let Some(heat) = &self.figure.heat else { return };
        let shades = heat.shades(SHADES.len());
        let (left, bottom) = self.place(self.scales.shares((heat.x.least, heat.y.least)));
        let (right, top) = self.place(self.scales.shares((heat.x.most, heat.y.most)));
        let cell_width = (right - left) / heat.columns as f64;
        let cell_height = (top - bottom) / heat.rows() as f64;
        let in_cells = format!("matrix({cell_width:.4} 0 0 {cell_height:.4} {left:.2} {bottom:.2})");
        self.add(format!(r#"<g clip-path="url(#plot)"><g transform="{in_cells}" shape-rendering="crispEdges">"#));
        for (lighter, colour) in SHADES.iter().enumerate() {
            let is_dark = |value: &f64| shades.of(*value) > lighter;
            let mut path = String::new();
            for (row, values) in heat.values.chunks(heat.columns).enumerate() {
                let mut column = 0;
                for run in values.chunk_by(|a, b| is_dark(a) == is_dark(b)) {
                    if is_dark(&run[0]) {
                        path += &format!("M{column},{row}h{}v1H{column}z", run.len());
                    }
                    column += run.len();
                }
            }
            if !path.is_empty() {
                self.add(format!(r#"<path d="{path}" fill="{colour}"/>"#));
            }
        }
        self.add("</g></g>");
    }

    /// Draws the key to the map after a place across the page, and gives the place where it ends.
    pub(super) fn draw_colour_bar(&mut self, after: f64) -> f64 {
        let Some(heat) = &self.figure.heat else { return after };
        let shades = heat.shades(SHADES.len());
        if shades.is_blank() {
            return after;
        }
        let left = after + 22.0;
        let right = left + BAR_WIDTH;
        let step = PLOT_HEIGHT / SHADES.len() as f64;
        for (lighter, colour) in SHADES.iter().enumerate() {
            let height = PLOT_HEIGHT - step * lighter as f64;
            self.add(format!(r#"<path d="M{left},{PLOT_TOP}H{right}v{height}H{left}z" fill="{colour}"/>"#));
        }
        let mut lines = format!("M{left},{PLOT_TOP}H{right}V{PLOT_BOTTOM}H{left}z");
        let mut widest = 0f64;
        for shade in (0..=SHADES.len()).step_by(2) {
            let height = PLOT_BOTTOM - step * shade as f64;
            let Tick { label, .. } = Tick::new(shades.top(shade), 2);
            lines += &format!("M{right},{height}h5");
            self.add(Label::new(&label, (right + 9.0, height + 5.0), TICK_SIZE).element(true));
            widest = widest.max(text_width(&label.replace('e', "×10"), TICK_SIZE));
        }
        self.stroke(&lines, &format!(r#"stroke="{INK}""#));
        let baseline = right + 16.0 + widest + LABEL_SIZE;
        let along = (baseline, PLOT_TOP + PLOT_HEIGHT / 2.0);
        self.write(Label::new(&heat.label, along, LABEL_SIZE).anchored(Anchor::Middle).upright());
        baseline
    }
}
