//! Choosing the open query, and keeping it open as the program changes.

use std::sync::Arc;

use crate::debug::listing;
use crate::debug::outcome::{Ending, Status, summary};
use crate::debug::seek::Seek;
use crate::ide::{query_text as text_of, templates};
use crate::machine::{Code, Machine, Session, Stop, background_memory};
use crate::program::{Direction, Program, Query, print};
use crate::syntax::Span;
use crate::syntax::diagnostic::listed;
use crate::tui::canvas::Styled;
use crate::tui::editor::document::key_of;
use crate::tui::jobs::Job;
use crate::tui::overlay::page::Page;
use crate::tui::overlay::picker::{Item, Picker};
use crate::tui::overlay::prompt::Prompt;
use crate::tui::panes::Panel;
use crate::tui::stepper::{Motion, Stepper, Wanted};
use crate::tui::workbench::{Outcome, Workbench};

const NO_PROGRAM: &str = "the program has errors, so nothing can run yet; {problems} lists them";

/// The saved queries of the file with a key.
fn saved_in<'a>(program: &'a Program, key: &'a str) -> impl Iterator<Item = Span> + 'a {
    program.saved_queries.iter().copied().filter(move |span| key_of(&program.sources[span.file]) == key)
}

/// The saved query that is wanted: one with its text, or else the one in its place, which has been edited.
fn find_saved(program: &Program, wanted: &Wanted) -> Option<Span> {
    let in_place = wanted.saved.as_ref().and_then(|(key, place)| saved_in(program, key).nth(*place));
    let mut candidates = in_place.into_iter().chain(program.saved_queries.iter().copied());
    candidates.find(|&span| Some(text_of(program, span)) == wanted.text.as_deref()).or(in_place)
}

impl Workbench {
    /// The stepper, or what to do to get one.
    pub fn stepper(&mut self) -> Result<&mut Stepper, String> {
        let advice = match &self.checked {
            None => "the program is still being checked",
            Some(checked) if checked.code.is_none() => NO_PROGRAM,
            Some(_) => "no query is open; press {prompt} and type one",
        };
        self.stepper.as_mut().ok_or_else(|| self.keymap.fill(advice))
    }

    fn machine_for(&self, code: &Arc<Code>, text: &str, session: &Session) -> Result<Machine, String> {
        let mut sources = code.program.sources.clone();
        let span = Query::typed(&mut sources, text);
        Machine::new(code, &sources, span, session, self.surroundings()).map_err(|error| {
            let hint = error.hints.last().map(|hint| format!("; {hint}")).unwrap_or_default();
            format!("{} (column {} of the query){hint}", error.message, sources.column(error.span))
        })
    }

    /// Opens a query that the user has typed, at step 0.
    pub fn open_typed_query(&mut self, text: &str) -> Outcome {
        self.open_query(Wanted { session: self.session.clone(), ..Wanted::typed(text, 0) })
    }

    fn open_query(&mut self, wanted: Wanted) -> Outcome {
        let Some(code) = self.code() else {
            self.wanted = wanted;
            return self.stepper().map(drop);
        };
        let machine = self.machine_for(&code, wanted.text.as_deref().unwrap_or_default(), &wanted.session)?;
        (self.wanted, self.before_edit, self.displaced) = (wanted, None, None);
        self.install(machine, 0);
        self.follow();
        if !self.panel.steps() && self.panel != Panel::Scaling {
            self.panel = Panel::Debug;
        }
        Ok(())
    }

    /// Opens the saved query at a span, and puts the cursor on it.
    pub fn open_saved_query(&mut self, program: &Program, span: Span) -> Outcome {
        let key = key_of(&program.sources[span.file]).into_owned();
        let place = saved_in(program, &key).position(|other| other == span).unwrap_or(0);
        self.open_query(Wanted { saved: Some((key, place)), ..Wanted::typed(text_of(program, span), 0) })?;
        self.show_line_of(program, span)
    }

