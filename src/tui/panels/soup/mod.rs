//! The Soup panel: species, counts against time, enabled reactions, and one term as a molecule.

mod commands;
mod lists;
mod panes;
mod running;
#[cfg(test)]
mod tests;

use std::sync::Arc;
use std::time::Instant;

use ratatui::layout::Rect;

use super::export::{self, Exports, Format};
use super::{Info, Panel, SourcePlace};
use crate::figures::chance;
use crate::machine::{Code, Surroundings};
use crate::plot::{COLOURS, Figure};
use crate::program::{Direction, Query, recipe};
use crate::soup::{Halt, Soup};
use crate::syntax::{Sources, Span};
use crate::tui::action::CommandResult;
use crate::tui::context::Context;
use crate::tui::shell::command::{Hint, Scope};
use crate::tui::shell::{Event, Timer};
use crate::tui::widgets::Canvas;
use lists::Lists;
use running::Speed;

const SCOPE: Scope = Scope::Panel("Soup");

const INFO: Info = Info {
    name: "Soup",
    introduction: "Soup lets many terms react at random. Every rule runs both ways at the same rate, so only the \
                   counts drive it one way.",
    commands: commands::commands,
    scopes: &[SCOPE, export::SCOPE],
    source: SourcePlace::Beside,
    shows_query: false,
};

/// The steps that one route may take here, where it runs between keys.
const ROUTE_STEPS: u64 = 500_000;

/// The routes in a row that may stall by chance here.
const CHANCE_STALLS: u32 = 50_000;

const NO_SOUP: &str = "there is no soup";
const HAS_ERRORS: &str = "The program has errors, so there is no soup yet. {problems} lists them.";
const HOW_TO_START: &str = "This program has no soup. Type one after {with}, or save one in a comment:\n\n\
                            --soup 900 * | Fuel; 100 * | Spent; | Count 0\n\n\
                            `:examples` has `fuel`, `couriers`, `pool`, `lattice` and `coin`.";

/// The state of the Soup panel.
pub struct SoupPanel {
    choice: SoupChoice,
    seed: u64,
    /// The soup, or what to say in its place.
    soup: Result<Soup, String>,
    /// What it was made from.
    origin: Option<Origin>,
    /// Where the user had got to when the program changed. The soup hurries there whenever its text is there.
    resume: Option<Resume>,
    /// The way that it is running.
    running: Option<Direction>,
    speed: Speed,
    next_frame: Timer,
    /// Why the last event did not happen.
    halt: Option<Halt>,
    lists: Lists,
}

/// Which soup should be open.
enum SoupChoice {
    Typed(String),
    /// By its place, going round at the end.
    Saved(usize),
}

struct Origin {
    code: Arc<Code>,
    text: String,
}

struct Resume {
    text: String,
    events: u64,
}

impl Default for SoupPanel {
    fn default() -> SoupPanel {
        SoupPanel {
            choice: SoupChoice::Saved(0),
            seed: 1,
            soup: Err(String::new()),
            origin: None,
            resume: None,
            running: None,
            speed: Speed::default(),
            next_frame: Timer::default(),
            halt: None,
            lists: Lists::default(),
        }
    }
}

impl SoupChoice {
    /// Where it is written. A typed soup is added to the sources.
    fn span(&self, code: &Code, sources: &mut Sources) -> Option<Span> {
        match self {
            SoupChoice::Typed(text) => Some(Query::typed(sources, text)),
            SoupChoice::Saved(place) => {
                let saved: Vec<Span> = code.program.root_soups().collect();
                saved.get(place % saved.len().max(1)).copied()
            }
        }
    }
}

impl SoupPanel {
    /// The soup as it is written.
    fn text(&self) -> &str {
        self.origin.as_ref().map_or("", |origin| &origin.text)
    }

