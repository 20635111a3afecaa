//! What the loop asks of every panel.

use std::any::Any;
use std::time::Instant;

use ratatui::layout::Rect;

use crate::debug::language::Language;
use crate::tui::action::{CommandResult, Owner};
use crate::tui::context::{Context, SourceMarks};
use crate::tui::shell::Event;
use crate::tui::shell::command::{Command, Hint, Scope};
use crate::tui::widgets::Canvas;

/// One tab of the workbench. It changes itself and calls the [`Context`], and its jobs and timers are its own.
pub trait Panel: Any {
    /// What does not change about it.
    fn info(&self) -> &'static Info;

    /// The commands worth a hint in the footer, most useful first.
    fn hints(&self, context: &Context) -> &'static [Hint];

    /// Takes in what has happened, whether or not it is shown.
    fn update(&mut self, _event: &Event, _context: &mut Context) {}

    /// Gets ready, when the user has just chosen it.
    fn enter(&mut self, _context: &mut Context) {}

    /// Catches up with the check, the cursor and the run. While it is shown, this follows every command and event.
    fn refresh(&mut self, _context: &mut Context) {}

    /// When it next has something to do, should it be shown.
    fn next_wake(&self) -> Option<Instant> {
        None
    }

    /// Does that, in less time than a frame.
    fn tick(&mut self, _context: &mut Context) {}

    /// Stops whatever it is running, and says whether there was anything.
    fn interrupt(&mut self, _is_shown: bool) -> bool {
        false
    }

    /// Runs what it shows again with another seed.
    fn reseed(&mut self, seed: u64, context: &mut Context) -> CommandResult {
        context.workspace.set_seed(seed);
        Ok(())
    }

    /// Whether it would draw the timeline in an area, so that the query's line need not.
    fn has_timeline(&self, _area: Rect) -> bool {
        false
    }

    /// What it marks in the source beside it, if that is not where the open query is.
    fn source_marks(&self) -> Option<SourceMarks<'_>> {
        None
    }

    /// Fits itself to an area: sizes and scrolling only.
    fn layout(&mut self, _area: Rect, _context: &mut Context) {}

    /// Draws itself, and says what the mouse can do.
    fn draw(&self, context: &Context, canvas: &mut Canvas, area: Rect);
}

/// What does not change about a panel.
pub struct Info {
    /// What its tab says. In lower case, it is the command that shows it.
    pub name: &'static str,
    /// What it is for, as help says first.
    pub introduction: &'static str,
    pub commands: fn() -> Vec<Command>,
    /// The scopes whose keys work in it, most particular first, apart from those that follow from `source`.
    pub scopes: &'static [Scope],
    pub source: SourcePlace,
    /// Whether it shows anything of the open query, and so may stay when another is chosen.
    pub shows_query: bool,
}

/// Where a panel has the source pane.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SourcePlace {
    /// Among its own panes.
    Within,
    /// At its left, while that is being edited or there is room to spare.
    Beside,
    /// Nowhere.
    Absent,
}

impl<P: Panel> Owner for P {
    type Lent = Context;
}

impl Info {
    /// The command that shows the panel.
    pub fn command_name(&self) -> String {
        self.name.to_lowercase()
    }

    /// Every scope whose keys work in the panel, most particular first.
    pub fn all_scopes(&self) -> Vec<Scope> {
        let source = (self.source != SourcePlace::Absent).then_some(Scope::Source);
        self.scopes.iter().copied().chain(source).chain([Scope::Browsing, Scope::Global]).collect()
    }

    /// Whether the panel means anything for a language. Those that stand beside the source analyse Alethe.
    pub fn applies_to(&self, language: Language) -> bool {
        language.dialect().has_analyses || self.source != SourcePlace::Beside
    }

    /// Whether the open query can be stepped in the panel.
    pub fn steps(&self) -> bool {
        self.scopes.contains(&Scope::Stepping)
    }
}
