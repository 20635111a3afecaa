//! The library and the examples: no false alarm, a declaration for every relation, and isotypes that can be pasted back.

use std::path::Path;

use super::Typed;
use crate::alethe::program::library::MODULES;
use crate::tests::checked;

/// The text of each example that loads.
fn examples() -> Vec<String> {
    let entries = std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("examples")).unwrap();
    let paths = entries.map(|entry| entry.unwrap().path()).filter(|path| path.extension().unwrap() == "ale");
    paths.map(|path| std::fs::read_to_string(path).unwrap()).filter(|text| checked(text).code.is_some()).collect()
}

fn without_isotypes(text: &str) -> String {
    let is_isotype = |line: &&str| line.starts_with("::") && !line.starts_with(":: data");
    text.lines().filter(|line| !is_isotype(line)).map(|line| format!("{line}\n")).collect()
}

#[track_caller]
fn assert_sound(typed: &Typed) {
    assert!(typed.isotypes.diagnostics.is_empty(), "{}{:#?}", typed.rendered(), typed.isotypes.diagnostics);
    typed.run_witnesses();
}

/// Each module is loaded as a user's own file would be, so that its declarations are tested.
#[test]
fn every_relation_of_the_library_has_a_declared_isotype_that_holds() {
    for (name, text) in MODULES {
        let typed = Typed::of(text);
        assert_sound(&typed);
        assert!(!typed.isotypes.relations.is_empty());
        for relation in &typed.isotypes.relations {
            assert!(!relation.declarations.is_empty(), "{name}: {:?}", relation.inferred);
        }
    }
}

#[test]
fn no_example_is_warned_of() {
    examples().iter().for_each(|text| assert_sound(&Typed::of(text)));
}

#[test]
fn the_inferred_isotypes_of_the_library_are_as_a_person_would_write_them() {
    let mut checked = checked("import \"std\";");
    let isotypes = checked.add_isotypes(crate::alethe::isotypes::Purpose::WithLibrary);
    let texts: Vec<&str> = isotypes.relations.iter().map(|relation| relation.isotype().unwrap()).collect();
    insta::assert_snapshot!(texts.join("\n"));
}

#[test]
fn printed_isotypes_read_back_as_declarations_and_nearly_all_hold() {
    let mut count = 0;
    let mut refuted = Vec::new();
    for text in examples().iter().map(|text| without_isotypes(text)).filter(|text| !text.contains("import")) {
        for isotype in Typed::of(&text).texts() {
            count += 1;
            refuted.extend(Typed::of(&format!("{text}{isotype}")).warnings().map(|_| isotype.to_owned()));
        }
    }
    // Composites that run get untrue types.
    refuted.dedup();
    assert_eq!(refuted, [":: a `Twice` b;"], "of {count}");
}
