//! Running the binary on files in a folder of their own.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;

pub const BINARY: &str = env!("CARGO_BIN_EXE_aleph-tui");

pub const ADDITION: &str = "Z n + Z n;\n(S k) n + (S k) (S total):\n    k n + k total.\n--? > 4 3 + a b\n";

pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// The `.ale` files of one of the project's folders.
pub fn programs(folder: &str) -> Vec<PathBuf> {
    let mut paths: Vec<PathBuf> =
        std::fs::read_dir(project(folder)).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "ale"));
    paths.sort();
    assert!(!paths.is_empty());
    paths
}

/// A picture of the gallery page.
pub struct Picture {
    /// What makes it, without its `-o`.
    pub command: String,
    pub file: String,
}

pub fn gallery() -> Vec<Picture> {
    let page = std::fs::read_to_string(project("docs/gallery.md")).unwrap().replace("\\\n    ", "");
    let commands =
        page.lines().filter(|line| line.starts_with("aleph-tui ")).filter_map(|line| line.split_once(" -o "));
    let pictures: Vec<_> =
        commands.map(|(command, file)| Picture { command: command.into(), file: file.into() }).collect();
    assert_eq!(pictures.len(), page.matches("](gallery/").count());
    pictures
}

#[derive(Debug)]
pub struct Output {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Output {
    pub fn of(output: std::process::Output) -> Output {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        let status = output.status.code().expect("it was killed");
        Output { status, out: text(output.stdout), err: text(output.stderr) }
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }

    /// The code of each diagnostic in the JSON.
    pub fn codes(&self) -> Vec<String> {
        self.json()["diagnostics"].as_array().unwrap().iter().map(|row| row["code"].as_str().unwrap().into()).collect()
    }
}

pub fn run_in(folder: &Path, arguments: &[&str], input: &str) -> Output {
    let mut command = Command::new(BINARY);
    command.args(arguments).current_dir(folder).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    Output::of(child.wait_with_output().unwrap())
}

/// A temporary folder.
pub struct Folder(tempfile::TempDir);

impl Folder {
    /// A folder that holds `p.ale`.
    pub fn with(program: impl AsRef<[u8]>) -> Folder {
        let folder = Folder(tempfile::tempdir().unwrap());
        folder.write("p.ale", program);
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn run(&self, arguments: &[&str]) -> Output {
        run_in(self.0.path(), arguments, "")
    }
}

/// What `check --json` says of a text.
pub fn check(program: impl AsRef<[u8]>) -> Output {
    Folder::with(program).run(&["check", "p.ale", "--json"])
}

/// The row that `run --json --round-trip` gives for one query, which must have come back to its start.
pub fn query(program: &str, query: &str) -> Value {
    let output = Folder::with(program).run(&["run", "p.ale", "--json", "--round-trip", "-q", query]);
    let row = output.json()[0].take();
    assert_eq!(row["round_trip"], true, "{output:?}");
    row
}
