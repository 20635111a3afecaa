//! The fuzz targets, on the project's own examples and on what fuzzing has found.

use std::fs;
use std::path::Path;

use crate::fuzzing;

fn files_in(folder: &str) -> Vec<Vec<u8>> {
    let entries = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap();
    entries.map(|entry| fs::read(entry.unwrap().path()).unwrap()).collect()
}

#[test]
fn every_target_accepts_the_examples() {
    for program in files_in("examples") {
        fuzzing::source(&program);
        fuzzing::soups(&program);
        fuzzing::sigma(&program);
    }
    for file in files_in("tests/formats").into_iter().chain(files_in("themes")) {
        fuzzing::stored(&file);
    }
    fuzzing::queries(b"> 4 `Fac` n\n< m `Fac` n\n| (\n> 1 `Nothing` x");
    for text in ["2.7 AU", "1um..10AU:5log", "1..3,7", "512M", "1/4", "0.8889", "1e35"] {
        fuzzing::quantities(text.as_bytes());
    }
}
