//! The Soup panel: species, counts against time, enabled reactions, and one term as a molecule.

use ratatui::layout::Rect;

use super::plot;
use crate::figures::chance;
use crate::physics::quantity::{figures, number};
use crate::plot::COLOURS;
use crate::soup::{Enabled, Halt, Parties, Products, Reactions, Soup, molecule};
use crate::tui::actions::stirring::SPEEDS;
use crate::tui::canvas::{Canvas, Styled, indented, row, split_bottom, split_left, split_top, window};
use crate::tui::workbench::Workbench;

/// About the cells that a species takes in the legend.
const LEGEND_ENTRY: usize = 24;

/// The footer's hints.
pub const HINTS: &[(&str, &str)] = &[
    ("soup-forward", "run/pause"),
    ("event-backward event-forward", "event"),
    ("soup-slower soup-faster", "speed"),
    ("fire", "fire"),
    ("next-soup", "next soup"),
    ("other-list", "list"),
    ("hold", "hold"),
    ("soup-backward", "run back"),
    ("reset-soup reseed-soup", "reset/reseed"),
    ("with", "type a soup"),
    ("export", "export"),
    ("edit", "edit"),
];

/// Draws the panel.
pub fn draw(workbench: &Workbench, canvas: &mut Canvas, area: Rect) {
    let soup = match &workbench.panels.stirring.soup {
        Ok(soup) => soup,
        Err(advice) => {
            let inner = canvas.pane(area, "Soup", false);
            canvas.paragraphs(inner, &advice.lines().map(Styled::plain).collect::<Vec<_>>());
            return;
        }
    };
    let (area, status) = split_bottom(area, 1);
    draw_status(workbench, soup, canvas, status);
    let (upper, lower) = split_top(area, usize::from(area.height) * 3 / 5);
    let width = usize::from(area.width);
    let (species, counts) = split_left(upper, if width < 60 { width } else { (width * 2 / 5).min(60) });
    let (reactions, drawing) = split_left(lower, if width < 60 { width } else { width * 2 / 3 });
    draw_species(workbench, soup, canvas, species);
    draw_counts(soup, workbench.panels.stirring.seed, canvas, counts);
    draw_reactions(workbench, soup, canvas, reactions);

    let (panel, inner) = (&workbench.panels.stirring, canvas.pane(drawing, "Molecule", false));
    if let Some(&id) = panel.species.get(panel.selected[0]) {
        let bonds = |text: String| {
            text.match_indices(['─', '║']).fold(Styled::plain(&text), |styled, (at, bond)| {
                styled.marked(at..at + bond.len(), workbench.theme.faint)
            })
        };
        canvas.lines(
            inner,
            &molecule::rows(soup.census[id].term(), usize::from(inner.height).min(15))
                .into_iter()
                .map(bonds)
                .collect::<Vec<_>>(),
        );
    }
}

/// Plots as many species as the legend has room to name.
fn draw_counts(soup: &Soup, seed: u64, canvas: &mut Canvas, area: Rect) {
    let inner = canvas.pane(area, "Counts against time", false);
    let room = plot::legend_rows(inner) * (usize::from(inner.width) / LEGEND_ENTRY).max(2);
    let Some(counts) = soup.most_varied_counts(room.clamp(2, COLOURS)) else { return };
    let shown = counts.curves.len();
    // The pane's edge says what is left out, since a row of the plot is dear.
    plot::draw(canvas, inner, &chance::counts(counts.curves, 0), None);
    let footnote = match counts.left_out {
        0 => format!("seed {seed}"),
        left_out => format!("the {shown} most varied of {} · seed {seed}", shown + left_out),
    };
    canvas.footnote(area, &footnote);
}

fn draw_status(workbench: &Workbench, soup: &Soup, canvas: &mut Canvas, area: Rect) {
    let (theme, panel) = (canvas.theme, &workbench.panels.stirring);
    let speed = Some(SPEEDS[panel.speed])
        .filter(|&speed| speed < u64::MAX)
        .map_or("flat out".into(), |speed| format!("{speed}/s"));
    let motion = panel.running.map_or("paused", |direction| direction.pick("▶", "◀"));
    let stale = workbench.checked.as_ref().is_some_and(|checked| checked.code.is_none());
    let position = Styled::new(if stale { "stale  " } else { "" }, theme.warning)
        .and(format!("{motion} {speed}  "), if panel.running.is_some() { theme.accent } else { theme.faint });
    let position = position
        .and(format!("event {}", soup.events), theme.title)
        .and(format!("  time {} ", figures(soup.time, 3)), theme.faint);
    let taken = canvas.line_right(area, &position);
    canvas.on_click(taken, |workbench| workbench.run_named("soup-forward"));
    canvas.line(
        indented(split_left(area, usize::from(area.width - taken.width).saturating_sub(2)).0, 1),
        &Styled::new(panel.text(), theme.title),
    );
}

