//! The Soup panel: species, observables against time, currents, enabled reactions, and one term as a molecule.

mod commands;
mod ensemble;
mod lists;
mod observables;
mod panes;
mod running;
#[cfg(test)]
mod tests;

use std::sync::Arc;
use std::time::Instant;

use ratatui::layout::Rect;

use super::export::{self, Exports, Format};
use super::plot_commands::{self, Adjustable};
use super::{Info, Panel, SourcePlace};
use crate::alethe::machine::{Executable, RunOptions};
use crate::alethe::program::observable::Observable;
use crate::alethe::program::{Query, SideId, recipe};
use crate::base::{Direction, Sources, Span};
use crate::plot::{Adjustments, COLOURS, Figure};
use crate::soup::simulate::curves::{Curves, Extent, Subjects};
use crate::soup::simulate::experiment::Experiment;
use crate::soup::simulate::{Halt, Soup};
use crate::tui::action::CommandResult;
use crate::tui::context::{Context, SourceMarks};
use crate::tui::shell::command::{Hint, Scope};
use crate::tui::shell::{Event, Timer};
use crate::tui::widgets::Canvas;
use ensemble::Ensemble;
use lists::Lists;
use running::Pace;

const SCOPE: Scope = Scope::Panel("Soup");

const INFO: Info = Info {
    name: "Soup",
    introduction: "Soup lets many terms react at random. Every rule runs both ways, at the same rate unless \
                   `--! rate` says otherwise, so it is the counts that drive it one way.",
    commands: commands::commands,
    scopes: &[SCOPE, export::SCOPE, plot_commands::SCOPE],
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
                            `:examples` has several, from `fuel` to `binary-counter`.";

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
    pace: Pace,
    next_frame: Timer,
    /// Why the last event did not happen.
    halt: Option<Halt>,
    lists: Lists,
    /// The side whose rule the source was last scrolled to.
    shown_side: Option<SideId>,
    /// What is plotted, if there are observables.
    subjects: Subjects,
    /// The observables that the user has added to the program's.
    added_observables: Vec<Observable>,
    ensemble: Option<Ensemble>,
    /// The series that are hidden, and the kind of the vertical axis.
    adjustments: Adjustments,
}

/// Which soup should be open.
enum SoupChoice {
    Typed(String),
    /// By its place, going round at the end.
    Saved(usize),
}

struct Origin {
    code: Arc<Executable>,
    text: String,
    /// The same, as something to run, if it could be read.
    experiment: Option<Experiment>,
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
            pace: Pace::default(),
            next_frame: Timer::default(),
            halt: None,
            lists: Lists::default(),
            shown_side: None,
            subjects: Subjects::Observables,
            added_observables: Vec::new(),
            ensemble: None,
            adjustments: Adjustments::default(),
        }
    }
}

