//! The files that are kept between runs.

use std::fs;
use std::path::Path;

use tempfile::TempDir;

use crate::figures::walks::sweep::{self, SweptWalk};
use crate::files::{self, Folders};
use crate::physics::walk::formulas::formulas;
use crate::physics::walk::shards::Merger;
use crate::physics::walk::sweep::Sweep;
use crate::plot::svg;
use crate::tui::shell::key::{self, KeyPress};
use crate::tui::storage::saved_state::SavedStateFile;
use crate::tui::storage::settings::Settings;
use crate::tui::storage::theme::Theme;
use crate::tui::storage::{self, recovery};

/// The program that the stored files are about.
const PROGRAM: &str = "/p.ale";

/// One file, as settings, a theme, what is remembered of a program, unsaved text, and a checkpoint or shard.
pub fn stored(bytes: &[u8]) {
    let home = home_with(bytes);
    let folders = Folders { configuration: Some(home.path().into()), state: Some(home.path().into()) };
    if let Ok(settings) = Settings::load(&folders) {
        let names = settings.keys.values().flat_map(|keys| keys.names());
        for key in names.filter_map(|name| key::named(name)).map(KeyPress::from) {
            key.on_legacy_terminal();
            assert!(!key.to_string().is_empty());
        }
    }
    let _ = Theme::load("mine", &folders);
    let _ = SavedStateFile::open(&folders, Path::new(PROGRAM));
    assert_eq!(recovery::left_behind(&folders, Path::new(PROGRAM)).len(), 1);
    if let Ok(text) = files::read_text(&home.path().join("settings.toml"))
        && let Ok(sweep) = Sweep::from_json(&text)
    {
        take_up(sweep);
    }
}

fn home_with(bytes: &[u8]) -> TempDir {
    let home = tempfile::tempdir().unwrap();
    let stem = storage::stem(Path::new(PROGRAM));
    let names = ["settings", "themes/mine", &format!("programs/{stem}"), &format!("recovery/{stem}.1")];
    for name in names {
        let path = home.path().join(format!("{name}.toml"));
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }
    home
}

/// Goes a little way on from a checkpoint, which must give a sound one; then merges and plots it.
fn take_up(mut sweep: Sweep) {
    if sweep.check().is_ok() && sweep.plan.simulate.is_some() {
        sweep.advance(10_000).unwrap();
    }
    sweep.progress();
    assert_eq!(Sweep::from_json(&sweep.to_json()).as_ref(), Ok(&sweep));
    let Ok(whole) = Merger::new("shard".into(), sweep).and_then(Merger::finish) else { return };
    formulas(&whole.plan.walks[0]);
    let swept: Vec<_> =
        whole.plan.walks.into_iter().zip(whole.rows).map(|(walk, row)| SweptWalk { walk, row }).collect();
    svg::text(&sweep::figure(&swept, whole.plan.simulate));
}
