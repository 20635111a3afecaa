//! What the panels with parameters and a figure have in common.

use std::path::PathBuf;

use crate::figures::Plate;
use crate::files;
use crate::plot::{Scale, csv, svg};
use crate::tui::dials::Dials;
use crate::tui::overlay::dialog::Dialog;
use crate::tui::overlay::picker::{Item, Picker};
use crate::tui::overlay::prompt::Prompt;
use crate::tui::panes::Panel;
use crate::tui::workbench::{Outcome, Workbench};

/// A name, a few words, and the settings that it makes.
pub type Preset = (&'static str, &'static str, &'static str);

/// Parameters, and the figure that they give.
pub struct Explorer {
    /// Every parameter.
    pub dials: Dials,
    /// The names of those that bear on the present view.
    pub shown: Vec<&'static str>,
    /// The place among those of the selected one.
    pub selected: usize,
    /// The figure, or what to say in its place.
    pub plate: Result<Plate, String>,
    /// How far along the horizontal axis the read-out cursor is.
    pub cursor: Option<f64>,
    /// The parameter that the horizontal axis shows, if it shows one, and that axis.
    pub linked: Option<(&'static str, Scale)>,
    /// Settings worth a name.
    pub presets: &'static [Preset],
}

impl Explorer {
    /// An explorer with no figure yet.
    pub fn new(dials: Dials, presets: &'static [Preset]) -> Explorer {
        Explorer {
            dials,
            shown: Vec::new(),
            selected: 0,
            plate: Err(String::new()),
            cursor: None,
            linked: None,
            presets,
        }
    }

    /// Lists other parameters, keeping the selection on its own if that is among them.
    pub fn show(&mut self, names: Vec<&'static str>) {
        self.selected =
            self.shown.get(self.selected).and_then(|name| names.iter().position(|other| other == name)).unwrap_or(0);
        self.shown = names;
    }
}

impl Workbench {
    /// The explorer of the panel that is shown.
    pub fn explorer(&mut self) -> &mut Explorer {
        match self.panel {
            Panel::Scaling => &mut self.panels.scaling.explorer,
            _ => &mut self.panels.walking.explorer,
        }
    }

    /// Changes some parameters, and brings the figure up to date.
    pub fn change_dials(&mut self, change: impl FnOnce(&mut Dials) -> Outcome) -> Outcome {
        change(&mut self.explorer().dials)?;
        self.enter_panel();
        Ok(())
    }

    /// Selects another parameter.
    pub fn select_dial(&mut self, by: isize) -> Outcome {
        let explorer = self.explorer();
        explorer.selected = (explorer.selected as isize + by).rem_euclid(explorer.shown.len().max(1) as isize) as usize;
        Ok(())
    }

    /// Turns a parameter, or with no name the selected one, by some notches.
    pub fn turn_dial(&mut self, name: Option<&str>, notches: i32) -> Outcome {
        let explorer = self.explorer();
        let name = name.or(explorer.shown.get(explorer.selected).copied()).unwrap_or_default().to_owned();
        self.change_dials(|dials| {
            dials.named(&name).map(|dial| (0..notches.abs()).for_each(|_| dial.turn(notches > 0)))
        })
    }

    /// Asks for the selected parameter's value: from a list if it is a choice, and else typed.
    pub fn ask_for_value(&mut self) -> Outcome {
        let explorer = self.explorer();
        let name = explorer.shown.get(explorer.selected).copied().unwrap_or_default();
        let dial = explorer.dials.named(name)?;
        let crate::tui::dials::Kind::Choice(_, words) = dial.kind else {
            return self.open(Prompt::command(&format!("set {name} ")));
        };
        let item = |word: &&'static str| {
            let setting = format!("{name} {word}");
            Item::new(*word, "", move |workbench| workbench.change_dials(|dials| dials.set(&setting)))
        };
        let picker = Picker::new(name, "choose", words.iter().map(item).collect()).at(dial.value as usize);
        self.open(picker)
    }

    /// Lists the presets.
    pub fn list_presets(&mut self) -> Outcome {
        let item = |&(name, words, settings): &Preset| {
            Item::new(name, words, move |workbench| workbench.change_dials(|dials| dials.set(settings)))
        };
        let items = self.explorer().presets.iter().map(item).collect();
        self.open(Picker::new("Presets", "use", items))
    }

    /// Puts the read-out cursor at a share of the horizontal axis, given where it is.
    pub fn place_readout(&mut self, place: impl FnOnce(f64) -> f64) -> Outcome {
        let explorer = self.explorer();
        let share = *explorer.cursor.insert(place(explorer.cursor.unwrap_or(0.5)).clamp(0.0, 1.0));
        let Some((name, scale)) = explorer.linked else { return Ok(()) };
        self.change_dials(|dials| dials.named(name)?.set(&crate::physics::quantity::figures(scale.value(share), 3)))
    }

    /// Writes the figure to a file, as its extension says.
    pub fn export(&mut self, path: &str) -> Outcome {
        let path = PathBuf::from(path.trim_matches('"'));
        let figure = match (self.panel, &self.panels.stirring.soup) {
            (Panel::Soup, Ok(soup)) => {
                let is_table = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("csv"));
                let counts = if is_table { soup.all_counts() } else { soup.most_varied_counts(crate::plot::COLOURS) };
                let counts = counts.ok_or("there are no counts")?;
                crate::figures::chance::counts(counts.curves, counts.left_out)
            }
            (Panel::Soup, Err(_)) => return Err("there is no soup".into()),
            _ => self
                .explorer()
                .plate
                .as_ref()
                .map(|plate| plate.figure.clone())
                .map_err(|_| "there is no figure yet")?,
        };
        let text = match path.extension().and_then(|extension| extension.to_str()).map(str::to_lowercase).as_deref() {
            Some("svg") => svg::text(&figure)?,
            Some("csv") => csv::text(&figure),
            _ => return Err("the file's name must end in .svg or .csv".into()),
        };
        // Writing to a pipe would keep the keys waiting until something read it.
        if files::anchored(&path).metadata().is_ok_and(|metadata| !metadata.is_file()) {
            return Err(format!("cannot write {}: it is not a regular file", path.display()));
        }
        let (exists, question) = (files::exists(&path), format!("{} exists already.", path.display()));
        let write = move |workbench: &mut Workbench| {
            files::write(&path, text.as_bytes()).map_err(|error| files::cannot_write(&path, &error))?;
            workbench.say(format!("wrote {}", path.display()));
            Ok(())
        };
        if exists { self.open(Dialog::new("Export", question).answer('o', "overwrite it", write)) } else { write(self) }
    }
}
