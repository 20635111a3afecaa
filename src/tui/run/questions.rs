//! Questions that need the whole run, and are answered in the background.

use std::sync::Arc;

use super::Run;
use crate::debug::departure::{self, Comparison};
use crate::debug::survey::{self, Profile, Use};
use crate::machine::{Limit, Machine, Stop};
use crate::program::{PRELUDE, Program};
use crate::syntax::diagnostic::counted;
use crate::tui::action::CommandResult;
use crate::tui::editor::Editor;
use crate::tui::shell::overlay::{Item, Picker};
use crate::tui::workspace::Document;

/// The most uses of a rule that are listed.
const USES_LISTED: usize = 10_000;

/// What is told how far a search has got, and says whether it should go on.
type Progress<'a> = &'a mut dyn FnMut(&Machine) -> bool;

/// What to say of an answer for which a machine was run up to step `last`, if it did not get to the end.
fn shortfall(machine: &mut Machine, last: u64) -> Option<String> {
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

impl Run {
    /// Runs a copy of the query from step 0 to answer a question, showing how far it has got.
    fn ask<Answer: Send + 'static>(
        &mut self,
        doing: &'static str,
        search: impl FnOnce(&mut Machine, u64, Progress) -> Option<Answer> + Send + 'static,
        show: impl FnOnce(&mut Run, Answer) -> CommandResult + Send + 'static,
    ) -> CommandResult {
        let budget = self.limits.survey_steps;
        let stepper = self.require_stepper()?;
        let mut machine = stepper.start.restarted(stepper.machine.spare_memory());
        let last = stepper.last_step().unwrap_or(budget.max(stepper.machine.steps()));
        self.question_job = self.shell.start(doing, move |reporter| {
            let mut go_on = |machine: &Machine| {
                if reporter.is_progress_due() {
                    let progress = format!("{doing}: {:.0}%", machine.steps() as f64 / last as f64 * 100.0);
                    reporter.report(move |run: &mut Run, _| {
                        run.shell.say(progress + &run.shell.with_keys("; {interrupt} stops"));
                    });
                }
                reporter.is_wanted()
            };
            let Some(answer) = search(&mut machine, last, &mut go_on) else { return };
            let shortfall = shortfall(&mut machine, last);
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
        let program = self.require_stepper()?.program();
        let rule = document.cursor_in(program).and_then(|line| line.rule(program)).ok_or("the cursor is in no rule")?;
        let place = program.place(program.rule(rule).span);
        self.ask(
            "looking for uses",
            move |machine, last, go_on| survey::uses(machine, rule, USES_LISTED, last, go_on),
            move |run, uses| run.show_uses(uses, &place),
        )
    }

    fn show_uses(&mut self, uses: Vec<Use>, place: &str) -> CommandResult {
        if uses.is_empty() {
            return Err(format!("this run never uses the rule at {place}"));
        }
        let here = self.require_stepper()?.machine.steps();
        let nearest = uses.partition_point(|used| used.step < here);
        let first = if uses.len() == USES_LISTED { "The first " } else { "" };
        let title = format!("{first}{} of the rule at {place}", counted(uses.len(), "use"));
        let item = |Use { step, direction, bindings }| {
            let detail = format!("{} {bindings}", direction.pick('→', '←'));
            Item::new(format!("at {step}"), detail, move |run: &mut Run, _| run.go_to_step(step))
        };
        self.shell.open(Picker::new(title, "go", uses.into_iter().map(item)).at(nearest));
        Ok(())
    }

    /// Counts each rule's rewrites, or hides the counts.
    pub fn toggle_profile(&mut self) -> CommandResult {
        if self.require_stepper()?.profile.take().is_some() {
            return Ok(());
        }
        self.ask("counting rewrites", |machine, last, go_on| Profile::of(machine, last, go_on), Run::show_profile)
    }

    fn show_profile(&mut self, profile: Profile) -> CommandResult {
        let stepper = self.require_stepper()?;
        let table = profile_table(&profile, stepper.program());
        stepper.profile = Some(profile);
        self.shell.open(table);
        Ok(())
    }

    /// Goes to the first step at which the program differs from what it was before the latest edit.
    pub fn go_to_departure(&mut self) -> CommandResult {
        self.require_stepper()?;
        let old = self.before_edit.start.clone().ok_or("the program has not changed since this query was opened")?;
        let compare = move |new: &mut Machine, last: u64, go_on: Progress| {
            *new = new.restarted(new.memory_limit() / 2);
            departure::compare(&mut old.restarted(new.memory_limit()), new, last.saturating_add(1), go_on)
        };
        self.ask("comparing the two programs", compare, Run::show_departure)
    }

    fn show_departure(&mut self, comparison: Comparison) -> CommandResult {
        match comparison {
            Comparison::Agrees(steps) => {
                self.shell.say(format!("the old and new programs agree for all {}", counted(steps, "step")));
            }
            Comparison::Departs(step, old) => {
                self.go_to_step(step)?;
                self.shell.say(format!("the programs part here: the old one {old}"));
            }
        }
        Ok(())
    }
}

fn profile_table(profile: &Profile, program: &Arc<Program>) -> Picker {
    let rows = profile.ranked();
    let total: u64 = rows.iter().flat_map(|(_, counts)| counts).sum();
    let digits = total.to_string().len();
    let items = rows.into_iter().map(|(rule, [forward, backward])| {
        let span = program.rule(rule).span;
        let rewrites = forward + backward;
        let percent = rewrites as f64 / total as f64 * 100.0;
        let label = format!("{rewrites:>digits$} {percent:>3.0}%  {}", program.place(span));
        let head = if span.file == PRELUDE { "Dup".into() } else { program.sources.one_line(span) };
        let program = program.clone();
        Item::new(label, head, move |editor: &mut Editor, workspace| editor.jump_to(workspace, &program, span))
            .aside(format!("{forward}→ {backward}←"))
    });
    Picker::new(format!("Profile: {}", counted(total, "rewrite")), "go to the rule", items)
}
