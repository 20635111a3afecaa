//! The first step at which an edited program departs from the old one.

use rustc_hash::FxHashMap;

use super::outcome::inline;
use crate::alethe::machine::Machine;
use crate::alethe::machine::variables::Bindings;
use crate::alethe::program::SideId;
use crate::alethe::program::print::{self, Options};
use crate::base::Direction;

/// How two runs of one query compare.
#[derive(Clone, Debug, PartialEq)]
pub enum Comparison {
    /// This is the first step whose states differ, or that only one of them takes. The text is the old run's state.
    Departs(u64, String),
    /// They agree for this many steps, which is all that were taken.
    Agrees(u64),
}

/// Steps two machines side by side until step `last`. `None` if `go_on` says no.
pub fn compare(
    old: &mut Machine,
    new: &mut Machine,
    last: u64,
    mut go_on: impl FnMut(&Machine) -> bool,
) -> Option<Comparison> {
    let mut same_rules = FxHashMap::default();
    loop {
        // From equal states, the same rule leads to equal states; only an edited rule needs its values compared.
        let unedited = match side_in_play(old).zip(side_in_play(new)) {
            Some(sides @ (old_side, new_side)) => {
                *same_rules.entry(sides).or_insert_with(|| is_same_side(old, old_side, new, new_side))
            }
            None => false,
        };
        let is_sure_to_agree = unedited && old.top().is_some() == new.top().is_some();
        if old.depth() != new.depth() || (!is_sure_to_agree && contents(old) != contents(new)) {
            return Some(Comparison::Departs(new.steps(), describe(old)));
        }
        if new.steps() >= last {
            return Some(Comparison::Agrees(last));
        }
        let old_went_on = old.step(Direction::Forward).is_ok();
        let new_went_on = new.step(Direction::Forward).is_ok();
        match (old_went_on, new_went_on) {
            (true, true) => {}
            (false, false) => return Some(Comparison::Agrees(new.steps())),
            (true, false) => return Some(Comparison::Departs(old.steps(), describe(old))),
            (false, true) => return Some(Comparison::Departs(new.steps(), "ended".into())),
        }
        if (!unedited || new.steps().is_multiple_of(4096)) && !go_on(new) {
            return None;
        }
    }
}

fn side_in_play(machine: &Machine) -> Option<SideId> {
    machine.top().and_then(|(_, origin)| origin).or_else(|| machine.innermost()?.side())
}

fn is_same_side(old: &Machine, old_side: SideId, new: &Machine, new_side: SideId) -> bool {
    old_side.index() == new_side.index() && text_of_rule(old, old_side) == text_of_rule(new, new_side)
}

fn text_of_rule(machine: &Machine, side: SideId) -> Vec<String> {
    let program = &machine.code().program;
    let rule = program.rule(side.rule());
    let spans = [rule.span].into_iter().chain(rule.sub_rules.iter().map(|sub_rule| sub_rule.span));
    spans.map(|span| program.sources.one_line(span)).collect()
}

/// The top frame's values as text, which hides the numbering of scopes and the names of variables.
fn contents(machine: &Machine) -> Vec<String> {
    let options = Options { garbage: true, ..Options::ITEM.within(1 << 24) };
    if let Some((term, _)) = machine.top() {
        return vec![format!("term {}", print::text(term, options))];
    }
    let mut values: Vec<String> =
        top_bindings(machine).into_values().map(|value| print::text(value, options)).collect();
    values.sort();
    values
}

fn describe(machine: &Machine) -> String {
    match machine.top() {
        Some((term, _)) => format!("had {}", print::brief(term)),
        None => format!("had {{{}}}", inline(&top_bindings(machine), 60)),
    }
}

fn top_bindings(machine: &Machine) -> Bindings<'_> {
    machine.innermost().map(|frame| frame.bindings()).unwrap_or_default()
}
