//! The language server, as an editor sees it.

use std::process::Command;

use serde_json::{Value, json};

use super::editor::Editor;
use super::support::{BINARY, Folder, project};

/// Stands before names, so that bytes, UTF-16 units, characters and cells all count differently.
const WIDE: &str = "{- 🧬e\u{301} -}";

/// Runs a test in both encodings, on a text with `@@` where something wide stands, and with both line endings.
fn in_every_form(text: &str, test: impl Fn(&mut Editor, &str)) {
    for (encoding, ending) in [("utf-16", "\n"), ("utf-16", "\r\n"), ("utf-8", "\n"), ("utf-8", "\r\n")] {
        let mut editor = Editor::new(encoding);
        assert_eq!(editor.greeting["capabilities"]["positionEncoding"], encoding);
        test(&mut editor, &text.replace("@@", WIDE).replace('\n', ending));
    }
}

fn with(mut parameters: Value, name: &str, value: Value) -> Value {
    parameters[name] = value;
    parameters
}

fn renamed(editor: &mut Editor, name: &str, text: &str, words: &str, new_name: &str) -> Result<String, String> {
    let reply = editor.reply_to("textDocument/rename", with(editor.at(name, text, words), "newName", json!(new_name)));
    match reply["error"]["message"].as_str() {
        Some(reason) => Err(reason.into()),
        None => Ok(editor.edited(name, text, &reply["result"])),
    }
}

fn references(editor: &mut Editor, name: &str, text: &str, words: &str) -> Vec<Value> {
    let parameters = with(editor.at(name, text, words), "context", json!({"includeDeclaration": true}));
    editor.ask("textDocument/references", parameters).as_array().unwrap().clone()
}

fn is_clean(published: &Value) -> bool {
    published["diagnostics"] == json!([])
}

const DOUBLE: &str = "import \"std\";
--| Twice a number, as in `2 * n`.
Z `Double` Z;
(S n) @@ `Double` (S (S m)): n `Double` m.
xs @@ `Mirror` ys: xs @@ `Rev` ys.
--? > 4 @@ `Double` x
";

#[test]
fn diagnostics_follow_the_text_with_their_related_places() {
    in_every_form("(x @@ x) `F` y;\n", |editor, text| {
        editor.open("p.ale", text);
        let found = editor.diagnostics("p.ale").into_iter().find(|found| found["code"] == "repeated-variable").unwrap();
        assert_eq!(editor.bytes(text, &found["range"]).start, text.rfind('x').unwrap());
        assert_eq!(editor.bytes(text, &found["relatedInformation"][0]["location"]["range"]), 1..2);
        assert_eq!(found["severity"], 1);
        editor.change("p.ale", 2, "x `F` x;\n");
        assert!(editor.diagnostics_where("p.ale", |published| published["version"] == 2).is_empty());
    });
}

#[test]
fn a_change_to_a_range_is_placed_in_the_editors_columns() {
    in_every_form("\u{feff}x @@ `F` y;\n", |editor, text| {
        editor.open("p.ale", text);
        assert!(!editor.diagnostics("p.ale").is_empty());
        let at = text.find('y').unwrap();
        let range = json!({"start": editor.position(text, at), "end": editor.position(text, at + 1)});
        let document = json!({"uri": editor.uri("p.ale"), "version": 2});
        let changes = json!([{"range": range, "text": "x"}]);
        editor.notify("textDocument/didChange", json!({"textDocument": document, "contentChanges": changes}));
        assert!(editor.diagnostics_where("p.ale", |published| published["version"] == 2).is_empty());
    });
}

