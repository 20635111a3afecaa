//! What the panes say of a Σ frame.

use super::QueryView;
use crate::alethe::program::Name;
use crate::sigma::Machine;
use crate::sigma::machine::FrameView;
use crate::tui::widgets::Styled;

/// The most item numbers that are shown of a path.
const PATH_LIMIT: usize = 4;

/// The line of the permutation that a frame is matching, if it can move.
fn permutation_place(view: QueryView, machine: &Machine, frame: FrameView) -> Option<String> {
    Some(view.stepper.place(machine.in_program(frame.permutation()?.span)))
}

/// The direction of the frame at a depth, its path in the one below, and its permutation.
pub(super) fn place(view: QueryView, machine: &Machine, depth: usize) -> String {
    let frame = machine.frame(depth);
    let path = frame.path();
    let mut numbers: Vec<String> = path.iter().take(PATH_LIMIT).map(|index| (index + 1).to_string()).collect();
    numbers.extend((path.len() > PATH_LIMIT).then(|| "…".into()));
    let at = if path.is_empty() { String::new() } else { format!("@{} ", numbers.join(".")) };
    let rest = if frame.term().value.as_name().is_some() { "folded" } else { "halted" };
    format!("{} {at}{}", frame.direction().arrow(), permutation_place(view, machine, frame).unwrap_or(rest.into()))
}

/// The title of the Bindings pane.
pub(super) fn bindings_title(view: QueryView, machine: &Machine) -> String {
    let depth = view.stepper.frame();
    let whose = if view.stepper.has_selected_frame() { format!(" of frame {depth}") } else { String::new() };
    let place = permutation_place(view, machine, machine.frame(depth)).map(|place| format!(", {place}"));
    format!("Bindings{whose}{}", place.unwrap_or_default())
}

/// The variables of the side that the selected frame is matching, which the match has not reached.
pub(super) fn awaited(view: QueryView, machine: &Machine) -> Vec<Styled> {
    let frame = machine.frame(view.stepper.frame());
    let Some(permutation) = frame.permutation() else { return Vec::new() };
    let bound: Vec<usize> = frame.bindings().iter().map(|binding| binding.slot).collect();
    let is_awaited = |slot: &usize| frame.path_of(*slot).is_some() && bound.binary_search(slot).is_err();
    let slots = (1..permutation.variables.len()).filter(is_awaited);
    let names = view.painter.variables(slots.map(|slot| Name::new(&permutation.variables[slot])));
    let is_stalled = view.scene.next.is_err() && !view.stepper.has_selected_frame();
    let words = Styled::new(if is_stalled { "not reached: " } else { "awaiting " }, view.painter.theme.faint);
    if names.text.is_empty() { Vec::new() } else { vec![words.then(names)] }
}
