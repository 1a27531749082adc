//! Collects the shapes and text of one figure, and writes them as an SVG document.

use super::colour::{Colour, INK};
use super::lettering::{Align, TEXT_PX, fitted};
use super::pen::{Pen, Xy};
use super::shape::{Shape, Text, ViewBox, render};
use crate::report::escape::escape;

/// The width of every figure, in pixels.
pub const WIDTH: f64 = 800.0;

/// The size of the title's text.
const TITLE_PX: f64 = 15.0;
/// Kept free on either side of the title.
const TITLE_MARGIN_PX: f64 = 12.0;
/// The room for the title, at the top of a figure.
const TITLE_ROOM_PX: f64 = 34.0;

/// Attributes that hold for a whole figure.
const ROOT_ATTRIBUTES: &str =
    r#"role="img" stroke-linejoin="round" font-family="Arial, Helvetica, sans-serif""#;
/// What plotters repeats on its elements, and the defaults or the root's attributes stand in for.
const IDLE_ATTRIBUTES: [&str; 3] =
    [r#" opacity="1""#, r#" font-family="sans-serif""#, r#" stroke="none""#];

/// A finished picture.
#[derive(Clone, Debug)]
pub struct Figure {
    /// Its file name, without the ending.
    pub name: String,
    pub svg: String,
}

/// A figure that is being drawn. Each shape lies over those before it.
pub struct Canvas {
    title: String,
    shapes: Vec<Shape>,
}

impl Canvas {
    /// The title takes the first [`TITLE_ROOM_PX`] pixels.
    pub fn new(title: &str) -> Self {
        let mut canvas = Self { title: title.into(), shapes: Vec::new() };
        let shown = fitted(title, WIDTH - 2.0 * TITLE_MARGIN_PX, TITLE_PX);
        let at = (TITLE_MARGIN_PX, TITLE_ROOM_PX / 2.0);
        canvas.styled_text(&shown, at, Align::Start, TITLE_PX, INK);
        canvas
    }

    pub fn path(&mut self, points: impl IntoIterator<Item = Xy>, pen: Pen) {
        self.shapes.push(Shape::Path(points.into_iter().collect(), pen));
    }

    pub fn area(&mut self, points: impl IntoIterator<Item = Xy>, colour: Colour) {
        self.shapes.push(Shape::Area(points.into_iter().collect(), colour));
    }

    /// A filled rectangle.
    pub fn block(&mut self, corner: Xy, opposite: Xy, colour: Colour) {
        self.shapes.push(Shape::Block { corner, opposite, colour });
    }

    /// The outline of a rectangle.
    pub fn frame(&mut self, (x0, y0): Xy, (x1, y1): Xy, pen: Pen) {
        self.path([(x0, y0), (x1, y0), (x1, y1), (x0, y1), (x0, y0)], pen);
    }

    /// A disc, or a ring of the given thickness.
    pub fn circle(&mut self, centre: Xy, radius_px: f64, colour: Colour, ring_px: Option<f64>) {
        self.shapes.push(Shape::Circle { centre, radius_px, colour, ring_px });
    }

    /// The point is at half the text's height.
    pub fn text(&mut self, text: &str, at: Xy, align: Align) {
        self.styled_text(text, at, align, TEXT_PX, INK);
    }

    pub fn styled_text(&mut self, text: &str, at: Xy, align: Align, size_px: f64, colour: Colour) {
        self.shapes.push(Shape::Text(Text { words: text.into(), at, align, size_px, colour }));
    }

    pub fn finish(self, name: &str, height_px: f64) -> Figure {
        let height_px = height_px.ceil();
        let view = ViewBox::new(WIDTH, height_px);
        let body = body_of(&render(&self.shapes, view));

        let namespace = r#"xmlns="http://www.w3.org/2000/svg""#;
        let size = format!(r#"width="{WIDTH}" height="{height_px}""#);
        let view_box = format!(r#"viewBox="0 0 {} {}""#, view.width_dots, view.height_dots);
        let root = format!("<svg {namespace} {size} {view_box} {ROOT_ATTRIBUTES}>");
        let title = escape(&self.title);
        Figure { name: name.into(), svg: format!("{root}\n<title>{title}</title>\n{body}") }
    }
}

/// What plotters wrote, less its opening tag and the idle attributes.
fn body_of(svg: &str) -> String {
    let (_opening_tag, body) = svg.split_once('\n').unwrap_or_default();
    let mut body = body.to_string();
    // Users' text has its quotes escaped, so these can only match attributes.
    for attribute in IDLE_ATTRIBUTES {
        body = body.replace(attribute, "");
    }
    body
}
