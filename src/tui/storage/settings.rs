//! `settings.toml`

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::{Deserialize, Deserializer};
use toml::Spanned;

use super::Folders;
use crate::alethe::machine::DEFAULT_MEMORY;

#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    #[serde(rename = "version")]
    _version: u32,
    /// The name of a theme.
    pub theme: Option<String>,
    /// Whether the workbench takes the mouse from the terminal.
    pub mouse: bool,
    /// The steps that each saved query may take in the background.
    pub saved_query_steps: u64,
    /// The steps that timelines, profiles and searches look ahead.
    pub survey_steps: u64,
    /// The bytes that a run may take.
    #[serde(deserialize_with = "size")]
    pub max_memory: usize,
    /// Keys by command, in place of the command's own.
    pub keys: BTreeMap<Spanned<String>, Keys>,
    #[serde(skip)]
    path: PathBuf,
    /// The text that they were read from.
    #[serde(skip)]
    text: String,
}

/// One key or several.
#[derive(Clone, Debug, Deserialize)]
#[serde(untagged, expecting = "a key in quotes, or a list of them")]
pub enum Keys {
    /// `"ctrl-r"`
    One(String),
    /// `["l", "right"]`
    Several(Vec<String>),
}

fn size<'de, D: Deserializer<'de>>(deserializer: D) -> Result<usize, D::Error> {
    crate::base::size::parse(&String::deserialize(deserializer)?).map_err(serde::de::Error::custom)
}

impl Default for Settings {
    fn default() -> Self {
        Settings {
            _version: super::VERSION,
            theme: None,
            mouse: true,
            saved_query_steps: 5_000_000,
            survey_steps: 100_000_000,
            max_memory: DEFAULT_MEMORY,
            keys: BTreeMap::new(),
            path: PathBuf::new(),
            text: String::new(),
        }
    }
}

impl Settings {
    /// The user's settings, or the defaults if there are none.
    pub fn load(folders: &Folders) -> Result<Settings, String> {
        let Some(path) = folders.configuration.as_ref().map(|folder| folder.join("settings.toml")) else {
            return Ok(Settings::default());
        };
        let text = super::read_text(&path)?.unwrap_or_default();
        let settings = super::parse(&path, &text)?;
        Ok(Settings { path, text, ..settings })
    }

    /// A message about an entry under `[keys]`, with its path and line.
    pub fn complaint(&self, command: &Spanned<String>, message: &str) -> String {
        super::located(&self.path, &self.text, command.span().start, message)
    }
}

impl Keys {
    /// The keys as written.
    pub fn names(&self) -> &[String] {
        match self {
            Keys::One(name) => std::slice::from_ref(name),
            Keys::Several(names) => names,
        }
    }
}