    /// Makes the chosen soup in a program.
    fn open(&mut self, code: &Arc<Code>, context: &Context) {
        if let Ok(soup) = &self.soup
            && soup.events > 0
        {
            self.resume.get_or_insert(Resume { text: self.text().into(), events: soup.events });
        }
        let mut sources = code.program.sources.clone();
        let span = self.choice.span(code, &mut sources);
        let text = span.map_or("", |span| sources.text(span)).to_owned();
        let is_another = text != self.text();
        self.soup = match span {
            Some(span) => self.mix(code, &sources, span, context),
            None => Err(context.shell.with_keys(HOW_TO_START)),
        };
        self.origin = Some(Origin { code: code.clone(), text });
        self.halt = None;
        self.lists.forget_species();
        self.relist();
        if let Ok(soup) = &self.soup
            && is_another
        {
            self.lists.select_largest(soup);
        }
    }

    fn mix(&self, code: &Arc<Code>, sources: &Sources, span: Span, context: &Context) -> Result<Soup, String> {
        let portions = recipe::read(sources, span, 1)
            .map_err(|error| format!("In the soup, at column {}: {}", sources.column(error.span), error.message))?;
        let surroundings = Surroundings { seed: self.seed, ..context.workspace.surroundings() };
        let mut soup = Soup::new(code.clone(), &portions, surroundings, ROUTE_STEPS)?.sampled(None);
        soup.chance_stall_limit = CHANCE_STALLS;
        Ok(soup)
    }

    /// Starts again. The soup is made afresh before it is next drawn.
    fn restart(&mut self) {
        self.soup = Err(String::new());
        self.origin = None;
        self.resume = None;
        self.running = None;
    }

    fn restart_with_seed(&mut self, seed: u64) {
        self.seed = seed;
        self.restart();
    }

    fn restart_with_next_seed(&mut self) {
        self.restart_with_seed(self.seed.wrapping_add(1));
    }

    fn open_typed(&mut self, text: &str) {
        self.choice = SoupChoice::Typed(text.into());
        self.restart();
    }

    fn open_next(&mut self) {
        self.choice = match self.choice {
            SoupChoice::Saved(place) => SoupChoice::Saved(place + 1),
            SoupChoice::Typed(_) => SoupChoice::Saved(0),
        };
        self.restart();
    }

    /// Makes sure that there is a soup for a command, after which the user is no longer on the way anywhere.
    fn take_over(&mut self) -> CommandResult {
        if self.soup.is_err() {
            return Err(NO_SOUP.into());
        }
        self.resume = None;
        Ok(())
    }
}

impl Panel for SoupPanel {
    fn info(&self) -> &'static Info {
        &INFO
    }

    fn hints(&self, _: &Context) -> &'static [Hint] {
        commands::HINTS
    }

    fn update(&mut self, event: &Event, _: &mut Context) {
        if matches!(event, Event::Loaded) {
            *self = SoupPanel::default();
        }
    }

    fn refresh(&mut self, context: &mut Context) {
        match context.workspace.code() {
            None => self.soup = Err(context.shell.with_keys(HAS_ERRORS)),
            Some(code) if self.origin.as_ref().is_some_and(|origin| Arc::ptr_eq(&origin.code, code)) => {}
            Some(code) => self.open(code, context),
        }
        self.wake_if_moving();
    }

    fn next_wake(&self) -> Option<Instant> {
        self.next_frame.due()
    }

    fn tick(&mut self, _: &mut Context) {
        self.animate();
    }

    fn interrupt(&mut self, _: bool) -> bool {
        self.stop()
    }

    fn reseed(&mut self, seed: u64, _: &mut Context) -> CommandResult {
        self.restart_with_seed(seed);
        Ok(())
    }

    fn draw(&self, context: &Context, canvas: &mut Canvas, area: Rect) {
        panes::draw(self, context, canvas, area);
    }
}

impl Exports for SoupPanel {
    fn figure(&self, format: Format) -> Result<Figure, String> {
        let soup = self.soup.as_ref().map_err(|_| NO_SOUP)?;
        let counts = match format {
            Format::Csv => soup.all_counts(),
            Format::Svg => soup.most_varied_counts(COLOURS),
        };
        let counts = counts.ok_or("there are no counts")?;
        Ok(chance::counts(counts.curves, counts.left_out))
    }
}
