//! The first step at which an edited program departs from the old one.

use rustc_hash::FxHashMap;

use crate::machine::Machine;
use crate::program::print::{self, Options};
use crate::program::{Direction, SideId};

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
        let sides = side_in_play(old).zip(side_in_play(new));
        let unedited = sides.is_some_and(|sides| {
            *same_rules.entry(sides).or_insert_with(|| text_of(old, sides.0) == text_of(new, sides.1))
        });
        if old.depth() != new.depth()
            || !(unedited && old.top().is_some() == new.top().is_some() || contents(old) == contents(new))
        {
            return Some(Comparison::Departs(new.steps(), describe(old)));
        }
        if new.steps() >= last {
            return Some(Comparison::Agrees(last));
        }
        match (old.step(Direction::Forward).is_ok(), new.step(Direction::Forward).is_ok()) {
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

fn text_of(machine: &Machine, side: SideId) -> (usize, Vec<String>) {
    let program = &machine.code().program;
    let rule = program.rule(side.rule());
    let spans = [rule.span].into_iter().chain(rule.sub_rules.iter().map(|sub_rule| sub_rule.span));
    (side.index(), spans.map(|span| program.sources.one_line(span)).collect())
}

/// The top frame's values as text, which hides the numbering of scopes and the names of variables.
fn contents(machine: &Machine) -> Vec<String> {
    let options = Options { garbage: true, ..Options::ITEM.within(1 << 24) };
    let mut values: Vec<String> = match (machine.top(), machine.innermost()) {
        (Some((term, _)), _) => vec![format!("term {}", print::text(term, options))],
        (_, frame) => frame
            .iter()
            .flat_map(|frame| frame.bindings().into_values())
            .map(|value| print::text(value, options))
            .collect(),
    };
    values.sort();
    values
}

fn describe(machine: &Machine) -> String {
    match (machine.top(), machine.innermost()) {
        (Some((term, _)), _) => format!("had {}", print::brief(term)),
        (_, frame) => {
            format!("had {{{}}}", super::outcome::inline(&frame.map(|frame| frame.bindings()).unwrap_or_default(), 60))
        }
    }
}
