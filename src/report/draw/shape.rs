//! Shapes in pixels, drawn by plotters. This is the guard: plotters never sees a value that is
//! not finite, or a control character.

use super::colour::{Colour, PAPER};
use super::lettering::{Align, isolate_runs};
use super::pen::{Pen, Xy};
use crate::error::printable;
use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use std::io;

/// plotters has whole coordinates, so it draws on a finer sheet that the view box scales down.
const DOTS_PER_PX: f64 = 5.0;
/// A point this far out, or one that is not finite, is not drawn.
const FARTHEST_PX: f64 = 1e5;
/// The SVG backend divides the size of a font by this.
const BACKEND_FONT_DIVISOR: f64 = 1.24;

type Sheet<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Drawn = Result<(), DrawingAreaErrorKind<io::Error>>;

pub enum Shape {
    Path(Vec<Xy>, Pen),
    Area(Vec<Xy>, Colour),
    Block {
        corner: Xy,
        opposite: Xy,
        colour: Colour,
    },
    /// A disc, or a ring of the given thickness.
    Circle {
        centre: Xy,
        radius_px: f64,
        colour: Colour,
        ring_px: Option<f64>,
    },
    Text(Text),
}

pub struct Text {
    pub words: String,
    /// At half the text's height.
    pub at: Xy,
    pub align: Align,
    pub size_px: f64,
    pub colour: Colour,
}

/// The size of the sheet that plotters draws on.
#[derive(Clone, Copy)]
pub struct ViewBox {
    pub width_dots: u32,
    pub height_dots: u32,
}

impl ViewBox {
    pub fn new(width_px: f64, height_px: f64) -> Self {
        Self {
            width_dots: (width_px * DOTS_PER_PX) as u32,
            height_dots: (height_px * DOTS_PER_PX) as u32,
        }
    }
}

/// The shapes on white, the later over the earlier, as plotters writes them in SVG.
pub fn render(shapes: &[Shape], view: ViewBox) -> String {
    let mut svg = String::new();
    let size = (view.width_dots, view.height_dots);
    let sheet = SVGBackend::with_string(&mut svg, size).into_drawing_area();

    // Drawing into a string cannot fail.
    let _ = sheet.fill(&PAPER);
    for shape in shapes {
        let _ = shape.draw(&sheet);
    }
    let _ = sheet.present();

    drop(sheet);
    svg
}

impl Shape {
    fn draw(&self, sheet: &Sheet) -> Drawn {
        match self {
            Self::Path(points, pen) => draw_path(sheet, points, *pen),
            Self::Area(points, colour) => {
                sheet.draw(&Polygon::new(path_in_dots(points), colour.filled()))
            }
            Self::Block { corner, opposite, colour } => {
                let Some((x0, y0)) = in_dots(*corner) else { return Ok(()) };
                let Some((x1, y1)) = in_dots(*opposite) else { return Ok(()) };
                let top_left = (x0.min(x1), y0.min(y1));
                let bottom_right = (x0.max(x1), y0.max(y1));
                sheet.draw(&Rectangle::new([top_left, bottom_right], colour.filled()))
            }
            Self::Circle { centre, radius_px, colour, ring_px } => {
                let Some(centre) = in_dots(*centre) else { return Ok(()) };
                let style = ring_px.map_or(colour.filled(), |width_px| stroke(*colour, width_px));
                sheet.draw(&Circle::new(centre, (radius_px * DOTS_PER_PX) as i32, style))
            }
            Self::Text(text) => text.draw(sheet),
        }
    }
}

impl Text {
    fn draw(&self, sheet: &Sheet) -> Drawn {
        let Some(at) = in_dots(self.at) else { return Ok(()) };
        let anchor = match self.align {
            Align::Start | Align::Up => HPos::Left,
            Align::Middle | Align::UpMiddle => HPos::Center,
            Align::End => HPos::Right,
        };
        let turn = match self.align {
            Align::Up | Align::UpMiddle => FontTransform::Rotate270,
            Align::Start | Align::Middle | Align::End => FontTransform::None,
        };

        let size = self.size_px * DOTS_PER_PX * BACKEND_FONT_DIVISOR;
        let font = ("sans-serif", size).into_font().transform(turn);
        let style = font.color(&self.colour).pos(Pos::new(anchor, VPos::Center));
        sheet.draw_text(&isolate_runs(&printable(&self.words)), &style, at)
    }
}

fn draw_path(sheet: &Sheet, points: &[Xy], pen: Pen) -> Drawn {
    let style = stroke(pen.colour, pen.width);
    let Some(dash) = pen.dash else {
        return sheet.draw(&PathElement::new(path_in_dots(points), style));
    };

    let drawable: Vec<Xy> = points.iter().copied().filter(|at| in_dots(*at).is_some()).collect();
    for piece in dash.cut(&drawable) {
        sheet.draw(&PathElement::new(path_in_dots(&piece), style))?;
    }
    Ok(())
}

fn stroke(colour: Colour, width_px: f64) -> ShapeStyle {
    colour.stroke_width((width_px * DOTS_PER_PX).round() as u32)
}

/// A point of the finer sheet, if it can be drawn.
fn in_dots((x, y): Xy) -> Option<(i32, i32)> {
    let dots = |px: f64| (px.abs() < FARTHEST_PX).then(|| (px * DOTS_PER_PX).round() as i32);
    dots(x).zip(dots(y))
}

/// The points that can be drawn, with none twice in a row.
fn path_in_dots(points: &[Xy]) -> Vec<(i32, i32)> {
    let mut dots: Vec<_> = points.iter().copied().filter_map(in_dots).collect();
    dots.dedup();
    dots
}
