//! A list that narrows as one types.

use std::cmp::Reverse;

use crossterm::event::{KeyCode, KeyEvent};
use nucleo_matcher::pattern::{AtomKind, CaseMatching, Normalization, Pattern};
use nucleo_matcher::{Config, Matcher, Utf32Str};
use ratatui::layout::Rect;

use super::{Afterwards, Overlay, Overlays, PromptLine};
use crate::tui::action::{Action, Finish, Owner};
use crate::tui::shell::Shell;
use crate::tui::storage::theme::Theme;
use crate::tui::text::layout;
use crate::tui::widgets::{Canvas, Styled, centred, row, split_top, window};

/// The rows that PgUp and PgDn move by.
const PAGE: isize = 10;

/// Things to choose from.
pub struct Picker {
    title: String,
    /// What Enter does, in a word or two.
    verb: &'static str,
    items: Vec<Item>,
    filter: PromptLine,
    /// The places of the items that match the filter, best first.
    matching: Vec<usize>,
    /// The place among those of the selected one.
    selected: usize,
    widest_label: usize,
    widest_row: usize,
}

/// One thing to choose.
pub struct Item {
    label: String,
    detail: String,
    /// What stands at the right, such as a key.
    aside: String,
    action: Action,
}

/// How well an item matches a filter. Greater is better.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    is_exact: bool,
    score: u32,
}

impl Item {
    /// A label, some words about it, and what choosing it does.
    pub fn new<O: Owner, F: Finish>(
        label: impl Into<String>,
        detail: impl Into<String>,
        work: impl Fn(&mut O, &mut O::Lent) -> F + 'static,
    ) -> Item {
        Item { label: label.into(), detail: detail.into(), aside: String::new(), action: Action::new(work) }
    }

    /// With something at its right.
    pub fn aside(self, aside: impl Into<String>) -> Item {
        Item { aside: aside.into(), ..self }
    }

    fn line(&self, theme: &Theme, chosen: bool, label_width: usize, width: usize) -> Styled {
        let beside_aside = width.saturating_sub(layout::width(&self.aside));
        let room = beside_aside.saturating_sub(usize::from(!self.aside.is_empty()));
        let label = Styled::plain(&self.label).padded(label_width + 2);
        let text = Styled::plain(if chosen { "▶ " } else { "  " })
            .then(label)
            .and(&self.detail, if chosen { theme.selection } else { theme.faint })
            .clipped(room)
            .padded(beside_aside)
            .and(&self.aside, if chosen { theme.selection } else { theme.accent });
        if chosen { text.over(theme.selection) } else { text }
    }
}

impl Picker {
    /// A list with its first item selected.
    pub fn new(title: impl Into<String>, verb: &'static str, items: impl IntoIterator<Item = Item>) -> Picker {
        let items: Vec<Item> = items.into_iter().collect();
        let widest = |text: fn(&Item) -> &str| items.iter().map(|item| layout::width(text(item))).max().unwrap_or(0);
        let widest_label = widest(|item| &item.label);
        let widest_row = widest_label + widest(|item| &item.detail) + widest(|item| &item.aside) + 10;
        Picker {
            title: title.into(),
            verb,
            matching: (0..items.len()).collect(),
            items,
            filter: PromptLine::new(""),
            selected: 0,
            widest_label,
            widest_row,
        }
    }

    /// With another item selected.
    pub fn at(mut self, selected: usize) -> Picker {
        self.select(selected);
        self
    }

    fn select(&mut self, place: usize) {
        self.selected = place.min(self.matching.len().saturating_sub(1));
    }

    /// Lists the items that match the filter. A match in the label counts double.
    fn narrow(&mut self) {
        let pattern = Pattern::new(self.filter.text(), CaseMatching::Ignore, Normalization::Smart, AtomKind::Fuzzy);
        let mut matcher = Matcher::new(Config::DEFAULT);
        let mut scratch = Vec::new();
        let mut score = |text: &str| pattern.score(Utf32Str::new(text, &mut scratch), &mut matcher);
        let mut rank = |item: &Item| match score(&item.label) {
            Some(score) => Some(Rank { is_exact: item.label == self.filter.text().trim(), score: 2 * score }),
            None => Some(Rank { is_exact: false, score: score(&format!("{} {}", item.label, item.detail))? }),
        };
        let ranked = self.items.iter().enumerate().filter_map(|(index, item)| Some((Reverse(rank(item)?), index)));
        let mut ranked: Vec<_> = ranked.collect();
        ranked.sort_unstable();
        self.matching = ranked.into_iter().map(|(_, index)| index).collect();
        self.selected = 0;
    }
}

impl Overlay for Picker {
    fn press(&mut self, key: KeyEvent, shell: &Shell) -> Afterwards {
        let rows = match key.code {
            KeyCode::Esc => return Afterwards::Close,
            KeyCode::Enter => {
                if let Some(&index) = self.matching.get(self.selected) {
                    shell.perform(self.items[index].action.clone());
                }
                return Afterwards::Close;
            }
            KeyCode::Down | KeyCode::Tab => 1,
            KeyCode::Up | KeyCode::BackTab => -1,
            KeyCode::PageDown => PAGE,
            KeyCode::PageUp => -PAGE,
            _ => {
                self.filter.press(key);
                self.narrow();
                0
            }
        };
        self.select(self.selected.saturating_add_signed(rows));
        Afterwards::StayOpen
    }

    fn paste(&mut self, text: &str) {
        self.filter.insert(text);
        self.narrow();
    }

    fn draw(&self, canvas: &mut Canvas, body: Rect, _: Rect) {
        let area = centred(body, self.widest_row.clamp(56, 140), self.items.len().clamp(1, 30) + 3);
        canvas.clear(area);
        let (filter, list) = split_top(canvas.focused_pane(area, &self.title, true), 1);
        self.filter.draw(canvas, filter, "› ", "type to narrow the list");
        if self.matching.is_empty() {
            canvas.line(list, &Styled::new("nothing matches", canvas.theme.faint));
        }
        let width = usize::from(list.width);
        let label_width = self.widest_label.min(width * 3 / 5);
        for (line, place) in window(self.selected, self.matching.len(), list.height.into()).enumerate() {
            let item = &self.items[self.matching[place]];
            canvas.line(row(list, line), &item.line(canvas.theme, place == self.selected, label_width, width));
            canvas.on_click(row(list, line), move |overlays: &mut Overlays, _| choose(overlays, place));
        }
        let place = (self.selected + 1).min(self.matching.len());
        canvas.footnote(area, &format!("{place}/{}   Enter {}   Esc close", self.matching.len(), self.verb));
        canvas.on_wheel(area, |overlays: &mut Overlays, _, rows| overlays.scroll(rows));
    }
}

fn choose(overlays: &mut Overlays, place: usize) {
    if let Some(picker) = overlays.top::<Picker>() {
        picker.select(place);
        overlays.press(KeyCode::Enter.into());
    }
}
