//! Looking up a name, in the program's own comments and in the library.

use super::Editor;
use crate::alethe::machine::{RunOptions, background_memory};
use crate::ide::manual::{Article, Example, Lookup, Manual};
use crate::tui::action::CommandResult;
use crate::tui::shell::overlay::{Item, Page, Picker};
use crate::tui::storage::theme::Theme;
use crate::tui::widgets::Styled;
use crate::tui::workspace::Workspace;

const INDENT: &str = "    ";

/// The most articles that are listed.
const LIST_LIMIT: usize = 5000;

/// What a look-up has found, apart from the program that it was found in.
enum Found {
    Descriptions(Vec<Description>),
    Listings(Vec<Listing>),
}

struct Description {
    shapes: Vec<String>,
    isotypes: Vec<String>,
    comment: String,
    examples: Vec<Example>,
    whereabouts: String,
}

/// An article on one line.
struct Listing {
    name: String,
    shape: String,
    summary: String,
    home: String,
}

impl Editor {
    /// Describes a name, or searches for some words. With none, it takes the name at the cursor, or lists every name.
    pub(super) fn look_up(&mut self, workspace: &Workspace, typed: &str) {
        let document = self.document(workspace);
        let at_cursor = document.lexed().name_near(document.buffer().cursor()).filter(|_| typed.is_empty());
        let words = at_cursor.unwrap_or(typed).to_owned();
        let own = workspace.latest().cloned();
        let usual = workspace.run_options();
        let run_options = RunOptions { memory_limit: background_memory(usual.memory_limit), ..usual };
        self.manual_job = self.shell.start("the look-up", move |reporter| {
            let found = match Manual::of(own.as_ref()).look_up(&words) {
                Lookup::Exact(articles) => {
                    Found::Descriptions(articles.iter().map(|article| Description::of(article, run_options)).collect())
                }
                Lookup::Listed(articles) => Found::Listings(articles.into_iter().map(Listing::of).collect()),
            };
            reporter.conclude(move |editor: &mut Editor, _| editor.show_found(words, found));
        });
    }

    fn show_found(&self, words: String, found: Found) -> CommandResult {
        match found {
            Found::Descriptions(descriptions) => {
                let write = move |theme: &Theme| {
                    let articles: Vec<Vec<Styled>> = descriptions.iter().map(|article| article.lines(theme)).collect();
                    articles.join(&Styled::default())
                };
                self.shell.open(Page::new(words, write).hanging(INDENT.len()));
            }
            Found::Listings(listings) if listings.is_empty() => {
                return Err(format!("nothing in the program or the library is called `{words}`, or speaks of it"));
            }
            Found::Listings(listings) => {
                let mut title = if words.is_empty() { "Every name".into() } else { format!("Found for “{words}”") };
                if listings.len() > LIST_LIMIT {
                    title += &format!(": the first {LIST_LIMIT}");
                }
                self.shell.open(Picker::new(title, "read", listings.into_iter().take(LIST_LIMIT).map(Listing::item)));
            }
        }
        Ok(())
    }
}

impl Description {
    fn of(article: &Article, run_options: RunOptions) -> Description {
        Description {
            shapes: article.entry.shapes.clone(),
            isotypes: article.entry.isotypes.clone(),
            comment: article.entry.comment.clone(),
            examples: article.examples(run_options),
            whereabouts: article.whereabouts(),
        }
    }

    fn lines(&self, theme: &Theme) -> Vec<Styled> {
        let mut lines: Vec<Styled> = self.shapes.iter().map(|shape| Styled::new(shape, theme.title)).collect();
        lines.extend(self.isotypes.iter().map(|isotype| Styled::plain(INDENT).and(isotype, theme.isotype)));
        if !self.comment.is_empty() {
            lines.push(Styled::plain(INDENT).and_plain(&self.comment));
        }
        for Example { query, result } in &self.examples {
            let result = result.as_ref().map(|result| format!("  ⇒ {result}")).unwrap_or_default();
            lines.push(Styled::plain(INDENT).and(query, theme.accent).and(result, theme.good));
        }
        lines.push(Styled::plain(INDENT).and(&self.whereabouts, theme.faint));
        lines
    }
}

impl Listing {
    fn of(article: &Article) -> Listing {
        Listing {
            name: article.entry.names[0].clone(),
            shape: article.entry.shapes[0].clone(),
            summary: article.summary().into(),
            home: article.short_home().into(),
        }
    }

    fn item(self) -> Item {
        /// A longer shape would leave the summaries no room.
        const SHAPE_WIDTH: usize = 30;
        let Listing { name, shape, summary, home } = self;
        let label = Styled::plain(shape).clipped(SHAPE_WIDTH).text;
        Item::new(label, summary, move |editor: &mut Editor, workspace| editor.look_up(workspace, &name)).aside(home)
    }
}
