//! The plot of the observables or species against time, in one run or an ensemble.

use ratatui::layout::Rect;

use super::SoupView;
use crate::base::wording::counted;
use crate::physics::quantity::figures;
use crate::plot::COLOURS;
use crate::soup::simulate::curves::{Curve, Curves, Extent, Subjects};
use crate::soup::simulate::experiment::SoupEnding;
use crate::tui::panels::plot_commands;
use crate::tui::panels::soup::SoupPanel;
use crate::tui::panels::soup::ensemble::Ensemble;
use crate::tui::text::layout;
use crate::tui::widgets::{Canvas, Styled, inside, plot};

/// About the cells that a species takes in the legend.
const LEGEND_ENTRY: usize = 24;

impl SoupView<'_> {
    pub(super) fn draw_course(&self, canvas: &mut Canvas, area: Rect) {
        let extent = self.extent(inside(area));
        match &self.panel.ensemble {
            Some(ensemble) => self.draw_ensemble(canvas, area, ensemble, extent),
            None => self.draw_run(canvas, area, extent),
        }
    }

    /// As many species as the legend has room to name. Observables are few, and have been asked for.
    fn extent(&self, area: Rect) -> Extent {
        if !self.soup.census.observables().is_empty() {
            return Extent::MostVaried(COLOURS);
        }
        let room = plot::legend_rows(area) * (usize::from(area.width) / LEGEND_ENTRY).max(2);
        Extent::MostVaried(room.clamp(2, COLOURS))
    }

    fn draw_run(&self, canvas: &mut Canvas, area: Rect, extent: Extent) {
        let Some(curves) = self.soup.curves(extent) else { return };
        let inner = canvas.pane(area, &curves.title());
        self.draw_curves(canvas, inner, &curves);
        let seed = format!("seed {}", self.panel.seed);
        let mut notes: Vec<String> = left_out(&curves).into_iter().chain([seed]).collect();
        if curves.subjects == Subjects::Observables {
            let values: Vec<String> = curves.curves.iter().map(present_value).collect();
            notes.insert(0, values.join(", "));
            if layout::width(&notes.join(" · ")) + 2 > usize::from(inner.width) {
                notes.remove(0);
            }
        }
        canvas.footnote(area, &notes.join(" · "));
    }

    fn draw_ensemble(&self, canvas: &mut Canvas, area: Rect, ensemble: &Ensemble, extent: Extent) {
        let theme = canvas.theme;
        let news = ensemble.news.as_ref();
        let curves = news.and_then(|news| news.curves.clone()).map(|curves| curves.within(extent));
        let mut inner = canvas.pane(area, &curves.as_ref().map_or("Many runs".into(), Curves::title));
        if let Some(SoupEnding::Limit(reason)) = news.map(|news| &news.results.ending) {
            inner = canvas.paragraphs(inner, &[Styled::new(format!("Stopped: {reason}."), theme.error)]);
        }
        if let Some(curves) = &curves {
            self.draw_curves(canvas, inner, curves);
        } else if ensemble.is_running() {
            let advice = self.context.shell.with_keys("The first run is on its way. {interrupt} stops it.");
            canvas.paragraphs(inner, &[Styled::new(advice, theme.faint)]);
        }
        let done = news.map_or(0, |news| news.results.runs);
        let wanted = counted(ensemble.runs, "run");
        let progress = match done {
            _ if ensemble.is_running() => format!("running: {done} of {wanted}"),
            _ if done < ensemble.runs => format!("stopped at {done} of {wanted}"),
            _ => format!("seeds from {}", self.panel.seed),
        };
        let notes: Vec<String> = curves.as_ref().and_then(left_out).into_iter().chain([progress]).collect();
        canvas.footnote(area, &notes.join(" · "));
    }

    fn draw_curves(&self, canvas: &mut Canvas, area: Rect, curves: &Curves) {
        let mut figure = self.panel.adjusted(curves);
        // The pane's edge says what is left out, since a row of the plot is dear.
        figure.notes.clear();
        let areas = plot::draw(canvas, area, &figure, None);
        plot_commands::respond_to_clicks::<SoupPanel>(canvas, &areas);
    }
}

fn present_value(curve: &Curve) -> String {
    format!("{} = {}", curve.name, figures(curve.values.last().copied().unwrap_or(0.0), 9))
}

fn left_out(curves: &Curves) -> Option<String> {
    let shown = curves.curves.len();
    (curves.left_out > 0).then(|| format!("the {shown} most varied of {}", shown + curves.left_out))
}
