//! Drawing. A pane reads the workbench, and says what the mouse can do in it.

mod ambiguity;
mod bars;
mod bindings;
mod debug;
mod explanation;
mod explorer;
mod plot;
mod route;
mod route_graph;
mod soup;
mod source;
mod source_marks;
mod stack;
mod term;
mod text;
mod timeline;
mod triangle;

use ratatui::Frame;
use ratatui::layout::Rect;

pub use debug::{Arrangement, Focus};

use super::canvas::{Canvas, Styled, split_bottom, split_left, split_top};
use super::commands::Scope;
use super::storage::theme::Colours;
use super::tour;
use super::workbench::Workbench;

/// Below this size there is no room for panes.
const SMALLEST: (u16, u16) = (24, 7);

/// The panels, in the order of their tabs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Panel {
    /// Stepping a query.
    Debug,
    /// Overlapping patterns.
    Ambiguity,
    /// The order of sub-rules.
    Route,
    /// Random walks.
    Walk,
    /// The physical limits of computation.
    Scaling,
    /// Many terms reacting at random.
    Soup,
}

/// What the panels other than Debug have selected.
#[derive(Default)]
pub struct Panels {
    /// The Ambiguity panel.
    pub overlapping: super::actions::overlaps::Overlapping,
    /// The Route panel.
    pub routing: super::actions::routing::Routing,
    /// The Walk panel.
    pub walking: super::actions::walking::Walking,
    /// The Scaling panel.
    pub scaling: super::actions::scaling::Scaling,
    /// The Soup panel.
    pub stirring: super::actions::stirring::Stirring,
}

impl Panels {
    /// Stops whatever the panel that is shown is running, and says whether there was anything.
    pub fn stop(&mut self, shown: Panel) -> bool {
        let walking =
            shown == Panel::Walk && self.walking.is_lively() && !std::mem::replace(&mut self.walking.paused, true);
        self.stirring.stop() || walking
    }
}

impl Panel {
    /// Every panel.
    pub const ALL: &[Panel] = &[Panel::Debug, Panel::Ambiguity, Panel::Route, Panel::Walk, Panel::Scaling, Panel::Soup];

    /// What its tab says.
    pub fn name(self) -> &'static str {
        match self {
            Panel::Debug => "Debug",
            Panel::Ambiguity => "Ambiguity",
            Panel::Route => "Route",
            Panel::Walk => "Walk",
            Panel::Scaling => "Scaling",
            Panel::Soup => "Soup",
        }
    }

    /// What it is for, as help says first.
    pub fn introduction(self) -> &'static str {
        match self {
            Panel::Debug => "Debug steps a query both ways. ▶ marks the latest step's line, and ▷ the next.",
            Panel::Ambiguity => {
                "Ambiguity joins patterns that one term could match. A term may match two rule sides, one to come by and one to leave by, or one side and halting patterns. Any more make a triangle."
            }
            Panel::Route => {
                "Route shows which variables are known as a rule's sub-rules run. 2→ runs sub-rule 2 left to right, and 2← right to left. The cheapest way from one side to the other wins."
            }
            Panel::Walk => {
                "Walk shows Brownian computers that must meet. Each coordinate is how far one still has to go, and τ is the mean time until all are there at once."
            }
            Panel::Scaling => {
                "Scaling shows how fast a machine of any size could compute, as matter, heat and gravity limit it in turn. Each view is one law."
            }
            Panel::Soup => {
                "Soup lets many terms react at random. Every rule runs both ways at the same rate, so only the counts drive it one way."
            }
        }
    }

    /// The scopes whose keys work in it, most particular first.
    pub fn scopes(self) -> Vec<Scope> {
        let shared = [
            (Scope::Stepping, self.steps()),
            (Scope::Exploring, matches!(self, Panel::Walk | Panel::Scaling)),
            (Scope::Figure, matches!(self, Panel::Walk | Panel::Scaling | Panel::Soup)),
            (Scope::Source, self.shows_source()),
            (Scope::Browsing, true),
            (Scope::Global, true),
        ];
        [Scope::Panel(self)]
            .into_iter()
            .chain(shared.into_iter().filter(|(_, applies)| *applies).map(|(scope, _)| scope))
            .collect()
    }

    /// Whether the source can be edited beside it.
    pub fn shows_source(self) -> bool {
        matches!(self, Panel::Debug | Panel::Ambiguity | Panel::Route | Panel::Soup)
    }

    /// Whether the open query can be stepped in it.
    pub fn steps(self) -> bool {
        matches!(self, Panel::Debug | Panel::Route)
    }

    /// The commands worth a hint in the footer, most useful first, with a word for each group.
    fn hints(self, workbench: &Workbench) -> &'static [(&'static str, &'static str)] {
        match self {
            Panel::Debug => debug::hints(workbench),
            Panel::Ambiguity => ambiguity::hints(workbench),
            Panel::Route => route::HINTS,
            Panel::Walk => explorer::WALK_HINTS,
            Panel::Scaling => explorer::SCALING_HINTS,
            Panel::Soup => soup::HINTS,
        }
    }
}

