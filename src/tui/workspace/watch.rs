//! Noticing that files have changed.
//!
//! The system's events only say when to look. What counts is the contents, which are also read every two seconds in
//! case no events come.
//!
//! Folders are watched, since a watch on a file dies when an editor replaces it.

use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

use notify::{Config, EventKindMask, RecommendedWatcher, RecursiveMode, Watcher as _};

use crate::base::reading::ReadError;
use crate::files;

const POLL: Duration = Duration::from_secs(2);

/// How long after an event the files are read, so that one save is seen whole.
const SETTLE: Duration = Duration::from_millis(40);

/// How long a file must stay empty or missing to be believed. Editors pass through both while saving.
const DOUBT: Duration = Duration::from_millis(250);

/// What a file held at one moment.
#[derive(Debug)]
pub struct FileSnapshot {
    pub path: PathBuf,
    /// Where it led.
    pub identity: PathBuf,
    pub contents: Result<Vec<u8>, ReadError>,
    /// A moment before they were read.
    pub at: Instant,
}

enum Request {
    Watch(BTreeSet<PathBuf>),
    Event(notify::Result<notify::Event>),
    Look,
    Stop,
}

/// A thread that watches files.
pub struct Watcher(Sender<Request>);

impl Watcher {
    /// Starts watching nothing. Without `events` it only polls, as it must on some network mounts.
    pub fn new(events: bool, report: impl Fn(FileSnapshot) + Send + 'static) -> Watcher {
        let (sender, requests) = mpsc::channel();
        let forward = sender.clone();
        std::thread::spawn(move || {
            let config = Config::default().with_event_kinds(EventKindMask::CORE);
            let forward = move |event| drop(forward.send(Request::Event(event)));
            let system = if events { RecommendedWatcher::new(forward, config).ok() } else { None };
            let thread = WatcherThread { system, paths: BTreeSet::new(), names: Vec::new(), seen: HashMap::new() };
            thread.serve(&requests, report);
        });
        Watcher(sender)
    }

    /// Watches these paths from now on. Each new one is reported once at the start.
    pub fn watch(&self, paths: BTreeSet<PathBuf>) {
        let _ = self.0.send(Request::Watch(paths));
    }

    /// Reads every file now.
    pub fn look(&self) {
        let _ = self.0.send(Request::Look);
    }
}

impl Drop for Watcher {
    fn drop(&mut self) {
        let _ = self.0.send(Request::Stop);
    }
}

struct WatcherThread {
    system: Option<RecommendedWatcher>,
    paths: BTreeSet<PathBuf>,
    /// Each path as the system would name it, both as a link and as its target.
    names: Vec<PathBuf>,
    seen: HashMap<PathBuf, Seen>,
}

struct Seen {
    identity: PathBuf,
    contents: Result<Vec<u8>, ReadError>,
    /// Since when the file has been empty or missing instead.
    doubted: Option<Instant>,
}

impl WatcherThread {
    fn serve(mut self, requests: &Receiver<Request>, report: impl Fn(FileSnapshot)) {
        let mut due = Instant::now() + POLL;
        loop {
            let wait = match requests.recv_timeout(due.saturating_duration_since(Instant::now())) {
                Ok(Request::Watch(paths)) if paths == self.paths => POLL,
                Ok(Request::Watch(paths)) => {
                    self.seen.retain(|path, _| paths.contains(path));
                    self.paths = paths;
                    Duration::ZERO
                }
                Ok(Request::Event(Ok(event))) if !self.concerns(&event) => POLL,
                Ok(Request::Event(_)) => SETTLE,
                Ok(Request::Look) => Duration::ZERO,
                Ok(Request::Stop) | Err(RecvTimeoutError::Disconnected) => return,
                Err(RecvTimeoutError::Timeout) => POLL,
            };
            due = due.min(Instant::now() + wait);
            if Instant::now() >= due {
                self.arm();
                due = Instant::now() + if self.look(&report) { SETTLE } else { POLL };
            }
        }
    }

    fn concerns(&self, event: &notify::Event) -> bool {
        event.need_rescan() || event.paths.iter().any(|changed| self.names.iter().any(|name| name.starts_with(changed)))
    }

    /// Watches folders, not files: a watch on a file dies when the file is replaced, and so does one on a folder.
    fn arm(&mut self) {
        let as_link = |path: &Path| {
            files::identity(&Path::new(".").join(path).with_file_name("")).join(path.file_name().unwrap_or_default())
        };
        self.names = self.paths.iter().flat_map(|path| [as_link(path), files::identity(path)]).collect();
        let folders: BTreeSet<&Path> =
            self.names.iter().filter_map(|name| name.ancestors().skip(1).find(|above| above.is_dir())).collect();
        let Some(system) = &mut self.system else { return };
        for folder in folders {
            // Where the system refuses, polling still serves.
            let _ = system.watch(folder, RecursiveMode::NonRecursive);
        }
    }

    /// Reports each file that has changed, and says whether any is in doubt.
    fn look(&mut self, report: impl Fn(FileSnapshot)) -> bool {
        for path in &self.paths {
            let at = Instant::now();
            let identity = files::identity(path);
            let contents = files::read(path);
            if let Some(seen) = self.seen.get_mut(path) {
                if seen.identity == identity && seen.contents == contents {
                    seen.doubted = None;
                    continue;
                }
                if contents.as_ref().map_or(true, Vec::is_empty) && seen.doubted.get_or_insert(at).elapsed() < DOUBT {
                    continue;
                }
            }
            self.seen
                .insert(path.clone(), Seen { identity: identity.clone(), contents: contents.clone(), doubted: None });
            report(FileSnapshot { path: path.clone(), identity, contents, at });
        }
        self.seen.values().any(|seen| seen.doubted.is_some())
    }
}
