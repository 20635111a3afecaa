//! The cases in `tests/conformance`.

use std::path::Path;

use serde_json::Value;

use crate::support::{programs, project, run_in};

fn expected(program: &Path) -> Vec<Value> {
    serde_json::from_slice(&std::fs::read(program.with_extension("json")).unwrap()).unwrap()
}

#[test]
fn every_query_gives_its_recorded_result_and_steps_back_to_its_start() {
    for program in programs("tests/conformance") {
        let output =
            run_in(&project("tests/conformance"), &["run", program.to_str().unwrap(), "--json", "--round-trip"], "");
        let rows = output.json();
        let expected = expected(&program);
        assert!(expected.iter().all(|row| row["status"].is_string()) && !expected.is_empty(), "{program:?}");
        assert_eq!(rows.as_array().map(Vec::len), Some(expected.len()), "{program:?}: {output:?}");
        for (row, expected) in rows.as_array().unwrap().iter().zip(&expected) {
            for (field, value) in expected.as_object().unwrap() {
                assert_eq!(&row[field], value, "{program:?}: {row}");
            }
            assert_eq!(row["round_trip"], true, "{program:?}: {row}");
        }
        assert_eq!(output.status, i32::from(expected.iter().any(|row| row["status"] != "halted")));
    }
}

#[test]
fn every_faulty_program_is_rejected_with_its_code() {
    for program in programs("tests/conformance/rejected") {
        for subcommand in ["check", "run", "routes", "test"] {
            let output = run_in(&project("."), &[subcommand, program.to_str().unwrap(), "--json"], "");
            let codes = output.codes();
            assert!(
                !codes.is_empty() && codes.iter().all(|code| expected(&program)[0]["error"] == **code),
                "{output:?}"
            );
            assert_eq!(output.status, 1);
        }
    }
}