    /// Opens the wanted query in a program that has just been checked, at the step that the old one was at.
    pub fn reopen_query(&mut self) -> Outcome {
        let Some(code) = self.code() else { return Ok(()) };
        let (program, first_time) = (&code.program, self.stepper.is_none());
        if let Some(stepper) = &self.stepper {
            self.wanted.step = stepper.restoring.unwrap_or(stepper.destination());
        }
        if let Some(displaced) = self.displaced.take_if(|displaced| find_saved(program, displaced).is_some()) {
            self.wanted = displaced;
        }
        let (step, same_text) = (self.wanted.step, find_saved(program, &self.wanted));
        if self.wanted.saved.is_some() && same_text.is_none() {
            self.displaced.get_or_insert_with(|| self.wanted.clone());
        }
        let same_place =
            self.wanted.saved.as_ref().and_then(|(key, place)| saved_in(program, key).take(place + 1).last());
        if self.wanted.saved.is_some() && same_text.or(same_place).is_none() {
            // The saved query has been deleted.
            (self.wanted, self.stepper, self.before_edit) = (Wanted::default(), None, None);
            return self.reopen_query();
        }
        if let Some(span) =
            same_text.or(same_place).or(program.root_queries().next().filter(|_| self.wanted.text.is_none()))
        {
            let key = key_of(&program.sources[span.file]).into_owned();
            let place = saved_in(program, &key).position(|other| other == span).unwrap_or(0);
            (self.wanted.text, self.wanted.saved) = (Some(text_of(program, span).into()), Some((key, place)));
        }
        let Some(text) = &self.wanted.text else { return Ok(()) };
        let machine = match self.machine_for(&code, text, &self.wanted.session) {
            Ok(machine) => machine,
            // A saved query that is half typed shows its error beside it.
            Err(_) if self.wanted.saved.is_some() => return Ok(()),
            Err(complaint) => {
                let remembered = std::mem::take(&mut self.wanted).remembered;
                return if remembered { self.reopen_query() } else { Err(complaint) };
            }
        };
        // All that is typed in one stay in the editor counts as one edit.
        if let Some(old) = self.stepper.as_ref().filter(|old| !same_texts(&old.start, &machine))
            && (std::mem::take(&mut self.edit_began) || self.before_edit.is_none())
        {
            self.before_edit = Some(old.start.clone());
        }
        self.install(machine, step);
        if first_time && !self.editing && !self.wanted.remembered {
            self.follow();
        }
        Ok(())
    }

    fn install(&mut self, machine: Machine, step: u64) {
        let motion = (step > 0).then(|| Motion::Seeking { seek: Seek::to_step(&machine, step), quietly: true });
        self.stepper = Some(Stepper { motion, restoring: Some(step), ..Stepper::new(machine) });
        if self.jobs.cancel(Job::Question) {
            self.say("the search was stopped, since the run has changed");
        }
        self.keep_moving(std::time::Instant::now());
        self.survey(self.settings.survey_steps);
    }

    /// Runs the open query in the background up to a step, for its timeline and result.
    pub fn survey(&mut self, last: u64) {
        let Some(stepper) = &self.stepper else { return };
        let mut machine = stepper.start.restarted(background_memory(self.settings.max_memory));
        self.jobs.start(Job::Survey, move |reporter| {
            let mut timeline = crate::debug::survey::Timeline::default();
            let ending = timeline.record(&mut machine, last, |so_far| {
                reporter.progress(|| {
                    let so_far = so_far.clone();
                    move |workbench: &mut Workbench| {
                        let longer = workbench.stepper.as_mut().filter(|stepper| stepper.timeline.steps < so_far.steps);
                        longer.into_iter().for_each(|stepper| stepper.timeline = so_far.clone());
                    }
                })
            });
            let result = (ending.status(&machine), summary(&machine, ending));
            let mut bound = Session::default();
            if ending == Ending::Stopped(Stop::Halted) {
                bound.bind(machine);
            }
            reporter.report(move |workbench| {
                workbench.session.absorb(bound);
                if let Some(stepper) = &mut workbench.stepper {
                    (stepper.timeline, stepper.result) = (timeline, Some(result));
                }
            });
        });
    }