/// Draws one of the two lists, which the mouse can select in.
fn draw_list(workbench: &Workbench, canvas: &mut Canvas, area: Rect, reactions: bool, lines: &[Styled]) {
    let panel = &workbench.panels.stirring;
    let selected = panel.selected[usize::from(reactions)];
    for (line, index) in window(selected, lines.len(), area.height.into()).enumerate() {
        let pointer = Styled::new(
            if index == selected { "▶" } else { " " },
            if panel.on_reactions == reactions { canvas.theme.accent } else { canvas.theme.faint },
        );
        let wider = Rect { x: area.x.saturating_sub(1), width: area.width + 1, ..row(area, line) };
        canvas.line(wider, &pointer.then(lines[index].clone()));
        canvas.on_click(wider, move |workbench| {
            let again = reactions && workbench.panels.stirring.on_reactions && index == selected;
            if again { workbench.fire() } else { workbench.select_in_soup(reactions, |_| index) }
        });
    }
    canvas.on_wheel(area, move |workbench, rows| {
        workbench.select_in_soup(reactions, |selected| selected.saturating_add_signed(rows))
    });
}

fn draw_species(workbench: &Workbench, soup: &Soup, canvas: &mut Canvas, area: Rect) {
    let (theme, panel) = (canvas.theme, &workbench.panels.stirring);
    let inner = canvas.pane(area, "Species", !panel.on_reactions && !workbench.editing);
    let digits = panel.species.iter().map(|&id| soup.census[id].count.to_string().len()).max().unwrap_or(1);
    let line = |&id: &u32| {
        let species = &soup.census[id];
        let note = if species.held {
            " held".into()
        } else if inner.width > 40 {
            format!(" mean {}", figures(species.mean(soup.time), 3))
        } else {
            String::new()
        };
        let room = usize::from(inner.width).saturating_sub(note.len());
        let text =
            Styled::new(format!("{:>digits$} ", species.count), theme.title).then(Styled::plain(species.brief()));
        text.clipped(room).padded(room).and(note, if species.held { theme.warning } else { theme.faint })
    };
    draw_list(workbench, canvas, inner, false, &panel.species.iter().map(line).collect::<Vec<_>>());
    let unlisted = if panel.unlisted > 0 { format!("+{} species, ", panel.unlisted) } else { String::new() };
    canvas.footnote(area, &format!("{unlisted}{} in all", soup.census.total));
}

fn draw_reactions(workbench: &Workbench, soup: &Soup, canvas: &mut Canvas, area: Rect) {
    let (theme, panel) = (canvas.theme, &workbench.panels.stirring);
    let Reactions { listed: enabled, are_all } = &panel.enabled;
    let inner = canvas.pane(
        area,
        if *are_all { "Reactions, with their rates" } else { "Some reactions, with their rates" },
        panel.on_reactions && !workbench.editing,
    );
    let mut notes: Vec<Styled> = match &panel.halt {
        Some(Halt::Limit(reason)) => vec![Styled::new(format!("Stopped: {reason}."), theme.error)],
        Some(_) => vec![Styled::new("No reaction is possible.", theme.warning)],
        None => Vec::new(),
    };
    let program = workbench.checked.as_ref().filter(|checked| checked.code.is_some()).map(|checked| &checked.program);
    let place = |side: crate::program::SideId| {
        program
            .and_then(|program| Some(program.place(program.rules.get(side.rule().0 as usize)?.span)))
            .unwrap_or_default()
    };
    notes.extend(soup.unusable().first().map(|&side| {
        Styled::new(
            format!("The rule at {} never reacts: its route would have to make up a context.", place(side)),
            theme.warning,
        )
    }));
    let inner = canvas.paragraphs(inner, &notes);

    let sum = |parties: &Parties| {
        parties
            .iter()
            .map(|&id| soup.census[id].brief())
            .reduce(|all, next| format!("{all} + {next}"))
            .unwrap_or("nothing".into())
    };
    let digits = enabled.iter().map(|reaction| number(reaction.rate).len()).max().unwrap_or(1);
    let line = |reaction: &Enabled| {
        Styled::new(format!("{:>digits$}× ", number(reaction.rate)), theme.title)
            .then(Styled::plain(sum(&reaction.choice.parties)))
            .and(" → ", theme.accent)
            .then(match &reaction.products {
                Products::Certain(products) => Styled::plain(sum(products)),
                Products::ByChance => Styled::new("whatever chance gives", theme.faint),
            })
    };
    let rule = |reaction: &Enabled| {
        Styled::new(format!("  {} {}", place(reaction.side), reaction.side.direction().pick('→', '←')), theme.faint)
    };
    let width = usize::from(inner.width);
    let lines = enabled.iter().map(|reaction| {
        Some(line(reaction).then(rule(reaction))).filter(|both| both.width() <= width).unwrap_or(line(reaction))
    });
    // The selected reaction is spelt out under the list if its row cannot hold it.
    let whole = enabled.get(panel.selected[1]).map(line).filter(|line| line.width() > width);
    let divider = Styled::new("╌".repeat(width), theme.border);
    let whole = whole.map(|line| [vec![divider], line.wrapped(width)].concat()).unwrap_or_default();
    let (list, below) = split_bottom(inner, whole.len().min(usize::from(inner.height) * 3 / 5));
    draw_list(workbench, canvas, list, true, &lines.collect::<Vec<_>>());
    canvas.lines(below, &whole);
}
