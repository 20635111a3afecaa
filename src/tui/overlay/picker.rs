//! A list that narrows as one types.

use std::cmp::Reverse;
use std::rc::Rc;

use crossterm::event::{KeyCode, KeyEvent};
use nucleo_matcher::pattern::{AtomKind, CaseMatching, Normalization, Pattern};
use nucleo_matcher::{Config, Matcher, Utf32Str};
use ratatui::layout::Rect;

use super::prompt::draw_input;
use super::{Overlay, centred};
use crate::tui::canvas::{Canvas, Styled, row, split_top, window};
use crate::tui::editor::layout;
use crate::tui::editor::line::LineInput;
use crate::tui::workbench::{Action, Outcome, Workbench};

/// Things to choose from.
pub struct Picker {
    title: String,
    /// What Enter does, in a word or two.
    verb: &'static str,
    items: Vec<Item>,
    filter: LineInput,
    /// The places of the items that match the filter, best first.
    matching: Vec<usize>,
    selected: usize,
    /// The widths of the widest label, and of the widest row.
    widths: (usize, usize),
}

/// One thing to choose.
pub struct Item {
    label: String,
    detail: String,
    /// What stands at the right, such as a key.
    aside: String,
    action: Action,
}

impl Item {
    /// A label, some words about it, and what choosing it does.
    pub fn new(
        label: impl Into<String>,
        detail: impl Into<String>,
        action: impl Fn(&mut Workbench) -> Outcome + 'static,
    ) -> Item {
        Item { label: label.into(), detail: detail.into(), aside: String::new(), action: Rc::new(action) }
    }

    /// With something at its right.
    pub fn aside(self, aside: impl Into<String>) -> Item {
        Item { aside: aside.into(), ..self }
    }
}

impl From<Picker> for Overlay {
    fn from(picker: Picker) -> Overlay {
        Overlay::Picker(picker)
    }
}

impl Picker {
    /// A list with its first item selected.
    pub fn new(title: impl Into<String>, verb: &'static str, items: Vec<Item>) -> Picker {
        let widest = |text: fn(&Item) -> &str| items.iter().map(|item| layout::width(text(item))).max().unwrap_or(0);
        let label = widest(|item| &item.label);
        let widths = (label, label + widest(|item| &item.detail) + widest(|item| &item.aside) + 10);
        Picker {
            title: title.into(),
            verb,
            matching: (0..items.len()).collect(),
            items,
            filter: LineInput::default(),
            selected: 0,
            widths,
        }
    }

    /// With another item selected.
    pub fn at(self, selected: usize) -> Picker {
        Picker { selected: selected.min(self.items.len().saturating_sub(1)), ..self }
    }

    /// Changes the filter.
    pub(super) fn type_with(&mut self, change: impl FnOnce(&mut LineInput)) {
        change(&mut self.filter);
        let pattern = Pattern::new(&self.filter.text, CaseMatching::Ignore, Normalization::Smart, AtomKind::Fuzzy);
        let (mut matcher, mut scratch) = (Matcher::new(Config::DEFAULT), Vec::new());
        let mut score = |text: &str| pattern.score(Utf32Str::new(text, &mut scratch), &mut matcher);
        let mut rank = |item: &Item| {
            let by_label = score(&item.label).map(|score| (item.label == self.filter.text.trim(), 2 * score));
            by_label.or_else(|| Some((false, score(&format!("{} {}", item.label, item.detail))?)))
        };
        let mut ranked: Vec<_> =
            self.items.iter().enumerate().filter_map(|(index, item)| Some((Reverse(rank(item)?), index))).collect();
        ranked.sort_unstable();
        (self.matching, self.selected) = (ranked.into_iter().map(|(_, index)| index).collect(), 0);
    }

    pub(super) fn press(mut self, key: KeyEvent, workbench: &mut Workbench) -> Outcome {
        let by = match key.code {
            KeyCode::Esc => return Ok(()),
            KeyCode::Enter => {
                return self.matching.get(self.selected).map_or(Ok(()), |&index| (self.items[index].action)(workbench));
            }
            KeyCode::Down | KeyCode::Tab => 1,
            KeyCode::Up | KeyCode::BackTab => -1,
            KeyCode::PageDown => 10,
            KeyCode::PageUp => -10,
            _ => {
                self.type_with(|filter| filter.press(key));
                0
            }
        };
        self.selected = self.selected.saturating_add_signed(by).min(self.matching.len().saturating_sub(1));
        workbench.open(self)
    }

    pub(super) fn draw(&self, canvas: &mut Canvas, body: Rect) {
        let theme = canvas.theme;
        let area = centred(body, self.widths.1.clamp(56, 140), self.items.len().clamp(1, 30) + 3);
        canvas.clear(area);
        let (filter, list) = split_top(canvas.pane(area, &self.title, true), 1);
        draw_input(canvas, filter, "› ", &self.filter, "type to narrow the list");
        if self.matching.is_empty() {
            canvas.line(list, &Styled::new("nothing matches", theme.faint));
        }
        let (width, label_width) = (usize::from(list.width), self.widths.0.min(usize::from(list.width) * 3 / 5));
        for (line, place) in window(self.selected, self.matching.len(), list.height.into()).enumerate() {
            let Item { label, detail, aside, .. } = &self.items[self.matching[place]];
            let chosen = place == self.selected;
            let room = width.saturating_sub(layout::width(aside) + usize::from(!aside.is_empty()));
            let [quiet, loud] = if chosen { [theme.selection; 2] } else { [theme.faint, theme.accent] };
            let text = Styled::plain(if chosen { "▶ " } else { "  " })
                .then(Styled::plain(label).padded(label_width + 2))
                .and(detail, quiet);
            let text = text.clipped(room).padded(width.saturating_sub(layout::width(aside))).and(aside, loud);
            canvas.line(row(list, line), &if chosen { text.over(theme.selection) } else { text });
            canvas.on_click(row(list, line), move |workbench| {
                if let Some(Overlay::Picker(picker)) = workbench.overlays.last_mut() {
                    picker.selected = place;
                }
                workbench.press_in_overlay(KeyCode::Enter.into())
            });
        }
        let place = (self.selected + 1).min(self.matching.len());
        canvas.footnote(area, &format!("{place}/{}   Enter {}   Esc close", self.matching.len(), self.verb));
        canvas.on_wheel(area, |workbench, rows| {
            workbench.press_in_overlay(if rows > 0 { KeyCode::Down } else { KeyCode::Up }.into())
        });
    }
}
