//! Fixes on the command line.

use std::os::unix::fs::PermissionsExt;

use serde_json::json;

use crate::support::{Folder, check};

const NO_IMPORT: &str = "xs `F` ys:\n    xs `Rev` ys.\n";

#[test]
fn json_gives_each_fix_as_edits_with_columns_in_characters() {
    let found = check("[é · xs] `Head` é xs;\n").json();
    let edit = json!({"file": "p.ale", "line": 1, "column": 4, "end_line": 1, "end_column": 5, "text": "."});
    assert_eq!(found["diagnostics"][0]["fixes"], json!([{"title": "Write `.`", "certain": true, "edits": [edit]}]));
    assert_eq!(check("x `F` x y;").json()["diagnostics"][0]["fixes"], json!([]));
}

#[test]
fn fix_follows_one_mistake_to_the_next_and_keeps_the_encoding_and_line_endings() {
    let utf16 =
        |text: &str| [0xfeff].into_iter().chain(text.encode_utf16()).flat_map(u16::to_le_bytes).collect::<Vec<u8>>();
    let folder = Folder::with(utf16("// é\r\nxs `F` (Box ys):\r\n    xs `Rev` ys;\r\n"));
    let output = folder.run(&["check", "p.ale", "--fix", "--deny-warnings"]);
    assert_eq!(output.status, 0, "{output:?}");
    assert_eq!(output.err.matches("fixed p.ale:").count(), 4, "{output:?}");
    let fixed = "import \"std/list\";\r\ndata Box a;\r\n-- é\r\nxs `F` (Box ys):\r\n    xs `Rev` ys.\r\n";
    assert_eq!(std::fs::read(folder.path("p.ale")).unwrap(), utf16(fixed));
}

#[test]
fn fix_leaves_what_is_in_doubt() {
    let text = include_str!("../mistakes/misspelt-variable.ale");
    let folder = Folder::with(text);
    let output = folder.run(&["check", "p.ale", "--fix"]);
    assert!(output.status == 1 && output.err.contains("left 1 problem for you to decide on"), "{output:?}");
    assert_eq!(folder.read("p.ale"), text);
}

#[test]
fn fix_refuses_a_read_only_file() {
    let folder = Folder::with(NO_IMPORT);
    std::fs::set_permissions(folder.path("p.ale"), std::fs::Permissions::from_mode(0o444)).unwrap();
    let output = folder.run(&["check", "p.ale", "--fix"]);
    assert!(output.status == 2 && output.err.contains("cannot fix p.ale: it is read-only"), "{output:?}");
    assert_eq!(folder.read("p.ale"), NO_IMPORT);
}

#[test]
fn a_warning_fails_a_check_only_if_warnings_are_denied() {
    let folder = Folder::with(NO_IMPORT);
    assert_eq!(folder.run(&["check", "p.ale"]).status, 0);
    assert_eq!(folder.run(&["check", "p.ale", "--deny-warnings"]).status, 1);
}

#[test]
fn fix_takes_a_folder_and_leaves_what_is_rejected_on_purpose() {
    let folder = Folder::with(NO_IMPORT);
    let on_purpose = "--! rejected syntax\n// no comment\n";
    folder.write("q.ale", on_purpose);
    let output = folder.run(&["check", ".", "--fix", "--deny-warnings"]);
    assert_eq!(output.status, 0, "{output:?}");
    assert!(folder.read("p.ale").starts_with("import"));
    assert_eq!(folder.read("q.ale"), on_purpose);
}