impl Workbench {
    /// Gets the panel ready, when it has just been chosen or its parameters have changed.
    pub fn enter_panel(&mut self) {
        match self.panel {
            Panel::Walk => self.refresh_walk(),
            Panel::Scaling => self.refresh_scaling(),
            _ => {}
        }
    }

    /// Draws the whole screen.
    pub fn draw(&mut self, frame: &mut Frame) {
        self.needs_drawing = false;
        let screen = frame.area();
        let (tabs, rest) = split_top(screen, 1);
        let (rest, footer) = split_bottom(rest, 1);
        let (body, query_line) = split_bottom(rest, usize::from(self.panel.steps()));
        let (panel, tour) = tour::split(self, body);
        self.prepare(panel);

        let mut canvas = Canvas { buffer: frame.buffer_mut(), theme: &self.theme, targets: Vec::new(), cursor: None };
        canvas.buffer.set_style(screen, self.theme.text);
        if screen.width < SMALLEST.0 || screen.height < SMALLEST.1 {
            canvas.paragraphs(
                screen,
                &[timeline::position(self), Styled::new("the terminal is too small", self.theme.faint)],
            );
        } else {
            bars::draw_tabs(self, &mut canvas, tabs);
            match self.panel {
                Panel::Debug => debug::draw(self, &mut canvas, panel),
                Panel::Ambiguity => beside_source(self, &mut canvas, panel, ambiguity::draw),
                Panel::Route => beside_source(self, &mut canvas, panel, route::draw),
                Panel::Soup => beside_source(self, &mut canvas, panel, soup::draw),
                Panel::Scaling => explorer::draw(&self.panels.scaling.explorer, &mut canvas, panel, ""),
                Panel::Walk => {
                    let walking = &self.panels.walking;
                    explorer::draw(
                        &walking.explorer,
                        &mut canvas,
                        panel,
                        if walking.paused && walking.is_lively() { "paused" } else { "" },
                    );
                }
            }
            tour::draw(self, &mut canvas, tour);
            timeline::draw_query_line(self, &mut canvas, query_line, panel);
            bars::draw_footer(self, &mut canvas, footer, body);
            if let Some(overlay) = self.overlays.last() {
                overlay.draw(self, &mut canvas, body, footer);
            }
        }
        let Canvas { buffer, targets, cursor, .. } = canvas;
        if self.colours != Colours::True {
            for cell in &mut buffer.content {
                (cell.fg, cell.bg) = (self.colours.nearest(cell.fg), self.colours.nearest(cell.bg));
            }
        }
        self.targets = targets;
        cursor.inspect(|&cursor| frame.set_cursor_position(cursor));
    }

    /// Works out what drawing needs and cannot only read.
    fn prepare(&mut self, area: Rect) {
        self.stepper.as_mut().map(super::stepper::Stepper::look);
        match self.panel {
            Panel::Debug => debug::prepare(self, area),
            Panel::Ambiguity => self.refresh_overlaps(),
            Panel::Route => self.refresh_route(),
            Panel::Soup => self.refresh_soup(),
            // The cost of a query follows its survey.
            Panel::Scaling if self.panels.scaling.explorer.dials.word("view") == "cost" => self.refresh_scaling(),
            _ => {}
        }
    }
}

/// Draws a panel with the source at its left, if that is being edited or there is room to spare.
fn beside_source(workbench: &Workbench, canvas: &mut Canvas, area: Rect, draw: fn(&Workbench, &mut Canvas, Rect)) {
    let width = usize::from(area.width);
    let (left, right) = split_left(
        area,
        if width >= 140 {
            width * 36 / 100
        } else if workbench.editing {
            width / 2
        } else {
            0
        },
    );
    if !left.is_empty() {
        source::draw(workbench, canvas, left, workbench.editing);
    }
    draw(workbench, canvas, right);
}