    /// Takes note that the stepper itself has reached the end of the run.
    pub fn reached_end(&mut self, stop: Stop) {
        let Some(stepper) = self.stepper.as_mut().filter(|_| matches!(stop, Stop::Halted | Stop::Stalled(_))) else {
            return;
        };
        let status = Ending::Stopped(stop).status(&stepper.machine);
        if stepper.last_step().is_none() {
            let unbound =
                if status == Status::Halted { self.session.bind_copies(&stepper.machine) } else { Vec::new() };
            let steps = stepper.machine.steps();
            if !unbound.is_empty() {
                self.complain(format!("the memory limit has no room to keep {} for later queries", listed(unbound)));
            }
            if !self.jobs.is_running(Job::Survey) && steps > self.settings.survey_steps {
                self.survey(steps);
            }
        }
    }

    /// Opens the next or previous saved query.
    pub fn cycle_query(&mut self, direction: Direction) -> Outcome {
        let program = self.code().ok_or_else(|| self.keymap.fill(NO_PROGRAM))?.program.clone();
        let current = self.wanted.saved.as_ref().and_then(|(key, place)| saved_in(&program, key).nth(*place));
        let spans: Vec<Span> = program.root_queries().collect();
        let last =
            spans.len().checked_sub(1).ok_or("this program has no saved queries; a comment `--? QUERY` makes one")?;
        let place = spans.iter().position(|&span| Some(span) == current);
        let next = place.map_or(direction.pick(0, last), |place| (place + direction.pick(1, last)) % spans.len());
        self.open_saved_query(&program, spans[next]).inspect_err(|_| {
            let key = key_of(&program.sources[spans[next].file]).into_owned();
            let place = saved_in(&program, &key).position(|other| other == spans[next]);
            self.wanted.saved = place.map(|place| (key, place));
        })
    }

    /// Lists the saved queries and the templates.
    pub fn list_queries(&mut self) -> Outcome {
        let program = self.code().ok_or_else(|| self.keymap.fill(NO_PROGRAM))?.program.clone();
        let saved = program.root_queries().map(|span| {
            let result =
                self.results.get(program.sources.text(span)).map(|result| format!("⇒ {}", result.result.summary));
            let owner = program.clone();
            Item::new(text_of(&program, span), result.unwrap_or_default(), move |workbench| {
                workbench.open_saved_query(&owner, span)
            })
        });
        let template = |text: String| {
            Item::new(text.clone(), "a template: put in values", move |workbench| {
                workbench.open(Prompt::command(&text))
            })
        };
        let items = saved.chain(templates(&program).into_iter().map(template)).collect();
        self.open(Picker::new("Queries", "open", items))
    }

    /// Adds the open query to the end of the first file.
    pub fn save_query(&mut self) -> Outcome {
        let text = self.stepper()?.machine.query().text.clone();
        self.shown = 0;
        self.edit(|buffer| {
            let end = buffer.text().len();
            buffer.replace(
                end..end,
                &format!("{}--? {text}\n", if buffer.line(buffer.rows() - 1).is_empty() { "" } else { "\n" }),
            )
        })
    }

    /// Shows the session's variables; or some of them, with their garbage.
    pub fn show_variables(&mut self, with_garbage: Option<&str>) -> Outcome {
        let options = print::Options::ITEM.within(20_000);
        let lines = match with_garbage {
            Some(names) => listing::garbage(&self.session, names, options)?,
            None => listing::bindings(&self.session.bindings(), options),
        };
        if lines.is_empty() {
            return Err("no query has bound a variable yet".into());
        }
        self.open(Page::new("Variables", lines.iter().map(Styled::plain).collect()).hanging(4))
    }

    /// Shows every rule with its route.
    pub fn show_rules(&mut self) -> Outcome {
        let lines = listing::rules(self.checked.as_ref().ok_or("the program is still being checked")?);
        self.open(Page::new("Rules", lines.iter().take(5000).map(Styled::plain).collect()).hanging(8))
    }
}

fn same_texts(old: &Machine, new: &Machine) -> bool {
    let [old, new] = [old, new].map(|machine| machine.code().program.sources.iter().map(|(_, source)| &source.text));
    old.eq(new)
}
