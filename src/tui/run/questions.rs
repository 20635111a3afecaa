//! Questions that need the whole run, and are answered in the background.

use super::OpenQuery;
use crate::alethe::machine::{Limit, Stop};
use crate::base::wording::counted;
use crate::debug::departure::Comparison;
use crate::debug::motion::{GoOn, Horizon};
use crate::debug::profile::{RuleCount, profile};
use crate::debug::uses::{RuleUse, uses};
use crate::debug::{Execution, SharedProgram, departure};
use crate::tui::action::CommandResult;
use crate::tui::editor::Editor;
use crate::tui::shell::overlay::{Item, Picker};
use crate::tui::workspace::{Document, Workspace};

/// The most uses of a rule that are listed.
const USES_LISTED: usize = 10_000;

/// What to say of an answer for which a machine was run up to step `last`, if it did not get to the end.
fn shortfall(machine: &mut dyn Execution, last: u64) -> Option<String> {
    let steps = machine.steps();
    match machine.obstacle() {
        None if steps >= last => {
            Some(format!("this covers the first {last} steps; the setting survey_steps raises that"))
        }
        Some(Stop::Limit(Limit::Memory)) => {
            Some(format!("this covers the first {steps} steps, which fill what is left of the memory limit"))
        }
        _ => None,
    }
}

impl OpenQuery {
    /// The step that questions look as far as: the last if it is known, or else the furthest that anything has been.
    fn horizon(&mut self) -> Result<u64, String> {
        let budget = self.limits.survey_steps;
        let session = self.require_session()?;
        Ok(session.last_step().unwrap_or(budget.max(session.surveyed_steps()).max(session.machine().steps())))
    }

    /// Runs a copy of the query from step 0 to step `last` to answer a question, showing how far it has got.
    fn ask<Answer: Send + 'static>(
        &mut self,
        doing: &'static str,
        last: u64,
        search: impl FnOnce(&mut Box<dyn Execution>, GoOn) -> Option<Answer> + Send + 'static,
        show: impl FnOnce(&mut OpenQuery, Answer) -> CommandResult + Send + 'static,
    ) -> CommandResult {
        let session = self.require_session()?;
        let mut machine = session.restarted(session.machine().spare_memory());
        self.question_job = self.shell.start(doing, move |reporter| {
            let mut go_on = |machine: &dyn Execution| {
                if reporter.is_progress_due() {
                    let progress = format!("{doing}: {:.0}%", machine.steps() as f64 / last as f64 * 100.0);
                    reporter.report(move |run: &mut OpenQuery, _| {
                        run.shell.say(progress + &run.shell.with_keys("; {interrupt} stops"));
                    });
                }
                reporter.is_wanted()
            };
            let Some(answer) = search(&mut machine, &mut go_on) else { return };
            let shortfall = shortfall(&mut *machine, last);
            reporter.conclude(move |run, _| {
                run.shell.clear_notices();
                if let Some(shortfall) = shortfall {
                    run.shell.say(shortfall);
                }
                show(run, answer)
            });
        });
        Ok(())
    }

    /// Lists each time that the rule under a document's cursor is matched.
    pub fn list_uses(&mut self, document: &Document) -> CommandResult {
        let session = self.require_session()?;
        let program = session.program();
        let absent = || format!("the cursor is in no {}", program.language().definition_noun());
        let line = document.cursor_in(program.sources()).ok_or_else(absent)?;
        let name = program.definition_on(line).ok_or_else(absent)?;
        let last = self.horizon()?;
        self.ask(
            "looking for uses",
            last,
            move |machine, go_on| uses(&mut **machine, line, USES_LISTED, Horizon::to_step(last), go_on),
            move |run, uses| run.show_uses(uses, &name),
        )
    }

    fn show_uses(&mut self, uses: Vec<RuleUse>, name: &str) -> CommandResult {
        if uses.is_empty() {
            return Err(format!("this run never uses {name}"));
        }
        let here = self.require_session()?.machine().steps();
        let nearest = uses.partition_point(|used| used.step < here);
        let first = if uses.len() == USES_LISTED { "The first " } else { "" };
        let title = format!("{first}{} of {name}", counted(uses.len(), "use"));
        let item = |RuleUse { step, details }| {
            Item::new(format!("at {step}"), details, move |run: &mut OpenQuery, _| run.go_to_step(step))
        };
        self.shell.open(Picker::new(title, "go", uses.into_iter().map(item)).at(nearest));
        Ok(())
    }

    /// Counts each rule's rewrites, or hides the counts.
    pub fn toggle_profile(&mut self) -> CommandResult {
        if self.require_session()?.profile.take().is_some() {
            return Ok(());
        }
        let last = self.horizon()?;
        self.ask(
            "counting rewrites",
            last,
            move |machine, go_on| profile(&mut **machine, Horizon::to_step(last), go_on),
            OpenQuery::show_profile,
        )
    }

    fn show_profile(&mut self, profile: Vec<RuleCount>) -> CommandResult {
        let session = self.require_session()?;
        let table = profile_table(&profile, session.program());
        session.profile = Some(profile);
        self.shell.open(table);
        Ok(())
    }

    /// Goes to the first step at which the program differs from what it was before the latest edit.
    pub fn go_to_departure(&mut self) -> CommandResult {
        // Two programs are compared step by step, so no further than steps have really been taken, or may be.
        let affordable = self.limits.survey_steps.max(self.require_session()?.machine().effort());
        let last = self.horizon()?.min(affordable);
        let before = self.before_edit.start.as_ref().filter(|_| !self.is_exploring());
        let old = before.ok_or("the program has not changed since this query was opened")?.restarted(0);
        let compare = move |new: &mut Box<dyn Execution>, go_on: GoOn| {
            *new = new.restarted(new.memory_limit() / 2);
            departure::compare(&mut *old.restarted(new.memory_limit()), &mut **new, last.saturating_add(1), go_on)
        };
        self.ask("comparing the two programs", last, compare, OpenQuery::show_departure)
    }

    fn show_departure(&mut self, comparison: Comparison) -> CommandResult {
        match comparison {
            Comparison::Agrees(steps) => {
                self.shell.say(format!("the old and new programs agree for all {}", counted(steps, "step")));
            }
            Comparison::Departs { step, old } => {
                self.go_to_step(step)?;
                self.shell.say(format!("the programs part here: the old one {old}"));
            }
        }
        Ok(())
    }
}

fn profile_table(profile: &[RuleCount], program: &SharedProgram) -> Picker {
    let total: u64 = profile.iter().map(|count| count.rewrites.total()).sum();
    let digits = total.to_string().len();
    let items = profile.iter().cloned().map(|RuleCount { span, head, rewrites, by_direction }| {
        let rewrites = rewrites.total();
        let percent = rewrites as f64 / total as f64 * 100.0;
        let place = span.map_or("the query".into(), |span| program.place(span));
        let program = program.clone();
        let go = move |editor: &mut Editor, workspace: &mut Workspace| {
            editor.jump_to(workspace, program.sources(), span.ok_or("that is written in the query")?)
        };
        Item::new(format!("{rewrites:>digits$} {percent:>3.0}%  {place}"), head, go).aside(by_direction)
    });
    let action = program.language().dialect().profile_action;
    Picker::new(format!("Profile: {}", counted(total, "rewrite")), action, items)
}
