//! The commands that work on the source.

use super::Editor;
use crate::base::Direction::{Backward, Forward};
use crate::tui::shell::command::{Command, Hint, Scope, hint, table};
use crate::tui::text::Motion::{End, Left, LineEnd, LineStart, Right, Rows, Start, WordLeft, WordRight};
use crate::tui::text::{Buffer, Selecting};

/// The footer's hints while keys go to the text.
pub const HINTS: &[Hint] = &[
    hint("leave-editor", "leave"),
    hint("save", "save"),
    hint("undo", "undo"),
    hint("find", "find"),
    hint("complete", "complete"),
    hint("definition", "definition"),
    hint("doc", "doc"),
    hint("comment", "comment"),
    hint("replace", "replace"),
    hint("symbol", "symbols"),
    hint("files", "files"),
];

/// Finding one's way in the source, and editing it.
pub fn commands() -> Vec<Command> {
    table! {
        |editor: Editor, workspace, argument|
        "Source", Scope::Source => {
            "find" ["ctrl-f", "/"] "Search; a text without capitals matches either case"
                => editor.start_search(workspace);
            "find-next" ["ctrl-n", "f3"] "Go to the next match" => editor.find(workspace, Forward);
            "find-previous" ["ctrl-e"] "Go to the previous match" => editor.find(workspace, Backward);
            "replace" ["ctrl-r"] "Search and replace" => editor.start_replacing();
            "line NUMBER" ["ctrl-g"] "Go to a line" => editor.go_to_line(workspace, argument);
            "definition" ["ctrl-d", "f12"] "Go to the definition or import under the cursor"
                => editor.go_to_definition(workspace);
            "doc [NAME]" ["f5", "D"] "Describe the name under the cursor; or a typed one, or search for it"
                => editor.look_up(workspace, argument);
            "references" ["shift-f12", "U"] "List every place where the name under the cursor means the same"
                => editor.list_references(workspace);
            "rename [NAME]" ["shift-f2", "C"] "Rename it in all of them" => editor.rename(workspace, argument);
            "jump-back" ["ctrl-t"] "Go back to before the last jump" => editor.jump_back(workspace);
            "next-problem" ["f8"] "Go to the next error or warning" => editor.next_problem(workspace);
            "fix" ["f9"] "Make the fix that the problem on this line offers, or else the first" => editor.fix(workspace);
            "fixes" ["shift-f9"] "List every fix, and choose one" => editor.list_fixes(workspace);
            "isotypes" ["shift-f7", "i"] "Hide the inferred isotypes beside the source, or show them" => editor.toggle_isotypes();
            "declare" ["f7", "I"] "Write in the inferred isotype of the relation at the cursor"
                => editor.declare_isotype(workspace);
            "files" ["ctrl-o"] "List the program's files" => editor.list_files(workspace);
            "open FILE" [] "Show another file, keeping the program" => editor.open_file(workspace, argument);
        }
        "Editor", Scope::Editor => {
            "leave-editor" ["esc"] "Leave the editor" => editor.leave(workspace);
            "undo" ["ctrl-z", "ctrl-u"] "Undo" => editor.undo(workspace);
            "redo" ["ctrl-y"] "Redo" => editor.redo(workspace);
            "copy" [] "Copy the selection or line" => editor.copy_text(workspace);
            "cut" ["ctrl-x"] "Cut the selection or line" => editor.cut_text(workspace);
            "paste" ["ctrl-v"] "Paste what was last copied here" => editor.paste_text(workspace);
            "select-all" ["ctrl-a"] "Select everything" => editor.select_all(workspace);
            "complete" ["tab"] "Complete an atom or a symbol such as \\alpha; or else indent"
                => editor.complete(workspace);
            "outdent" ["backtab"] "Indent less" => editor.edit(workspace, Buffer::outdent);
            "comment" ["ctrl-k", "ctrl-7", "ctrl-/"] "Comment lines out, or in again"
                => editor.toggle_comment(workspace);
            "symbol" ["f2"] "Pick □, ℵ, a Greek letter or another symbol" => editor.pick_symbol();
            "matching-bracket" ["f4"] "Go to the matching bracket" => editor.go_to_bracket(workspace);
            "new-line" ["enter", "ctrl-j"] "Start a line, indented to suit" => editor.new_line(workspace);
            "backspace" ["backspace", "ctrl-h"] "Delete backwards" => editor.edit(workspace, Buffer::backspace);
            "delete" ["delete"] "Delete forwards" => editor.edit(workspace, Buffer::delete);
            "delete-word" ["ctrl-w"] "Delete the word before the cursor" => editor.edit(workspace, Buffer::delete_word);
            "left" ["left"] "Move left" => editor.go(workspace, Left, Selecting::No);
            "right" ["right"] "Move right" => editor.go(workspace, Right, Selecting::No);
            "up" ["up"] "Move up" => editor.go(workspace, Rows(-1), Selecting::No);
            "down" ["down"] "Move down" => editor.go(workspace, Rows(1), Selecting::No);
            "word-left" ["ctrl-left"] "Move a word left" => editor.go(workspace, WordLeft, Selecting::No);
            "word-right" ["ctrl-right"] "Move a word right" => editor.go(workspace, WordRight, Selecting::No);
            "line-start" ["home"] "Move to the start of the line" => editor.go(workspace, LineStart, Selecting::No);
            "line-end" ["end"] "Move to the end of the line" => editor.go(workspace, LineEnd, Selecting::No);
            "page-up" ["pageup"] "Move a page up" => editor.turn_page(workspace, Backward);
            "page-down" ["pagedown"] "Move a page down" => editor.turn_page(workspace, Forward);
            "text-start" ["ctrl-home"] "Move to the start of the text" => editor.go(workspace, Start, Selecting::No);
            "text-end" ["ctrl-end"] "Move to the end of the text" => editor.go(workspace, End, Selecting::No);
            "select-left" ["shift-left"] "Select leftwards" => editor.go(workspace, Left, Selecting::Yes);
            "select-right" ["shift-right"] "Select rightwards" => editor.go(workspace, Right, Selecting::Yes);
            "select-up" ["shift-up"] "Select upwards" => editor.go(workspace, Rows(-1), Selecting::Yes);
            "select-down" ["shift-down"] "Select downwards" => editor.go(workspace, Rows(1), Selecting::Yes);
            "select-word-left" ["ctrl-shift-left"] "Select a word leftwards"
                => editor.go(workspace, WordLeft, Selecting::Yes);
            "select-word-right" ["ctrl-shift-right"] "Select a word rightwards"
                => editor.go(workspace, WordRight, Selecting::Yes);
            "select-line-start" ["shift-home"] "Select to the start of the line"
                => editor.go(workspace, LineStart, Selecting::Yes);
            "select-line-end" ["shift-end"] "Select to the end of the line"
                => editor.go(workspace, LineEnd, Selecting::Yes);
        }
    }
}
