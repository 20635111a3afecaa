//! The frame of an SVG's plot with its ticks and labels, and the ground that the curves lie on.

use super::text::{Anchor, Label, text_width};
use super::{GREY, INK, LABEL_SIZE, MARGIN, PLOT_BOTTOM, PLOT_HEIGHT, PLOT_TOP, Page, SMALL_SIZE, TICK_SIZE};
use super::{half_width, path_through, tenths};
use crate::plot::{Landmark, Region, Scale, Span, Tick};

const MOST_TICKS: usize = 9;
const TICK_LENGTH: f64 = 6.0;

/// The room that the vertical axis's labels take.
pub fn room_at_left(y: Scale) -> f64 {
    let widest = y.ticks(MOST_TICKS).iter().map(|tick| tick_width(y, tick)).fold(0.0, f64::max);
    (MARGIN + LABEL_SIZE + 20.0 + widest).round()
}

/// How a tick is written. On an axis of decades it is a power of ten, however small.
fn tick_text(scale: Scale, tick: &Tick) -> String {
    let power = tick.value.log10();
    let spans_decades = scale.is_log() && scale.span().most >= 100.0 * scale.span().least;
    if spans_decades && (power - power.round()).abs() < 1e-9 {
        format!("1e{}", power.round() + 0.0)
    } else {
        tick.label.clone()
    }
}

fn tick_width(scale: Scale, tick: &Tick) -> f64 {
    let text = tick_text(scale, tick);
    let as_set = if text.starts_with("1e") { text } else { text.replace('e', "×10") };
    text_width(&as_set, TICK_SIZE)
}

impl Page<'_> {
    /// As many ticks of the horizontal axis as have room for their labels.
    fn x_ticks(&self) -> Vec<Tick> {
        let x = self.scales.x;
        let is_apart = |[left, right]: &[Tick; 2]| {
            let gap = self.width * (x.share(right.value) - x.share(left.value));
            gap >= (tick_width(x, left) + tick_width(x, right)) / 2.0 + 8.0
        };
        let have_room = |ticks: &Vec<Tick>| ticks.array_windows().all(is_apart);
        (3..=MOST_TICKS).rev().map(|most| x.ticks(most)).find(have_room).unwrap_or_else(|| x.ticks(2))
    }

    /// The regions and the grid. A map has neither, so that no line cuts through it.
    pub(super) fn draw_ground(&mut self) {
        if self.figure.heat.is_some() {
            return;
        }
        let x = self.scales.x;
        for (index, Region { span, .. }) in self.figure.regions.iter().enumerate() {
            let [from, to] = [span.least, span.most].map(|end| tenths(self.across(x.share(end).clamp(0.0, 1.0))));
            if index % 2 == 1 && from < to {
                self.add(format!(r##"<path d="M{from},{PLOT_TOP}H{to}v{PLOT_HEIGHT}H{from}z" fill="#f1f1f1"/>"##));
            }
        }
        let mut grid = String::new();
        for share in self.x_ticks().iter().map(|tick| x.share(tick.value)) {
            grid += &path_through(&[self.place((share, 0.0)), self.place((share, 1.0))]);
        }
        for share in self.scales.y.ticks(MOST_TICKS).iter().map(|tick| self.scales.y.share(tick.value)) {
            grid += &path_through(&[self.place((0.0, share)), self.place((1.0, share))]);
        }
        self.stroke(&grid, r##"stroke="#ddd" stroke-width="0.6""##);
        for Region { span, name } in &self.figure.regions {
            let [from, to] = [span.least, span.most].map(|end| self.across(x.share(end).clamp(0.0, 1.0)));
            if to - from >= text_width(name, SMALL_SIZE) {
                let place = ((from + to) / 2.0, PLOT_TOP + 20.0);
                self.write(Label::new(name, place, TICK_SIZE).anchored(Anchor::Middle).coloured(GREY));
            }
        }
    }

    /// The frame, with its ticks, their labels, the axes' own, and the landmarks along its top.
    pub(super) fn draw_axes(&mut self) {
        let x = self.scales.x;
        let y = self.scales.y;
        let corners = [(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0)].map(|corner| self.place(corner));
        let mut lines = path_through(&corners) + "z";
        let below = |page: &Page, value: f64, length: f64| {
            format!("M{},{PLOT_BOTTOM}v{length}", tenths(page.across(x.share(value))))
        };
        let beside = |page: &Page, value: f64, length: f64| {
            let (left, height) = page.place((0.0, y.share(value)));
            format!("M{left},{}h-{length}", tenths(height))
        };
        for tick in self.x_ticks() {
            lines += &below(self, tick.value, TICK_LENGTH);
            let place = (self.across(x.share(tick.value)), PLOT_BOTTOM + 24.0);
            self.add(Label::new(&tick_text(x, &tick), place, TICK_SIZE).anchored(Anchor::Middle).element(true));
        }
        for tick in y.ticks(MOST_TICKS) {
            lines += &beside(self, tick.value, TICK_LENGTH);
            let (left, height) = self.place((0.0, y.share(tick.value)));
            let place = (left - TICK_LENGTH - 4.0, height + 5.0);
            self.add(Label::new(&tick_text(y, &tick), place, TICK_SIZE).anchored(Anchor::End).element(true));
        }
        lines.extend(x.minor_ticks().into_iter().map(|value| below(self, value, TICK_LENGTH / 2.0)));
        lines.extend(y.minor_ticks().into_iter().map(|value| beside(self, value, TICK_LENGTH / 2.0)));
        self.stroke(&lines, &format!(r#"stroke="{INK}""#));

        let figure = self.figure;
        let under = (self.across(0.5), PLOT_BOTTOM + 50.0);
        self.write(Label::new(&figure.x.label, under, LABEL_SIZE).anchored(Anchor::Middle));
        let along = (MARGIN + LABEL_SIZE - 4.0, PLOT_TOP + PLOT_HEIGHT / 2.0);
        self.write(Label::new(&figure.y.label, along, LABEL_SIZE).anchored(Anchor::Middle).upright());
        self.draw_landmarks();
    }

    /// Each landmark whose name does not touch an earlier one's.
    fn draw_landmarks(&mut self) {
        let x = self.scales.x;
        let mut taken: Vec<Span> = Vec::new();
        for Landmark { at, name } in self.figure.landmarks.iter().filter(|landmark| x.holds(landmark.at)) {
            let middle = tenths(self.across(x.share(*at)));
            let reach = half_width(name, SMALL_SIZE);
            let room = Span { least: middle - reach, most: middle + reach };
            if taken.iter().all(|other| other.most < room.least || other.least > room.most) {
                self.stroke(&format!("M{middle},{PLOT_TOP}v-{TICK_LENGTH}"), &format!(r#"stroke="{GREY}""#));
                self.write(
                    Label::new(name, (middle, PLOT_TOP - 10.0), SMALL_SIZE).anchored(Anchor::Middle).coloured(GREY),
                );
                taken.push(room);
            }
        }
    }
}
