//! The folders that the system sets aside for the user.

use std::path::PathBuf;

/// Where things are kept. Without a home folder, nothing is.
#[derive(Clone, Debug, Default)]
pub struct Folders {
    /// What the user writes: settings and themes.
    pub configuration: Option<PathBuf>,
    /// What the workbench writes.
    pub state: Option<PathBuf>,
}

impl Folders {
    /// The folders of the user who runs this process.
    pub fn of_user() -> Folders {
        let Some(folders) = directories::ProjectDirs::from("", "", "aleph-tui") else { return Folders::default() };
        Folders {
            configuration: Some(folders.config_dir().into()),
            state: Some(folders.state_dir().unwrap_or(folders.data_local_dir()).into()),
        }
    }
}