#[test]
fn an_import_is_checked_as_the_editor_has_it_and_else_as_the_disk_does() {
    let mut editor = Editor::new("utf-16");
    editor.write("lib.al", "x `F` (x;\n");
    editor.open("p.ale", "-- Uses F.\nimport \"lib.al\";\nx `G` y: x `F` y.\n");
    assert_eq!(editor.diagnostics("lib.al")[0]["code"], "syntax");
    let echo = &editor.diagnostics("p.ale")[0];
    assert_eq!(echo["range"]["start"]["line"], 1);
    assert_eq!(echo["relatedInformation"][0]["location"]["uri"], editor.uri("lib.al"));

    editor.open("lib.al", "x `F` x;\n");
    editor.diagnostics_where("p.ale", is_clean);
    editor.notify("textDocument/didClose", json!({"textDocument": {"uri": editor.uri("lib.al")}}));
    editor.diagnostics_where("p.ale", |published| !is_clean(published));
    editor.write("lib.al", "x `F` x;  -- mended elsewhere\n");
    editor.diagnostics_where("p.ale", is_clean);
}

#[test]
fn a_fix_is_a_code_action_that_cures_its_problem() {
    in_every_form("import \"std\";\nxs `Mirror` ys: xs @@ `Rve` ys.\n", |editor, text| {
        editor.open("p.ale", text);
        assert!(!editor.diagnostics("p.ale").is_empty());
        let actions = editor.ask("textDocument/codeAction", editor.over("p.ale", text));
        assert_eq!(editor.edited("p.ale", text, &actions[0]["edit"]), text.replace("Rve", "Rev"));
    });
    in_every_form("xs `Mirror` ys: xs `Rev` ys.\n", |editor, text| {
        editor.open("p.ale", text);
        let actions = editor.ask("textDocument/codeAction", editor.over("p.ale", text));
        let mended = editor.edited("p.ale", text, &actions[0]["edit"]);
        assert_eq!(mended.matches('\n').count(), mended.matches(&text[text.len() - 2..].replace('.', "")).count());
        editor.change("p.ale", 2, &mended);
        assert!(editor.diagnostics_where("p.ale", |published| published["version"] == 2).is_empty());
    });
}

#[test]
fn warnings_of_isotypes_come_after_the_check() {
    let mut editor = Editor::new("utf-16");
    editor.open("p.ale", ":: Nat `Wrap` Nat;\nn `Wrap` [n];\n");
    assert_eq!(editor.diagnostics_where("p.ale", |published| !is_clean(published))[0]["severity"], 2);
}

#[test]
fn hover_gives_the_shape_the_comment_and_the_isotype() {
    in_every_form(DOUBLE, |editor, text| {
        editor.open("p.ale", text);
        let hover =
            editor.ask_until("textDocument/hover", editor.at("p.ale", text, "Double` (S"), ":: Nat `Double` Nat");
        let markdown = hover["contents"]["value"].as_str().unwrap();
        assert!(markdown.contains("Z `Double` Z") && markdown.contains("Twice a number, as in `2 * n`."), "{markdown}");
        let hover = editor.ask("textDocument/hover", editor.at("p.ale", text, "Rev")).to_string();
        assert!(hover.contains("std/list") && hover.contains(":: ") || hover.contains("::<> "), "{hover}");
        assert_eq!(editor.ask("textDocument/hover", editor.at("p.ale", text, "Twice")), Value::Null);
    });
}

#[test]
fn definition_goes_to_the_first_rule_or_into_a_copy_of_the_library() {
    in_every_form(DOUBLE, |editor, text| {
        editor.open("p.ale", text);
        let own = editor.ask("textDocument/definition", editor.at("p.ale", text, "Double` x"));
        assert_eq!(own["uri"], editor.uri("p.ale"));
        assert_eq!(&text[editor.bytes(text, &own["range"])], "Z `Double` Z;");

        let found = editor.ask("textDocument/definition", editor.at("p.ale", text, "Rev"));
        let path = found["uri"].as_str().unwrap().strip_prefix("file://").unwrap();
        let library = std::fs::read_to_string(path).unwrap();
        let line = library.lines().nth(found["range"]["start"]["line"].as_u64().unwrap() as usize).unwrap();
        assert!(path.ends_with("std/list.ale") && line.contains("`Rev`"), "{path}: {line}");
        assert!(std::fs::metadata(path).unwrap().permissions().readonly());

        let document = json!({"uri": found["uri"], "languageId": "alethe", "version": 1, "text": library});
        editor.notify("textDocument/didOpen", json!({"textDocument": document}));
        assert!(is_clean(&editor.awaits(|message| message["params"]["uri"] == found["uri"])["params"]));
    });
}

