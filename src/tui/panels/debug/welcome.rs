//! What stands in place of the term when no query is open.

use ratatui::layout::Rect;

use crate::base::{Code, Diagnostic};
use crate::debug::SharedProgram;
use crate::debug::language::QueryForm;
use crate::ide::templates;
use crate::tui::context::Context;
use crate::tui::editor::Editor;
use crate::tui::widgets::{Canvas, Styled, row};

pub(super) fn draw(context: &Context, canvas: &mut Canvas, area: Rect) {
    let Some(program) = context.workspace.latest() else {
        canvas.pane(area, "Checking…");
        return;
    };
    match program.diagnostics().first().filter(|_| !program.can_run()) {
        Some(error) => draw_error(context, program, error, canvas, area),
        None => draw_invitation(context, program, canvas, area),
    }
}

fn draw_error(context: &Context, program: &SharedProgram, error: &Diagnostic, canvas: &mut Canvas, area: Rect) {
    let theme = canvas.theme;
    let inner = canvas.pane(area, "Nothing can run yet");
    let place = Styled::new(program.place(error.span), theme.title);
    let mut lines = vec![place, Styled::new(&error.message, theme.error)];
    lines.extend(error.hints.iter().flat_map(|hint| [Styled::default(), Styled::plain(hint)]));
    if !error.fixes.is_empty() {
        lines.push(Styled::default());
        lines.extend(context.editor.fix_lines(error, theme));
    }
    let advice = match error.code {
        Code::Ambiguous => "{ambiguity} draws it, {problems} lists every problem, and {edit} edits.",
        Code::NoRoute => "{route} draws it, {problems} lists every problem, and {edit} edits.",
        _ => "{problems} lists every problem, and {edit} edits.",
    };
    lines.extend([Styled::default(), Styled::new(context.shell.with_keys(advice), theme.faint)]);
    canvas.paragraphs(inner, &lines);
    canvas.on_click(area, |editor: &mut Editor, workspace| editor.show_problem(workspace, 0));
}

fn draw_invitation(context: &Context, program: &SharedProgram, canvas: &mut Canvas, area: Rect) {
    let theme = canvas.theme;
    let inner = canvas.pane(area, "No query");
    let say = |text: &str| Styled::plain(context.shell.with_keys(text));
    let form = |&QueryForm { form, meaning }: &QueryForm| {
        Styled::new(format!("  {form:<12}"), theme.title).and(meaning, theme.faint)
    };
    let templates = templates(program);
    let next = if !context.workspace.has_files() {
        "`:examples` lists the examples, and `:load FILE` opens a program."
    } else if templates.is_empty() {
        "{edit} edits the program."
    } else {
        "Or press {choose}, and put values in a template:"
    };
    let [first, second, third] = program.language().dialect().query_forms.each_ref().map(form);
    let lines = [
        say("Press {prompt} and type a query:"),
        first,
        second,
        third,
        Styled::default(),
        say(&format!("A comment  {} QUERY  saves one in the file.", program.language().saved_query_sign())),
        Styled::default(),
        say(next),
    ];
    let rest = canvas.paragraphs(inner, &lines);
    for (index, template) in templates.into_iter().take(rest.height.into()).enumerate() {
        canvas.line(row(rest, index), &Styled::new(format!("  {template}"), theme.accent));
        canvas.on_click(row(rest, index), move |context: &mut Context, _| context.shell.open_command_line(&template));
    }
}
