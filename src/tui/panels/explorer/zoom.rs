//! Zooming an explorer's axes.

use super::{Explorer, Explores};
use crate::plot::{Figure, WhichAxis};
use crate::tui::action::CommandResult;
use crate::tui::context::Context;
use crate::tui::panels::plot_commands::Adjustable;

/// Which way to zoom.
#[derive(Clone, Copy)]
pub enum Zoom {
    /// To half of the axis.
    In,
    /// To twice as much.
    Out,
}

impl Explorer {
    /// The figure as it would be with no zoom.
    fn whole_figure(&self) -> Option<Figure> {
        self.settings.draw(&self.findings, &self.adjustments.unzoomed()).ok().map(|captioned| captioned.figure)
    }

    /// Slides a zoomed horizontal axis by a share of its length.
    pub(super) fn pan(&mut self, by: f64) {
        if self.adjustments.x.is_some()
            && let (Some(figure), Some(whole)) = (self.figure().cloned(), self.whole_figure())
        {
            self.adjustments.pan(&figure, &whole, by);
            self.redraw();
        }
    }

    /// Redraws after the parameters have changed. An axis that now measures something else loses its zoom, and one
    /// that is a parameter follows it.
    pub(super) fn redraw_keeping_zoom_sensible(&mut self) {
        let labels =
            |explorer: &Explorer| explorer.figure().map(|figure| [figure.x.label.clone(), figure.y.label.clone()]);
        let before = labels(self);
        self.redraw();
        if labels(self) != before && self.adjustments.is_zoomed() {
            self.adjustments = self.adjustments.unzoomed();
            self.redraw();
        }
        if let Some(share) = self.cursor().filter(|share| !(-1e-9..=1.0 + 1e-9).contains(share)) {
            self.pan(share - share.clamp(0.1, 0.9));
        }
    }
}

/// Zooms an axis around the cursor. A picture of a place is zoomed both ways at once, and keeps its shape.
pub(super) fn zoom(panel: &mut impl Explores, which: WhichAxis, zoom: Zoom) -> CommandResult {
    let explorer = panel.explorer_mut();
    let (Some(figure), Some(whole)) = (explorer.figure().cloned(), explorer.whole_figure()) else {
        return Err("there is no figure yet".into());
    };
    let factor = match zoom {
        Zoom::In => 0.5,
        Zoom::Out => 2.0,
    };
    let across = explorer.cursor().unwrap_or(0.5).clamp(0.0, 1.0);
    if which == WhichAxis::Horizontal || figure.square {
        explorer.adjustments.zoom(&figure, &whole, WhichAxis::Horizontal, across, factor);
    }
    if which == WhichAxis::Vertical || figure.square {
        let scales = figure.scales();
        let mut shown = figure.series.iter().filter(|series| !series.hidden);
        let height = shown.find_map(|series| series.at(scales.x.value(across), scales));
        let up = height.filter(|&height| scales.y.holds(height)).map_or(0.5, |height| scales.y.share(height));
        explorer.adjustments.zoom(&figure, &whole, WhichAxis::Vertical, up, factor);
    }
    explorer.redraw();
    Ok(())
}

/// Shows the whole of both axes.
pub(super) fn unzoom(panel: &mut impl Explores) {
    panel.adjust(|adjustments| *adjustments = adjustments.unzoomed());
}

/// Zooms an axis to a typed range.
pub(super) fn set_range<P: Explores>(panel: &mut P, context: &Context, which: WhichAxis, text: &str) -> CommandResult {
    let figure = panel.shown_figure()?;
    let window = panel.explorer().settings.read_window(which, text)?;
    panel.adjust(|adjustments| adjustments.set_window(&figure, which, window))?;
    match panel.explorer().cursor() {
        Some(share) if !(0.0..=1.0).contains(&share) => panel.place_readout(context, 0.5),
        _ => Ok(()),
    }
}