#[test]
fn references_are_those_of_one_scope() {
    in_every_form(DOUBLE, |editor, text| {
        editor.open("p.ale", text);
        let found = references(editor, "p.ale", text, "Double` x");
        assert_eq!(
            found.iter().map(|place| &text[editor.bytes(text, &place["range"])]).collect::<Vec<_>>(),
            ["Double"; 4]
        );
        assert_eq!(references(editor, "p.ale", text, "ys.").len(), 2);
        assert_eq!(
            editor.ask("textDocument/documentHighlight", editor.at("p.ale", text, "m.")).as_array().unwrap().len(),
            2
        );
    });
}

const LOOPS: &str = "n `Up` m:
    ! ~Go n Z = ~Go Z m.
    ~Go (S k) sum = @@ ~Go k (S sum);
n `Down` m:
    ! ~Go Z n = ~Go m Z.
    ~Go k (S sum) = ~Go (S k) sum;
--? > 2 @@ `Up` m
";

#[test]
fn rename_respects_local_atoms_and_each_rules_variables() {
    in_every_form(LOOPS, |editor, text| {
        editor.open("p.ale", text);
        let prepared = editor.ask("textDocument/prepareRename", editor.at("p.ale", text, "Up` m"));
        assert_eq!(&text[editor.bytes(text, &prepared)], "Up");
        let mut rename = |words, new_name| renamed(editor, "p.ale", text, words, new_name).unwrap();
        assert_eq!(rename("Up", "Rise"), text.replace("Up", "Rise"));
        assert_eq!(rename("~Go k (S sum);", "Climb"), text.replacen("~Go", "~Climb", 4));
        assert_eq!(rename("sum);", "total"), text.replacen("sum", "total", 2));
        assert_eq!(rename("m:", "out"), text.replacen(" m", " out", 2));
    });
}

#[test]
fn rename_refuses_a_clash_and_the_librarys_names() {
    let mut editor = Editor::new("utf-16");
    editor.open("p.ale", DOUBLE.replace("@@", "").as_str());
    let text = &DOUBLE.replace("@@", "");
    let mut refusal = |words, new_name| renamed(&mut editor, "p.ale", text, words, new_name).unwrap_err();
    assert_eq!(refusal("Mirror", "Double"), "`Double` would clash with the one at line 3");
    assert_eq!(refusal("xs", "ys"), "`ys` would clash with the one at line 5");
    assert_eq!(refusal("Rev", "Turn"), "`Rev` is the library's, so it cannot be renamed");
    assert_eq!(refusal("Mirror", "Map"), "`Map` is a name of the library's");
    assert!(refusal("Mirror", "mirror").contains("no name for an atom"));
    assert!(refusal("xs", "a b").contains("no name for a variable"));
}

#[test]
fn rename_reaches_every_program_that_imports_the_file() {
    let mut editor = Editor::new("utf-16");
    let library = "x `F` x;\n";
    let user = "import \"lib.ale\";\nx `G` y: x `F` y.\n";
    editor.write("lib.ale", library);
    editor.write("closed.ale", user);
    editor.write("unrelated.ale", library);
    editor.open("open.ale", user);
    let parameters = with(editor.at("open.ale", user, "F"), "newName", json!("Same"));
    let edit = editor.ask("textDocument/rename", parameters.clone());
    for (name, text) in [("lib.ale", library), ("closed.ale", user), ("open.ale", user)] {
        assert_eq!(editor.edited(name, text, &edit), text.replace('F', "Same"));
    }
    assert_eq!(edit["changes"].as_object().unwrap().len(), 3);

    editor.write("closed.ale", "import \"lib.ale\";\nx `Same` [x];\n");
    let refusal = editor.reply_to("textDocument/rename", parameters)["error"]["message"].to_string();
    assert!(refusal.contains("closed.ale") && refusal.contains("clash"), "{refusal}");
}

