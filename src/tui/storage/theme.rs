//! Colours, from the built-in theme files or the user's own.

use std::collections::BTreeMap;
use std::path::Path;

use ratatui::style::{Color, Modifier, Style};
use serde::Deserialize;
use toml::Spanned;

use super::Folders;

const BUILT_IN: [(&str, &str); 5] = [
    ("default", include_str!("../../../themes/default.toml")),
    ("dark", include_str!("../../../themes/dark.toml")),
    ("light", include_str!("../../../themes/light.toml")),
    ("ansi", include_str!("../../../themes/ansi.toml")),
    ("plain", include_str!("../../../themes/plain.toml")),
];

/// Declares the theme's named styles once, for the struct and for the file.
macro_rules! theme {
    ($($(#[$doc:meta])* $name:ident,)*) => {
        /// The style of everything on the screen.
        #[derive(Clone, Debug, Default)]
        pub struct Theme {
            $($(#[$doc])* pub $name: Style,)*
            variables: Vec<Style>,
            series: Vec<Style>,
        }

        impl Theme {
            fn named(&mut self, name: &str) -> Option<&mut Style> {
                match name {
                    $(stringify!($name) => Some(&mut self.$name),)*
                    _ => None,
                }
            }
        }
    };
}

theme! {
    /// What everything else is laid over.
    text,
    /// Labels and things of little weight.
    faint,
    /// The frames of panes.
    border,
    /// The pane in focus, keys, and what is chosen.
    accent,
    /// Headings.
    title,
    comment,
    atom,
    operator,
    /// Numbers and strings.
    literal,
    /// The names of types.
    isotype,
    /// `import`, `data`, `magic` and `!`.
    keyword,
    /// Success.
    good,
    warning,
    /// Errors and stalls.
    error,
    /// What the last step changed.
    changed,
    selection,
    /// The side or half in play.
    playing,
    /// The part of a term that does not fit.
    mismatch,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ThemeFile {
    #[serde(rename = "version")]
    _version: Option<u32>,
    inherits: Option<Spanned<String>>,
    #[serde(default)]
    variables: Vec<Spanned<String>>,
    #[serde(default)]
    series: Vec<Spanned<String>>,
    #[serde(default)]
    styles: BTreeMap<String, Spanned<String>>,
}

/// How many colours the terminal has.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Colours {
    /// None are wanted.
    None,
    Sixteen,
    Palette,
    /// Any.
    True,
}

impl Colours {
    /// What the environment says.
    pub fn of_terminal() -> Colours {
        let variable = |name| std::env::var(name).unwrap_or_default();
        match variable("TERM") {
            _ if !variable("NO_COLOR").is_empty() => Colours::None,
            _ if ["truecolor", "24bit"].contains(&variable("COLORTERM").as_str()) => Colours::True,
            name if name.contains("256") || name.contains("direct") || name.is_empty() => Colours::Palette,
            _ => Colours::Sixteen,
        }
    }

    /// The theme for a user who has chosen none.
    pub fn usual_theme(self) -> &'static str {
        match self {
            Colours::None => "plain",
            Colours::Sixteen => "ansi",
            _ => "default",
        }
    }

    /// The nearest colour that the terminal has.
    pub fn nearest(self, colour: Color) -> Color {
        let (Color::Rgb(red, green, blue), Colours::Sixteen | Colours::Palette) = (colour, self) else { return colour };
        let spread = red.max(green).max(blue) - red.min(green).min(blue);
        if spread < 24 && (5..243).contains(&green) {
            return Color::Indexed(232 + (green.saturating_sub(3) / 10).min(23));
        }
        let level = |part: u8| if part < 48 { 0 } else { (part.saturating_sub(35) / 40).max(1) };
        Color::Indexed(16 + 36 * level(red) + 6 * level(green) + level(blue))
    }
}

impl Theme {
    /// The theme with a name: the user's own if there is one, or else a built-in.
    pub fn load(name: &str, folders: &Folders) -> Result<Theme, String> {
        if let Some(path) =
            folders.configuration.as_ref().map(|folder| folder.join("themes").join(format!("{name}.toml")))
            && let Some(text) = super::read_text(&path)?
        {
            return Theme::parse(&path, &text, Theme::built_in("default").unwrap_or_default());
        }
        Theme::built_in(name)
            .ok_or_else(|| format!("there is no theme `{name}`; the themes are {}", Theme::names(folders).join(", ")))
    }

    pub fn built_in(name: &str) -> Option<Theme> {
        let (_, text) = BUILT_IN.iter().find(|(known, _)| *known == name)?;
        Theme::parse(Path::new(name), text, Theme::default()).ok()
    }

    /// The built-in themes, then the user's own.
    pub fn names(folders: &Folders) -> Vec<String> {
        let entries =
            folders.configuration.iter().flat_map(|folder| folder.join("themes").read_dir()).flatten().flatten();
        let mut own: Vec<String> =
            entries.filter_map(|entry| Some(entry.file_name().to_str()?.strip_suffix(".toml")?.to_owned())).collect();
        own.retain(|name| BUILT_IN.iter().all(|(known, _)| known != name));
        own.sort();
        BUILT_IN.iter().map(|(name, _)| (*name).to_owned()).chain(own).collect()
    }

    fn parse(path: &Path, text: &str, base: Theme) -> Result<Theme, String> {
        let file: ThemeFile = super::parse(path, text)?;
        let fault = |at: &Spanned<String>, message: String| super::located(path, text, at.span().start, &message);
        let read = |written: &Spanned<String>| style(written.get_ref()).map_err(|message| fault(written, message));
        let mut theme = match &file.inherits {
            Some(name) => Theme::built_in(name.get_ref())
                .ok_or_else(|| fault(name, format!("`{}` is not a built-in theme", name.get_ref())))?,
            None => base,
        };
        for (name, written) in &file.styles {
            *theme.named(name).ok_or_else(|| fault(written, format!("there is no style `{name}`")))? = read(written)?;
        }
        for (list, written) in [(&mut theme.variables, &file.variables), (&mut theme.series, &file.series)] {
            if !written.is_empty() {
                *list = written.iter().map(read).collect::<Result<_, _>>()?;
            }
        }
        Ok(theme)
    }

    pub fn variable(&self, number: usize) -> Style {
        self.variables.iter().cycle().nth(number).copied().unwrap_or_default()
    }

    /// How many styles there are for variables.
    pub fn variable_count(&self) -> usize {
        self.variables.len()
    }

    /// The style of the curve that has a number.
    pub fn series(&self, number: usize) -> Style {
        self.series.iter().cycle().nth(number).copied().unwrap_or_default()
    }
}

/// Reads words such as `bold #ffffff on red`.
fn style(text: &str) -> Result<Style, String> {
    let colour = |word: &str| word.parse::<Color>().map_err(|_| format!("`{word}` is not a colour"));
    let mut style = Style::new();
    let mut words = text.split_whitespace();
    while let Some(word) = words.next() {
        style = match word {
            "bold" => style.add_modifier(Modifier::BOLD),
            "dim" => style.add_modifier(Modifier::DIM),
            "italic" => style.add_modifier(Modifier::ITALIC),
            "underline" => style.add_modifier(Modifier::UNDERLINED),
            "reverse" => style.add_modifier(Modifier::REVERSED),
            "on" => style.bg(colour(words.next().unwrap_or_default())?),
            _ => style.fg(colour(word)?),
        };
    }
    Ok(style)
}
