//! The legend of an SVG, which lists only what is drawn. What is not is said in the caption.

use super::curves::Pen;
use super::text::{Label, text_width};
use super::{GREY, PLOT_TOP, Page, TICK_SIZE};
use crate::plot::{Figure, Scales, Stroke};

/// The most series that are named, in the legend or as not drawn.
const MOST_NAMED: usize = 18;

const ROW_HEIGHT: f64 = 21.0;
const SAMPLE_LENGTH: f64 = 38.0;

/// What there is to say of a figure's series.
pub struct Legend {
    /// The places in the figure of those that are drawn.
    drawn: Vec<usize>,
    /// Sentences on what is left out.
    pub remarks: Vec<String>,
}

impl Legend {
    pub fn of(figure: &Figure, scales: Scales) -> Legend {
        let mut drawn = Vec::new();
        let mut incomplete = Vec::new();
        let mut absent = Vec::new();
        for (index, series) in figure.series.iter().enumerate().filter(|(_, series)| !series.hidden) {
            let is_drawn = series.is_drawn(scales);
            if is_drawn {
                drawn.push(index);
            }
            if let Some(reason) = series.undrawn(scales) {
                let list = if is_drawn { &mut incomplete } else { &mut absent };
                list.push(format!("{} ({reason})", series.name));
            }
        }
        let mut remarks = Vec::new();
        remarks.extend(sentence("Not drawn", &absent));
        remarks.extend(sentence("Not drawn in full", &incomplete));
        remarks.extend(sentence("Note", &figure.notes));
        Legend { drawn, remarks }
    }
}

fn sentence(heading: &str, items: &[String]) -> Option<String> {
    let (named, unnamed) = items.split_at(items.len().min(MOST_NAMED));
    let more = if unnamed.is_empty() { String::new() } else { format!("; and {} more", unnamed.len()) };
    (!named.is_empty()).then(|| format!("{heading}: {}{more}.", named.join("; ")))
}

impl Page<'_> {
    /// Draws the legend after a place across the page, and gives the place where it ends.
    pub(super) fn draw_legend(&mut self, legend: &Legend, after: f64) -> f64 {
        let pens = Pen::all(self.figure);
        let left = after + 16.0;
        let sample_end = left + SAMPLE_LENGTH;
        let mut right = after + 12.0;
        let mut middle = PLOT_TOP + 10.0;
        let (named, unnamed) = legend.drawn.split_at(legend.drawn.len().min(MOST_NAMED));
        for &index in named {
            let series = &self.figure.series[index];
            let pen = &pens[index];
            if series.stroke == Stroke::Filled || !series.band.is_empty() {
                let top = middle - 7.0;
                let bottom = middle + 7.0;
                self.shade(pen, &[(left, top), (sample_end, top), (sample_end, bottom), (left, bottom)]);
            }
            if series.stretches(self.scales).iter().any(|stretch| stretch.len() > 1) {
                self.draw_stretches(pen, &[vec![(left, middle), (sample_end, middle)]]);
            } else if series.stroke != Stroke::Filled {
                self.draw_stretches(pen, &[vec![(left + SAMPLE_LENGTH / 2.0, middle)]]);
            }
            self.write(Label::new(&series.name, (sample_end + 8.0, middle + 5.0), TICK_SIZE));
            right = right.max(sample_end + 8.0 + text_width(&series.name, TICK_SIZE));
            middle += ROW_HEIGHT;
        }
        if !unnamed.is_empty() {
            let more = format!("and {} more, not named here", unnamed.len());
            self.write(Label::new(&more, (left, middle + 5.0), TICK_SIZE).coloured(GREY));
            right = right.max(left + text_width(&more, TICK_SIZE));
        }
        right
    }
}