#[test]
fn completion_finishes_names_and_symbols() {
    in_every_form("import \"std\";\nxs `F` ys: @@ xs `Re` \\alpha.\n", |editor, text| {
        editor.open("p.ale", text);
        let list = editor.ask("textDocument/completion", editor.at("p.ale", text, "` \\"));
        let item = list["items"].as_array().unwrap().iter().find(|item| item["label"] == "Rev").unwrap();
        assert_eq!(&text[editor.bytes(text, &item["textEdit"]["range"])], "Re");
        let list = editor.ask("textDocument/completion", editor.at("p.ale", text, "."));
        assert_eq!(list["items"][0]["textEdit"]["newText"], "α");
        assert_eq!(list["items"][0]["filterText"], "\\alpha");
    });
}

#[test]
fn document_symbols_are_the_definitions() {
    in_every_form(DOUBLE, |editor, text| {
        editor.open("p.ale", text);
        let symbols = editor.ask("textDocument/documentSymbol", editor.over("p.ale", text));
        assert_eq!(
            symbols.as_array().unwrap().iter().map(|symbol| &symbol["name"]).collect::<Vec<_>>(),
            ["Double", "Mirror"]
        );
        assert!(text[editor.bytes(text, &symbols[1]["range"])].ends_with("`Mirror` ys:"));
    });
}

/// Each semantic token, as its kind and its text.
fn colours(editor: &mut Editor, method: &str, name: &str, text: &str) -> Vec<String> {
    let data: Vec<usize> = serde_json::from_value(editor.ask(method, editor.over(name, text))["data"].clone()).unwrap();
    let kinds = &editor.greeting["capabilities"]["semanticTokensProvider"]["legend"]["tokenTypes"];
    let mut line = 0;
    let mut column = 0;
    let mut colours = Vec::new();
    for token in data.chunks(5) {
        line += token[0];
        column = token[1] + if token[0] == 0 { column } else { 0 };
        let at = |column| json!({"line": line, "character": column});
        let bytes = editor.bytes(text, &json!({"start": at(column), "end": at(column + token[2])}));
        colours.push(format!("{} {}", kinds[token[3]].as_str().unwrap(), &text[bytes]));
    }
    colours
}

#[test]
fn semantic_tokens_cover_each_word_and_never_cross_a_line() {
    in_every_form("{- a\nb -} data 文 x;\n! @@ \"🧬\" 12;\n", |editor, text| {
        editor.open("p.ale", text);
        let wide = format!("comment {WIDE}");
        let expected = [
            "comment {- a",
            "comment b -}",
            "keyword data",
            "function 文",
            "variable x",
            "keyword !",
            &wide,
            "string \"🧬\"",
            "number 12",
        ];
        assert_eq!(colours(editor, "textDocument/semanticTokens/full", "p.ale", text), expected);
        assert_eq!(colours(editor, "textDocument/semanticTokens/range", "p.ale", text), expected);
    });
}

#[test]
fn isotypes_and_results_stand_at_the_ends_of_their_lines() {
    in_every_form(DOUBLE, |editor, text| {
        editor.open("p.ale", text);
        let hints = editor.ask_until("textDocument/inlayHint", editor.over("p.ale", text), "x = 8");
        let hints = hints.as_array().unwrap();
        assert!(hints[0]["label"].as_str().unwrap().contains("Nat `Double` Nat"), "{hints:?}");
        assert_eq!(hints[0]["position"], json!({"line": 2, "character": 13}));
        assert_eq!(hints[hints.len() - 1]["label"], "⇒ x = 8");
        assert_eq!(hints[hints.len() - 1]["position"], editor.position(text, text.trim_end().len()));
    });
}

