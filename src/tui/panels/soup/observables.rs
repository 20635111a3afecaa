//! Which observables are plotted: the program's own, and those that the user adds.

use super::{NO_SOUP, SoupPanel};
use crate::alethe::program::Query;
use crate::alethe::program::observable::Observable;
use crate::base::Sources;
use crate::soup::probes::{Probe, probes};
use crate::soup::simulate::curves::Subjects;
use crate::tui::action::CommandResult;
use crate::tui::context::Context;
use crate::tui::shell::overlay::{Item, Picker};

impl SoupPanel {
    /// The observables to plot. There are none while the species are asked for.
    pub(super) fn observables(&self) -> Vec<Observable> {
        if self.subjects == Subjects::Species { Vec::new() } else { self.all_observables() }
    }

    fn all_observables(&self) -> Vec<Observable> {
        let Some(origin) = &self.origin else { return Vec::new() };
        let mut observables = origin.code.program.kinetics.observables.clone();
        for added in &self.added_observables {
            added.clone().join(&mut observables);
        }
        observables
    }

    /// Adds a typed observable; or with none, one for a number in the selected species.
    pub(super) fn observe(&mut self, context: &Context, text: &str) -> CommandResult {
        let soup = self.soup.as_ref().map_err(|_| NO_SOUP)?;
        if !text.is_empty() {
            let mut sources = Sources::default();
            let span = Query::typed(&mut sources, text);
            let observable = Observable::read(&sources, span).map_err(|error| {
                let hint = error.hints.first().map(|hint| format!("; {hint}")).unwrap_or_default();
                format!("at column {}: {}{hint}", sources.column(error.span), error.message)
            })?;
            self.add_observable(observable);
            return Ok(());
        }
        let id = self.lists.selected_species().ok_or("the soup is empty")?;
        let probes = probes(&soup.species()[id]);
        if probes.iter().filter(|probe| probe.number.is_some()).count() > 1 {
            context.shell.open(Picker::new("Observe", "plot", probes.into_iter().map(item)));
        } else if let Some(probe) = probes.first() {
            self.add_probe(context, probe);
        }
        Ok(())
    }

    fn add_probe(&mut self, context: &Context, probe: &Probe) {
        self.add_observable(probe.observable.clone());
        context.shell.say(format!("to keep this in the file, write `--! observe NAME: {}`", probe.text));
    }

    fn add_observable(&mut self, observable: Observable) {
        observable.join(&mut self.added_observables);
        self.plot(Subjects::Observables);
    }

    /// Takes away the observable that was added last.
    pub(super) fn unobserve(&mut self, context: &Context) -> CommandResult {
        let removed = self.added_observables.pop().ok_or("no observable has been added here; the file's own stay")?;
        context.shell.say(format!("took away `{}`", removed.name));
        self.plot(self.subjects);
        Ok(())
    }

    /// Goes between the observables and the species.
    pub(super) fn toggle_subjects(&mut self) -> CommandResult {
        if self.all_observables().is_empty() {
            return Err("there are no observables, so the species are plotted already".into());
        }
        self.plot(if self.subjects == Subjects::Species { Subjects::Observables } else { Subjects::Species });
        Ok(())
    }

    fn plot(&mut self, subjects: Subjects) {
        self.subjects = subjects;
        let observables = self.observables();
        if let Ok(soup) = &mut self.soup {
            soup.observe(&observables);
        }
        self.outdate_ensemble();
    }
}

fn item(probe: Probe) -> Item {
    let detail = probe.number.map_or("how many there are".into(), |number| format!("here n is {number}"));
    Item::new(probe.text.clone(), detail, move |panel: &mut SoupPanel, context| panel.add_probe(context, &probe))
}
