//! The commands that work on the source.

use super::{Command, Scope, table};
use crate::program::Direction::{Backward, Forward};
use crate::tui::editor::Buffer;
use crate::tui::editor::motions::Motion::{End, Left, LineEnd, LineStart, Right, Rows, Start, WordLeft, WordRight};
use crate::tui::overlay::prompt::{Prompt, Purpose};

/// Finding one's way, whether or not the editor is open.
pub const SOURCE: &[Command] = table! {
    Scope::Source => {
        "find" ["ctrl-f", "/"] "Search; a text without capitals matches either case" |w, _| w.start_search();
        "find-next" ["ctrl-n", "f3"] "Go to the next match" |w, _| w.find(Forward);
        "find-previous" ["ctrl-e"] "Go to the previous match" |w, _| w.find(Backward);
        "replace" ["ctrl-r"] "Search and replace" |w, _| w.open(Prompt::new(Purpose::Replace, &w.search));
        "line NUMBER" ["ctrl-g"] "Go to a line" |w, number| w.go_to_line(number);
        "definition" ["ctrl-d", "f12"] "Go to the definition or import under the cursor" |w, _| w.go_to_definition();
        "jump-back" ["ctrl-t"] "Go back to before the last jump" |w, _| w.jump_back();
        "next-problem" ["f8"] "Go to the next error or warning" |w, _| w.next_problem();
        "files" ["ctrl-o"] "List the program's files" |w, _| w.list_files();
        "open FILE" [] "Show another file, keeping the program" |w, path| w.open_typed(path);
    }
};

/// Editing.
pub const EDITOR: &[Command] = table! {
    Scope::Editor => {
        "leave-editor" ["esc"] "Leave the editor" |w, _| w.stop_editing();
        "undo" ["ctrl-z", "ctrl-u"] "Undo" |w, _| w.change_history(Buffer::undo, "there is nothing to undo");
        "redo" ["ctrl-y"] "Redo" |w, _| w.change_history(Buffer::redo, "there is nothing to redo");
        "copy" [] "Copy the selection or line" |w, _| w.copy_text();
        "cut" ["ctrl-x"] "Cut the selection or line" |w, _| w.cut_text();
        "paste" ["ctrl-v"] "Paste what was last copied here" |w, _| w.paste_text();
        "select-all" ["ctrl-a"] "Select everything" |w, _| w.move_cursor(Start, false).and(w.move_cursor(End, true));
        "complete" ["tab"] "Complete an atom or a symbol such as \\alpha; or else indent" |w, _| w.complete();
        "outdent" ["backtab"] "Indent less" |w, _| w.edit(Buffer::outdent);
        "comment" ["ctrl-k", "ctrl-7", "ctrl-/"] "Comment lines out, or in again" |w, _| w.edit(Buffer::toggle_comment);
        "symbol" ["f2"] "Pick □, ℵ, a Greek letter or another symbol" |w, _| w.pick_symbol();
        "matching-bracket" ["f4"] "Go to the matching bracket" |w, _| w.go_to_bracket();
        "new-line" ["enter", "ctrl-j"] "Start a line, indented to suit" |w, _| w.edit(Buffer::new_line);
        "backspace" ["backspace", "ctrl-h"] "Delete backwards" |w, _| w.edit(Buffer::backspace);
        "delete" ["delete"] "Delete forwards" |w, _| w.edit(Buffer::delete);
        "delete-word" ["ctrl-w"] "Delete the word before the cursor" |w, _| w.edit(Buffer::delete_word);
        "left" ["left"] "Move left" |w, _| w.move_cursor(Left, false);
        "right" ["right"] "Move right" |w, _| w.move_cursor(Right, false);
        "up" ["up"] "Move up" |w, _| w.move_cursor(Rows(-1), false);
        "down" ["down"] "Move down" |w, _| w.move_cursor(Rows(1), false);
        "word-left" ["ctrl-left"] "Move a word left" |w, _| w.move_cursor(WordLeft, false);
        "word-right" ["ctrl-right"] "Move a word right" |w, _| w.move_cursor(WordRight, false);
        "line-start" ["home"] "Move to the start of the line" |w, _| w.move_cursor(LineStart, false);
        "line-end" ["end"] "Move to the end of the line" |w, _| w.move_cursor(LineEnd, false);
        "page-up" ["pageup"] "Move a page up" |w, _| w.move_cursor(Rows(-(w.page.get().1 as isize)), false);
        "page-down" ["pagedown"] "Move a page down" |w, _| w.move_cursor(Rows(w.page.get().1 as isize), false);
        "text-start" ["ctrl-home"] "Move to the start of the text" |w, _| w.move_cursor(Start, false);
        "text-end" ["ctrl-end"] "Move to the end of the text" |w, _| w.move_cursor(End, false);
        "select-left" ["shift-left"] "Select leftwards" |w, _| w.move_cursor(Left, true);
        "select-right" ["shift-right"] "Select rightwards" |w, _| w.move_cursor(Right, true);
        "select-up" ["shift-up"] "Select upwards" |w, _| w.move_cursor(Rows(-1), true);
        "select-down" ["shift-down"] "Select downwards" |w, _| w.move_cursor(Rows(1), true);
        "select-word-left" ["ctrl-shift-left"] "Select a word leftwards" |w, _| w.move_cursor(WordLeft, true);
        "select-word-right" ["ctrl-shift-right"] "Select a word rightwards" |w, _| w.move_cursor(WordRight, true);
        "select-line-start" ["shift-home"] "Select to the start of the line" |w, _| w.move_cursor(LineStart, true);
        "select-line-end" ["shift-end"] "Select to the end of the line" |w, _| w.move_cursor(LineEnd, true);
    }
};