#[test]
fn a_query_that_never_ends_holds_up_no_other_result_nor_the_end() {
    let mut editor = Editor::new("utf-16");
    let text = format!("x `Down` y: x `Down` y.\nx `F` x;\n{}--? > 1 `F` y\n", "--? > 1 `Down` y\n".repeat(20));
    editor.open("p.ale", &text);
    editor.ask_until("textDocument/inlayHint", editor.over("p.ale", &text), "y = 1");
    assert_eq!(editor.hang_up(), 0);
}

const SWAP: &str = "; Exchanges two things.
(perm (swap a b #) (# b a swap))
(def 🧬e\u{301} {1 2}) (def pairs {1 `swap})
;? | (swap 1 2 #)
";

#[test]
fn sigma_has_the_same_services() {
    in_every_form(SWAP, |editor, text| {
        editor.open("p.sig", text);
        assert!(editor.diagnostics("p.sig").is_empty());
        let found = editor.ask("textDocument/definition", editor.at("p.sig", text, "swap})"));
        assert_eq!(editor.bytes(text, &found["range"]).start, text.find("swap").unwrap());
        let hover = editor.ask("textDocument/hover", editor.at("p.sig", text, "swap})"));
        assert!(hover.to_string().contains("Exchanges two things"), "{hover}");
        assert_eq!(references(editor, "p.sig", text, "swap})").len(), 4);
        assert_eq!(editor.ask("textDocument/documentSymbol", editor.over("p.sig", text))[2]["name"], "pairs");
        assert!(colours(editor, "textDocument/semanticTokens/full", "p.sig", text).contains(&"variable a".into()));
        editor.ask_until("textDocument/inlayHint", editor.over("p.sig", text), "2 1");

        let mut rename = |words, new_name| renamed(editor, "p.sig", text, words, new_name);
        assert_eq!(rename("swap})", "flip").unwrap(), text.replace("swap", "flip"));
        assert_eq!(rename("a b #", "first").unwrap(), text.replace(" a ", " first "));
        assert!(rename("a b #", "b").unwrap_err().contains("clash"));
        assert!(rename("pairs", "swap").unwrap_err().contains("clash"));

        editor.change("p.sig", 2, &text.replace("`swap}", "`swop}"));
        assert_eq!(editor.diagnostics_where("p.sig", |published| published["version"] == 2).len(), 1);
    });
}

#[test]
fn whatever_is_malformed_gets_an_error_and_the_server_goes_on() {
    let mut editor = Editor::new("utf-16");
    let awaits_error =
        |editor: &mut Editor| editor.awaits(|message| message.get("error").is_some())["error"]["code"].clone();
    let bodies: [(&[u8], i32); 5] = [
        (b"{\"id\": ", -32700),
        (b"\xff\xfe", -32700),
        (b"[1]", -32600),
        (b"{\"id\": 900}", -32600),
        (b"{\"id\": {}, \"method\": \"shutdown\"}", -32600),
    ];
    for (body, code) in bodies {
        editor.send_body(body);
        assert_eq!(awaits_error(&mut editor), code);
    }
    for header in ["Content-Length: many\r\n\r\n{}", "nonsense\r\n\r\n", "Content-Length: 99999999999999\r\n\r\n"] {
        editor.send_bytes(header.as_bytes());
        assert_eq!(awaits_error(&mut editor), -32700);
        assert_eq!(editor.reply_to("no/such", json!({}))["error"]["code"], -32601);
    }
    editor.notify("textDocument/didChange", json!({"textDocument": 1}));
    editor.awaits(|message| message["method"] == "window/logMessage");

    let text = "x `F` x;\n";
    editor.write("p.ale", text);
    assert_eq!(editor.reply_to("textDocument/hover", editor.over("p.ale", text))["error"]["code"], -32602);
    let far_off = with(editor.at("p.ale", text, "F"), "position", json!({"line": u32::MAX, "character": u32::MAX}));
    assert_eq!(editor.ask("textDocument/hover", far_off), Value::Null);
    assert_eq!(references(&mut editor, "p.ale", text, "x").len(), 2);
    editor.remove("p.ale");
    let reply = editor.reply_to("textDocument/hover", editor.at("p.ale", text, "F"));
    assert!(reply["error"]["message"].as_str().unwrap().contains("there is no such file"), "{reply}");
    assert_eq!(editor.hang_up(), 0);
}

#[test]
fn it_starts_and_ends_as_the_protocol_says() {
    let mut editor = Editor::unintroduced("utf-16");
    assert_eq!(editor.reply_to("shutdown", Value::Null)["error"]["code"], -32002);
    assert_eq!(editor.ask("initialize", json!({"capabilities": {}}))["capabilities"]["positionEncoding"], "utf-16");
    assert_eq!(editor.ask("shutdown", Value::Null), Value::Null);
    assert_eq!(editor.reply_to("textDocument/hover", json!({}))["error"]["code"], -32600);
    editor.notify("exit", Value::Null);
    assert_eq!(editor.hang_up(), 0);

    let mut editor = Editor::new("utf-16");
    editor.notify("exit", Value::Null);
    assert_eq!(editor.hang_up(), 1);
    let mut editor = Editor::new("utf-16");
    editor.send_bytes(b"Content-Length: 100\r\n\r\n{");
    assert_eq!(editor.hang_up(), 0);
}

/// Waits for a diagnostic, asks for the definition of `F` on line 3, and prints both.
const NEOVIM_SESSION: &str = r#"
vim.wait(100000, function() return #vim.diagnostic.get(0) > 0 end)
local place = { textDocument = { uri = vim.uri_from_bufnr(0) }, position = { line = 2, character = 12 } }
local _, reply = next(vim.lsp.buf_request_sync(0, "textDocument/definition", place, 100000))
io.stdout:write("diagnostic on ", vim.diagnostic.get(0)[1].lnum + 1, ", definition on ", reply.result.range.start.line + 1)
"#;

#[test]
fn neovim_with_the_manuals_settings_sees_a_diagnostic_and_a_definition() {
    if Command::new("nvim").arg("--version").output().is_err() {
        use std::io::Write;
        // The test runner would hide what `eprintln!` writes.
        return writeln!(std::io::stderr(), "skipped: Neovim is not installed").unwrap();
    }
    let page = std::fs::read_to_string(project("docs/editors.md")).unwrap();
    let folder = Folder::with("");
    folder.write("init.lua", page.split("```lua\n").nth(1).unwrap().split("```").next().unwrap());
    folder.write("session.lua", NEOVIM_SESSION);
    folder.write("my file.ale", "-- Two rules and a slip.\nx `F` x;\nx `G` y: x `F` y.\n(x x) `H` x;\n");
    let binaries = std::path::Path::new(BINARY).parent().unwrap();
    let mut neovim = Command::new("nvim");
    neovim.args(["--headless", "-n", "-i", "NONE", "-u", "init.lua", "my file.ale", "+luafile session.lua", "+qa!"]);
    neovim.env("PATH", format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap()));
    for variable in ["HOME", "XDG_CACHE_HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME"] {
        neovim.env(variable, folder.path("home"));
    }
    let output = neovim.current_dir(folder.path("")).output().unwrap();
    let complaints = String::from_utf8_lossy(&output.stderr);
    assert_eq!(String::from_utf8_lossy(&output.stdout), "diagnostic on 4, definition on 2", "{complaints}");
}