impl SoupChoice {
    /// Where it is written. A typed soup is added to the sources.
    fn span(&self, code: &Executable, sources: &mut Sources) -> Option<Span> {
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
    fn open(&mut self, code: &Arc<Executable>, context: &Context) {
        if let Ok(soup) = &self.soup
            && soup.events > 0
        {
            self.resume.get_or_insert(Resume { text: self.text().into(), events: soup.events });
        }
        let mut sources = code.program.sources.clone();
        let span = self.choice.span(code, &mut sources);
        let text = span.map_or("", |span| sources.text(span)).to_owned();
        let is_another = text != self.text();
        let experiment = match span {
            Some(span) => self.read(code, &sources, span, context),
            None => Err(context.shell.with_keys(HOW_TO_START)),
        };
        self.origin = Some(Origin { code: code.clone(), text, experiment: experiment.clone().ok() });
        self.soup = experiment.and_then(|experiment| self.mix(&experiment));
        self.halt = None;
        self.lists.start_over(self.soup.as_ref().ok(), is_another);
        self.relist();
        self.outdate_ensemble();
        if is_another {
            self.suit_pace(context);
        }
    }

    fn read(
        &self,
        code: &Arc<Executable>,
        sources: &Sources,
        span: Span,
        context: &Context,
    ) -> Result<Experiment, String> {
        if let Some(fault) = code.program.kinetics.faults().next() {
            let place = code.program.place(fault.span);
            let hint = fault.hints.first().map(|hint| format!("\n\nHint: {hint}.")).unwrap_or_default();
            return Err(format!(
                "In the mark at {place}, column {}: {}.{hint}",
                sources.column(fault.span),
                fault.message
            ));
        }
        let recipe = recipe::read(sources, span, 1)
            .map_err(|error| format!("In the soup, at column {}: {}", sources.column(error.span), error.message))?;
        let run_options = RunOptions { seed: self.seed, ..context.workspace.run_options() };
        Ok(Experiment::new(code.clone(), recipe, run_options, ROUTE_STEPS))
    }

    fn mix(&self, experiment: &Experiment) -> Result<Soup, String> {
        let mut soup = experiment.soup(0)?.sampled(None).reversible();
        soup.chance_stall_limit = CHANCE_STALLS;
        soup.observe(&self.observables());
        Ok(soup)
    }

    /// The soup as it is written, with the observables that are plotted, for a job to run.
    fn experiment(&self) -> Option<Experiment> {
        let experiment = self.origin.as_ref()?.experiment.clone()?;
        Some(Experiment { observables: self.observables(), ..experiment })
    }

    /// The curves of the ensemble if there is one, and else of the one run.
    fn curves(&self, extent: Extent) -> Result<Curves, String> {
        let soup = self.soup.as_ref().map_err(|_| NO_SOUP)?;
        let curves = match &self.ensemble {
            Some(ensemble) => ensemble.results().and_then(|results| results.curves(extent)),
            None => soup.curves(extent),
        };
        curves.ok_or("no run has finished yet".into())
    }

    /// The figure of some curves, as the user has chosen to see it.
    fn adjusted(&self, curves: &Curves) -> Figure {
        let mut figure = curves.figure();
        self.adjustments.apply(&mut figure);
        curves.fit_axis(&mut figure);
        figure
    }

    /// Scrolls the source to the rule that has been chosen, unless the user is typing.
    fn show_chosen_rule(&mut self, context: &mut Context) {
        let side = self.lists.chosen_side();
        if side == self.shown_side || context.editor.is_editing() {
            return;
        }
        self.shown_side = side;
        if let Some(SourceMarks { program, in_play: Some(span), .. }) = self.source_marks() {
            let shown = context.show_line_of(&program.sources, span);
            context.shell.report(shown);
        }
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
        self.ensemble = None;
        self.restart();
    }

    fn open_next(&mut self) {
        self.choice = match self.choice {
            SoupChoice::Saved(place) => SoupChoice::Saved(place + 1),
            SoupChoice::Typed(_) => SoupChoice::Saved(0),
        };
        self.ensemble = None;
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
        self.start_ensemble(context);
        self.show_chosen_rule(context);
        self.wake_if_moving();
    }

    fn next_wake(&self) -> Option<Instant> {
        self.next_frame.due()
    }

    fn tick(&mut self, context: &mut Context) {
        self.animate();
        self.show_chosen_rule(context);
    }

    fn interrupt(&mut self, _: bool) -> bool {
        let stopped = [self.stop(), self.ensemble.as_mut().is_some_and(Ensemble::cancel)];
        stopped.contains(&true)
    }

    fn reseed(&mut self, seed: u64, _: &mut Context) -> CommandResult {
        self.restart_with_seed(seed);
        Ok(())
    }

    fn source_marks(&self) -> Option<SourceMarks<'_>> {
        let program = self.soup.as_ref().ok()?.program();
        let parties = |side: SideId| program.parties(side).iter().map(|party| party.span).reduce(Span::to);
        let side = self.lists.chosen_side();
        let in_play = side.map(|side| parties(side).unwrap_or(program.rule(side.rule()).span));
        Some(SourceMarks { program, in_play, up_next: side.and_then(|side| parties(side.other())) })
    }

    fn draw(&self, context: &Context, canvas: &mut Canvas, area: Rect) {
        panes::draw(self, context, canvas, area);
    }
}

impl Exports for SoupPanel {
    fn figure(&self, format: Format) -> Result<Figure, String> {
        match format {
            Format::Csv => Ok(self.curves(Extent::All)?.table()),
            Format::Svg => self.shown_figure(),
        }
    }
}

impl Adjustable for SoupPanel {
    fn shown_figure(&self) -> Result<Figure, String> {
        Ok(self.adjusted(&self.curves(Extent::MostVaried(COLOURS))?))
    }

    fn adjust<T>(&mut self, change: impl FnOnce(&mut Adjustments) -> T) -> T {
        change(&mut self.adjustments)
    }
}
