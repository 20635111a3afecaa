//! The whole screen: the tabs, the panel, the query's line and the footer, and what stands over them.

use ratatui::Frame;
use ratatui::layout::{Rect, Size};

use super::App;
use super::tour::Tour;
use crate::tui::panels::SourcePlace;
use crate::tui::storage::theme::Colours;
use crate::tui::widgets::{Canvas, Styled, split_bottom, split_left, split_top};

/// Below this size there is no room for panes.
const SMALLEST: Size = Size::new(24, 7);

/// From this width on, a panel has room to spare for the source.
const SPACIOUS_WIDTH: usize = 140;

/// Where everything is.
struct Areas {
    tabs: Rect,
    /// All between the bars: the source, the panel and the tour.
    body: Rect,
    /// The source pane, where that is not one of the panel's own.
    source: Rect,
    panel: Rect,
    tour: Rect,
    query_line: Rect,
    footer: Rect,
}

impl App {
    fn areas(&self, screen: Rect) -> Areas {
        let (tabs, rest) = split_top(screen, 1);
        let (rest, footer) = split_bottom(rest, 1);
        let (body, query_line) = split_bottom(rest, usize::from(self.info().steps()));
        let (upper, tour) = split_bottom(body, if self.tour.is_some() { Tour::HEIGHT } else { 0 });
        let width = usize::from(upper.width);
        let source_width = match self.info().source {
            SourcePlace::Beside if width >= SPACIOUS_WIDTH => width * 36 / 100,
            SourcePlace::Beside if self.context.editor.is_editing() => width / 2,
            _ => 0,
        };
        let (source, panel) = split_left(upper, source_width);
        Areas { tabs, body, source, panel, tour, query_line, footer }
    }

    pub fn draw(&mut self, frame: &mut Frame) {
        self.needs_drawing = false;
        let screen = frame.area();
        let is_too_small = screen.width < SMALLEST.width || screen.height < SMALLEST.height;
        let areas = self.areas(screen);
        if !is_too_small {
            self.layout(&areas);
        }

        let theme = self.context.theme();
        let mut canvas = Canvas::new(frame.buffer_mut(), theme);
        if is_too_small {
            let position = self.context.run.position(&self.context.workspace, theme);
            canvas.paragraphs(screen, &[position, Styled::new("the terminal is too small", theme.faint)]);
        } else {
            self.draw_parts(&mut canvas, &areas);
        }
        let input = canvas.finish();
        self.mouse.aim_at(input.targets);
        if let Some(cursor) = input.cursor {
            frame.set_cursor_position(cursor);
        }
        if self.colours != Colours::True {
            for cell in &mut frame.buffer_mut().content {
                cell.fg = self.colours.nearest(cell.fg);
                cell.bg = self.colours.nearest(cell.bg);
            }
        }
    }

    /// Works out what drawing needs and cannot only read.
    fn layout(&mut self, areas: &Areas) {
        self.context.run.look();
        if !areas.source.is_empty() {
            self.context.layout_source(areas.source);
        }
        self.panels[self.shown].layout(areas.panel, &mut self.context);
        self.overlays.layout(areas.body, self.context.theme());
    }

    /// Whether the panel in view means anything for the program's language.
    pub(super) fn panel_applies(&self) -> bool {
        self.info().applies_to(self.context.workspace.language())
    }

    fn draw_inapplicable(&self, canvas: &mut Canvas, area: Rect) {
        let name = self.info().name;
        let inner = canvas.pane(area, name);
        let advice = self.context.shell.with_keys("Press {debug} to step a query, or {problems} to list the problems.");
        let lines = [
            Styled::new(format!("The {name} panel is about Alethe, and does not apply to Σ."), canvas.theme.title),
            Styled::default(),
            Styled::new(advice, canvas.theme.faint),
        ];
        canvas.paragraphs(inner, &lines);
    }

    fn draw_parts(&self, canvas: &mut Canvas, areas: &Areas) {
        let context = &self.context;
        let panel = &self.panels[self.shown];
        self.draw_tabs(canvas, areas.tabs);
        if !areas.source.is_empty() {
            match panel.source_marks() {
                Some(marks) => context.draw_marked_source(canvas, areas.source, &marks),
                None => context.draw_source(canvas, areas.source, context.editor.is_editing()),
            }
        }
        if self.panel_applies() {
            panel.draw(context, canvas, areas.panel);
        } else {
            self.draw_inapplicable(canvas, areas.panel);
        }
        if let Some(tour) = &self.tour {
            tour.draw(context.shell.keymap(), canvas, areas.tour);
        }
        context.run.draw_query_line(&context.workspace, canvas, areas.query_line, panel.has_timeline(areas.panel));
        self.draw_footer(canvas, areas.footer, areas.body);
        self.overlays.draw(canvas, areas.body, areas.footer);
    }
}
