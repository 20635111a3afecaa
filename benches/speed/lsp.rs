//! The language server, from an editor's end of its pipes.

use serde_json::json;

use super::editor::Editor;
use super::{report, timed};

const SAMPLES: u32 = 41;

/// A sound program of 1,000 lines that imports the library.
fn thousand_lines() -> String {
    let relation = |n| format!("-- Counts down, and up again.\nZ `F{n}` Z;\n(S k) `F{n}` (S m):\n    k `F{n}` m.\n");
    format!("import \"std\";\n{}", (0..250).map(relation).collect::<String>())
}

fn median(mut sample: impl FnMut(u32) -> f64) -> f64 {
    let mut seconds: Vec<f64> = (0..SAMPLES).map(&mut sample).collect();
    seconds.sort_by(f64::total_cmp);
    seconds[seconds.len() / 2]
}

pub fn main() {
    let mut editor = Editor::new("utf-16");
    let text = thousand_lines();
    editor.open("p.ale", &text);
    assert!(editor.diagnostics("p.ale").is_empty());
    let edit = |count| {
        timed(|| {
            editor.change("p.ale", count + 2, &format!("{text}x `G{count}` x;\n"));
            editor.diagnostics_where("p.ale", |published| published["version"] == count + 2)
        })
    };
    report("an edit to its diagnostics, at 1,000 lines (median)", median(edit));

    let busy = format!("{text}x `Down` y: x `Down` y.\n{}", "--? > 1 `Down` y\n".repeat(200));
    for (text, state) in [(&text, "nothing running"), (&busy, "200 endless saved queries running")] {
        editor.change("p.ale", 100, text);
        editor.ask_until("textDocument/hover", editor.at("p.ale", text, "F100"), "::");
        let mut place = editor.at("p.ale", text, "F100");
        place["context"] = json!({"includeDeclaration": true});
        for method in ["hover", "references"] {
            let seconds = median(|_| timed(|| editor.ask(&format!("textDocument/{method}"), place.clone())));
            report(&format!("{method}, with {state} (median)"), seconds);
        }
    }
}
