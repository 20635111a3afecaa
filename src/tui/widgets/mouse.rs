//! What the mouse can reach, and what it does there.

use std::rc::Rc;

use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::{Position, Rect};

use crate::tui::action::Action;

/// Where the mouse is, with its button down, counted from a target's corner.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pointer {
    /// The column, which after a drag may lie outside the target.
    pub x: i32,
    /// The row, likewise.
    pub y: i32,
    /// Whether it has moved there since the button was pressed.
    pub dragged: bool,
}

/// The areas of one frame that answer to the mouse, topmost last.
#[derive(Default)]
pub struct Targets {
    buttons: Vec<Target<Pointer>>,
    /// These are given the rows that the wheel turned down, or if negative up.
    wheels: Vec<Target<isize>>,
}

/// The mouse, and what it can reach.
#[derive(Default)]
pub struct Mouse {
    targets: Targets,
    /// What its button was last pressed on. A drag goes there, wherever it leads.
    pressed: Option<Target<Pointer>>,
}

#[derive(Clone)]
struct Target<Gesture> {
    area: Rect,
    respond: Rc<dyn Fn(Gesture) -> Option<Action>>,
}

impl Targets {
    /// Says what a press, and a drag from it, does in an area.
    pub(super) fn add_button(&mut self, area: Rect, respond: impl Fn(Pointer) -> Option<Action> + 'static) {
        self.buttons.push(Target { area, respond: Rc::new(respond) });
    }

    /// Says what the wheel does over an area.
    pub(super) fn add_wheel(&mut self, area: Rect, respond: impl Fn(isize) -> Option<Action> + 'static) {
        self.wheels.push(Target { area, respond: Rc::new(respond) });
    }
}

impl Mouse {
    /// Takes the targets of the frame that has just been drawn.
    pub fn aim_at(&mut self, targets: Targets) {
        self.targets = targets;
    }

    /// What an event of the mouse asks for.
    pub fn action_for(&mut self, event: MouseEvent) -> Option<Action> {
        let position = Position::new(event.column, event.row);
        let turn = |rows| (under(&self.targets.wheels, position)?.respond)(rows);
        match event.kind {
            MouseEventKind::ScrollDown => turn(1),
            MouseEventKind::ScrollUp => turn(-1),
            MouseEventKind::Down(MouseButton::Left) => {
                self.pressed = under(&self.targets.buttons, position).cloned();
                self.pressed.as_ref()?.point(position, false)
            }
            MouseEventKind::Drag(MouseButton::Left) => self.pressed.as_ref()?.point(position, true),
            _ => None,
        }
    }
}

impl Target<Pointer> {
    fn point(&self, position: Position, dragged: bool) -> Option<Action> {
        let x = i32::from(position.x) - i32::from(self.area.x);
        let y = i32::from(position.y) - i32::from(self.area.y);
        (self.respond)(Pointer { x, y, dragged })
    }
}

fn under<Gesture>(targets: &[Target<Gesture>], position: Position) -> Option<&Target<Gesture>> {
    targets.iter().rfind(|target| target.area.contains(position))
}
