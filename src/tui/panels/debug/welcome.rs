//! What stands in place of the term when no query is open.

use ratatui::layout::Rect;

use crate::check::Checked;
use crate::ide::templates;
use crate::syntax::Diagnostic;
use crate::tui::context::Context;
use crate::tui::editor::Editor;
use crate::tui::widgets::{Canvas, Styled, row};

pub(super) fn draw(context: &Context, canvas: &mut Canvas, area: Rect) {
    let Some(checked) = context.workspace.checked() else {
        canvas.pane(area, "Checking…");
        return;
    };
    match checked.diagnostics.first().filter(|_| checked.code.is_none()) {
        Some(error) => draw_error(context, checked, error, canvas, area),
        None => draw_invitation(context, checked, canvas, area),
    }
}

fn draw_error(context: &Context, checked: &Checked, error: &Diagnostic, canvas: &mut Canvas, area: Rect) {
    let theme = canvas.theme;
    let inner = canvas.pane(area, "Nothing can run yet");
    let place = Styled::new(checked.program.place(error.span), theme.title);
    let mut lines = vec![place, Styled::new(&error.message, theme.error)];
    lines.extend(error.hints.iter().flat_map(|hint| [Styled::default(), Styled::plain(hint)]));
    if !error.fixes.is_empty() {
        lines.push(Styled::default());
        lines.extend(context.editor.fix_lines(error, theme));
    }
    let advice = match error.code {
        "ambiguous" => "{ambiguity} draws it, {problems} lists every problem, and {edit} edits.",
        "no-route" => "{route} draws it, {problems} lists every problem, and {edit} edits.",
        _ => "{problems} lists every problem, and {edit} edits.",
    };
    lines.extend([Styled::default(), Styled::new(context.shell.with_keys(advice), theme.faint)]);
    canvas.paragraphs(inner, &lines);
    canvas.on_click(area, |editor: &mut Editor, workspace| editor.show_problem(workspace, 0));
}

fn draw_invitation(context: &Context, checked: &Checked, canvas: &mut Canvas, area: Rect) {
    let theme = canvas.theme;
    let inner = canvas.pane(area, "No query");
    let say = |text: &str| Styled::plain(context.shell.with_keys(text));
    let form = |form: &str, meaning: &str| Styled::new(format!("  {form:<12}"), theme.title).and(meaning, theme.faint);
    let templates = templates(&checked.program);
    let next = if !context.workspace.has_files() {
        "`:examples` lists the examples, and `:load FILE` opens a program."
    } else if templates.is_empty() {
        "{edit} edits the program."
    } else {
        "Or press {choose}, and put values in a template:"
    };
    let lines = [
        say("Press {prompt} and type a query:"),
        form("> relation", "left to right"),
        form("< relation", "right to left"),
        form("| term", "from a term"),
        Styled::default(),
        say("A comment  --? QUERY  saves one in the file."),
        Styled::default(),
        say(next),
    ];
    let rest = canvas.paragraphs(inner, &lines);
    for (index, template) in templates.into_iter().take(rest.height.into()).enumerate() {
        canvas.line(row(rest, index), &Styled::new(format!("  {template}"), theme.accent));
        canvas.on_click(row(rest, index), move |context: &mut Context, _| context.shell.open_command_line(&template));
    }
}
