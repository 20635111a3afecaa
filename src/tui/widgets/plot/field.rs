//! The cells between a plot's axes. Things are laid on them from the ground up, and a curve lies over all else.

use ratatui::layout::Rect;
use ratatui::style::{Modifier, Style};

use crate::plot::{Figure, Heat, Point, Region, Scale, Scales, Span};
use crate::tui::storage::theme::Theme;
use crate::tui::widgets::{Canvas, Styled, indented, row};

/// A map's shades, from the faintest.
pub(super) const SHADES: [char; 4] = ['░', '▒', '▓', '█'];

/// What a band or a filled shape is shaded with.
pub(super) const SHADING: char = '░';

/// The bit of a braille character for each of its dots, by row and column.
const DOT_BITS: [[u8; 2]; 4] = [[1, 8], [2, 16], [4, 32], [64, 128]];

/// The cells, and the scales that place things on them.
pub(super) struct Field {
    area: Rect,
    pub scales: Scales,
    /// By row from the top.
    cells: Vec<Cell>,
}

#[derive(Clone, Default)]
enum Cell {
    #[default]
    Blank,
    /// Part of what lies under the curves.
    Ground(char, Style),
    /// Some dots, in the style of the first curve that reached them.
    Dots(u8, Style),
    /// A point of data, or a curve's letter.
    Sign(char, Style),
}

impl Field {
    pub fn new(area: Rect, scales: Scales) -> Field {
        Field { area, scales, cells: vec![Cell::Blank; area.area() as usize] }
    }

    pub fn width(&self) -> usize {
        self.area.width.into()
    }

    pub fn height(&self) -> usize {
        self.area.height.into()
    }

    /// The place of some shares of the axes, in dots from the top left. A cell has two by four.
    fn in_dots(&self, (x, y): Point) -> Point {
        (x.clamp(0.0, 1.0) * (2 * self.width() - 1) as f64, (1.0 - y.clamp(0.0, 1.0)) * (4 * self.height() - 1) as f64)
    }

    /// The column that a share of the horizontal axis lies in.
    pub fn column(&self, share: f64) -> usize {
        let (across, _) = self.in_dots((share, 0.0));
        across.round() as usize / 2
    }

    /// The row that a share of the vertical axis lies in.
    pub fn line(&self, share: f64) -> usize {
        let (_, down) = self.in_dots((0.0, share));
        down.round() as usize / 4
    }

    fn cell(&mut self, column: usize, line: usize) -> &mut Cell {
        let width = self.width();
        &mut self.cells[line * width + column]
    }

    /// Lays the map, and the lines that part the regions.
    pub fn lay_ground(&mut self, theme: &Theme, figure: &Figure) {
        if let Some(heat) = &figure.heat {
            self.lay_map(heat, theme.series(0));
        }
        for region in figure.regions.iter().skip(1) {
            if self.scales.x.holds(region.span.least) {
                self.lay_column(self.scales.x.share(region.span.least), '╎', theme.border);
            }
        }
    }

    fn lay_map(&mut self, heat: &Heat, style: Style) {
        let shades = heat.shades(SHADES.len());
        let covered = |scale: Scale, cell: usize, cells: usize| Span {
            least: scale.value(cell as f64 / cells as f64),
            most: scale.value((cell + 1) as f64 / cells as f64),
        };
        for line in 0..self.height() {
            let y = covered(self.scales.y, self.height() - 1 - line, self.height());
            for column in 0..self.width() {
                let x = covered(self.scales.x, column, self.width());
                if let Some(lighter) = shades.of(heat.mean_over(x, y)).checked_sub(1) {
                    *self.cell(column, line) = Cell::Ground(SHADES[lighter], style);
                }
            }
        }
    }

    /// Lays an upright line on the ground.
    pub fn lay_column(&mut self, share: f64, symbol: char, style: Style) {
        let column = self.column(share);
        for line in 0..self.height() {
            *self.cell(column, line) = Cell::Ground(symbol, style);
        }
    }

