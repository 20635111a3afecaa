//! Questions about the run. Those that need the whole of it are answered in the background.

use crate::debug::departure::{self, Comparison};
use crate::debug::origin::Tracker;
use crate::debug::seek::Seek;
use crate::debug::survey::{self, Profile};
use crate::machine::{Limit, Machine, Stop};
use crate::syntax::diagnostic::counted;
use crate::tui::jobs::Job;
use crate::tui::overlay::picker::{Item, Picker};
use crate::tui::workbench::{Outcome, Workbench};

/// The most uses of a rule that are listed.
const USES_LISTED: usize = 10_000;

impl Workbench {
    /// Goes back to the step that built the selected value.
    pub fn go_to_origin(&mut self) -> Outcome {
        let (holder, path) = self.selected_value()?;
        self.seek(|_| Seek::to_origin(Tracker::new(holder, &path)))
    }

    /// Runs a copy of the query from step 0 to answer a question, showing how far it has got.
    fn ask<Answer: Send + 'static>(
        &mut self,
        doing: &'static str,
        work: impl FnOnce(&mut Machine, u64, &mut dyn FnMut(&Machine) -> bool) -> Option<Answer> + Send + 'static,
        show: impl FnOnce(&mut Workbench, Answer) -> Outcome + Send + 'static,
    ) -> Outcome {
        let budget = self.settings.survey_steps;
        let stepper = self.stepper()?;
        let mut machine = stepper.start.restarted(stepper.machine.spare_memory());
        let last = stepper.last_step().unwrap_or(budget.max(stepper.machine.steps()));
        self.jobs.start(Job::Question, move |reporter| {
            let mut go_on = |machine: &Machine| {
                let percent = machine.steps() as f64 / last as f64 * 100.0;
                reporter.progress(|| {
                    move |workbench: &mut Workbench| {
                        workbench.say(workbench.keymap.fill(&format!("{doing}: {percent:.0}%; {{interrupt}} stops")))
                    }
                })
            };
            let Some(answer) = work(&mut machine, last, &mut go_on) else { return };
            let unfinished = machine.steps() >= last && machine.obstacle().is_none();
            let filled_at = matches!(machine.obstacle(), Some(Stop::Limit(Limit::Memory))).then(|| machine.steps());
            reporter.report(move |workbench| {
                workbench.jobs.cancel(Job::Question);
                workbench.notices.clear();
                if unfinished {
                    workbench.say(format!("this covers the first {last} steps; the setting survey_steps raises that"));
                } else if let Some(steps) = filled_at {
                    workbench.say(format!(
                        "this covers the first {steps} steps, which fill what is left of the memory limit"
                    ));
                }
                workbench.attempt(|workbench| show(workbench, answer));
            });
        });
        Ok(())
    }

    /// Lists each time that the rule under the cursor is matched.
    pub fn list_uses(&mut self) -> Outcome {
        let stepper = self.stepper()?;
        let (program, here) = (stepper.machine.code().program.clone(), stepper.machine.steps());
        let rule = self
            .cursor_in(&program)
            .and_then(|(file, row)| program.rule_at(file, row))
            .ok_or("the cursor is in no rule")?;
        let place = program.place(program.rule(rule).span);
        let work = move |machine: &mut Machine, last, go_on: &mut dyn FnMut(&Machine) -> bool| {
            survey::uses(machine, rule, USES_LISTED, last, go_on)
        };
        self.ask("looking for uses", work, move |workbench, uses| {
            if uses.is_empty() {
                return Err(format!("this run never uses the rule at {place}"));
            }
            let first = if uses.len() == USES_LISTED { "The first " } else { "" };
            let (title, nearest) = (
                format!("{first}{} of the rule at {place}", counted(uses.len(), "use")),
                uses.partition_point(|used| used.step < here),
            );
            let item = |used: survey::Use| {
                let detail = format!("{} {}", used.direction.pick('→', '←'), used.bindings);
                Item::new(format!("at {}", used.step), detail, move |workbench| workbench.go_to_step(used.step))
            };
            workbench.open(Picker::new(title, "go", uses.into_iter().map(item).collect()).at(nearest))
        })
    }

    /// Counts each rule's rewrites, or hides the counts.
    pub fn toggle_profile(&mut self) -> Outcome {
        if self.stepper()?.profile.take().is_some() {
            return Ok(());
        }
        self.ask(
            "counting rewrites",
            |machine, last, go_on| Profile::of(machine, last, go_on),
            |workbench, profile| {
                let stepper = workbench.stepper()?;
                let (program, rows) = (stepper.machine.code().program.clone(), profile.ranked());
                let total: u64 = rows.iter().flat_map(|(_, counts)| counts).sum();
                stepper.profile = Some(profile);
                let digits = total.to_string().len();
                let items = rows.into_iter().map(|(rule, [forward, backward])| {
                    let (span, share, owner) =
                        (program.rule(rule).span, (forward + backward) as f64 / total as f64 * 100.0, program.clone());
                    let label = format!("{:>digits$} {share:>3.0}%  {}", forward + backward, program.place(span));
                    let head = if span.file == crate::program::PRELUDE {
                        "Dup".into()
                    } else {
                        program.sources.one_line(span)
                    };
                    Item::new(label, head, move |workbench| workbench.jump_to(&owner, span))
                        .aside(format!("{forward}→ {backward}←"))
                });
                workbench.open(Picker::new(
                    format!("Profile: {}", counted(total, "rewrite")),
                    "go to the rule",
                    items.collect(),
                ))
            },
        )
    }

    /// Goes to the first step at which the program differs from what it was before the latest edit.
    pub fn go_to_departure(&mut self) -> Outcome {
        self.stepper()?;
        let old = self.before_edit.clone().ok_or("the program has not changed since this query was opened")?;
        self.ask(
            "comparing the two programs",
            move |new, last, go_on| {
                *new = new.restarted(new.memory_limit() / 2);
                departure::compare(&mut old.restarted(new.memory_limit()), new, last + 1, go_on)
            },
            |workbench, comparison| {
                match comparison {
                    Comparison::Agrees(steps) => {
                        workbench.say(format!("the old and new programs agree for all {}", counted(steps, "step")))
                    }
                    Comparison::Departs(step, old) => {
                        workbench.go_to_step(step)?;
                        workbench.say(format!("the programs part here: the old one {old}"));
                    }
                }
                Ok(())
            },
        )
    }
}