    /// Shades each blank cell whose middle is within an outline.
    pub fn lay_shading(&mut self, outline: &[Point], style: Style) {
        let next = outline.iter().cycle().skip(1);
        let edges: Vec<(&Point, &Point)> = outline.iter().zip(next).collect();
        for column in 0..self.width() {
            let x = (column as f64 + 0.5) / self.width() as f64;
            let crossing = |&(&(from_x, from_y), &(to_x, to_y)): &(&Point, &Point)| {
                ((from_x <= x) != (to_x <= x)).then(|| from_y + (to_y - from_y) * (x - from_x) / (to_x - from_x))
            };
            let crossings: Vec<f64> = edges.iter().filter_map(crossing).collect();
            for line in 0..self.height() {
                let y = 1.0 - (line as f64 + 0.5) / self.height() as f64;
                let is_within = crossings.iter().filter(|&&height| height > y).count() % 2 == 1;
                let cell = self.cell(column, line);
                if is_within && matches!(cell, Cell::Blank) {
                    *cell = Cell::Ground(SHADING, style.add_modifier(Modifier::DIM));
                }
            }
        }
    }

    /// Lays a straight line of dots, or with `dashed` every other one.
    pub fn lay_segment(&mut self, [from, to]: [Point; 2], style: Style, dashed: bool) {
        let (from_x, from_y) = self.in_dots(from);
        let (to_x, to_y) = self.in_dots(to);
        let run = to_x - from_x;
        let fall = to_y - from_y;
        let steps = run.abs().max(fall.abs()).ceil().max(1.0);
        for step in 0..=steps as usize {
            let across = (from_x + run * step as f64 / steps).round() as usize;
            let down = (from_y + fall * step as f64 / steps).round() as usize;
            let along = if run.abs() >= fall.abs() { across } else { down };
            if dashed && along % 2 == 1 {
                continue;
            }
            let bit = DOT_BITS[down % 4][across % 2];
            match self.cell(across / 2, down / 4) {
                Cell::Dots(bits, _) => *bits |= bit,
                Cell::Sign(..) => {}
                ground => *ground = Cell::Dots(bit, style),
            }
        }
    }

    /// Puts a sign at some shares of the axes, unless one is there already, and says whether it did.
    pub fn lay_sign(&mut self, (x, y): Point, sign: char, style: Style) -> bool {
        let cell = self.cell(self.column(x), self.line(y));
        let is_free = !matches!(cell, Cell::Sign(..));
        if is_free {
            *cell = Cell::Sign(sign, style);
        }
        is_free
    }

    /// Writes each region's name in the highest of its rows that no curve passes through, if it has room.
    pub fn name_regions(&mut self, theme: &Theme, figure: &Figure) {
        for Region { span, name } in &figure.regions {
            let [first, last] = [span.least, span.most].map(|end| self.column(self.scales.x.share(end)));
            let length = name.chars().count();
            if length > last - first {
                continue;
            }
            let start = first + (last - first + 1 - length) / 2;
            let is_clear = |line: &usize| {
                let under = &self.cells[line * self.width() + start..][..length];
                under.iter().all(|cell| matches!(cell, Cell::Blank | Cell::Ground(..)))
            };
            let Some(line) = (0..self.height()).find(is_clear) else { continue };
            for (offset, character) in name.chars().enumerate() {
                *self.cell(start + offset, line) = Cell::Ground(character, theme.faint);
            }
        }
    }

    pub fn draw(&self, canvas: &mut Canvas) {
        for (index, cell) in self.cells.iter().enumerate() {
            let symbol = match *cell {
                Cell::Blank => continue,
                Cell::Ground(symbol, style) | Cell::Sign(symbol, style) => Styled::new(symbol.to_string(), style),
                Cell::Dots(bits, style) => {
                    Styled::new(char::from_u32(0x2800 + u32::from(bits)).unwrap_or(' ').to_string(), style)
                }
            };
            canvas.line(indented(row(self.area, index / self.width()), index % self.width()), &symbol);
        }
    }
}
