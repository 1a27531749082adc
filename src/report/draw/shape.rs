//! Shapes in pixels, as SVG. This is the guard: no value that is not finite gets into a figure,
//! and no control character.

use super::colour::{Colour, PAPER};
use super::lettering::{Align, isolate_runs};
use super::pen::{Pen, Xy};
use crate::error::printable;
use crate::notation::push_whole;
use crate::report::escape::escape;
use std::fmt::{self, Write};

/// Whole coordinates are short to write, so shapes lie on a finer sheet that the view box scales down.
const DOTS_PER_PX: f64 = 5.0;
/// A point this far out, or one that is not finite, is not drawn.
const FARTHEST_PX: f64 = 1e5;
/// A font's size is multiplied and divided by this. That changes only its last bit, and keeps
/// figures comparable byte by byte with those of earlier releases.
const FONT_ROUNDING: f64 = 1.24;

/// A point of the finer sheet.
type Dot = (i32, i32);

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

/// The size of the sheet in dots.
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

/// Adds the shapes to `svg`: on white, and the later over the earlier.
pub fn render(svg: &mut String, shapes: &[Shape], view: ViewBox) {
    let mut sheet = Sheet { svg, view };

    // Writing into a string cannot fail.
    let _ = sheet.rectangle((0, 0), (i32::MAX, i32::MAX), PAPER);
    for shape in shapes {
        let _ = sheet.draw(shape);
    }
}

struct Sheet<'a> {
    svg: &'a mut String,
    view: ViewBox,
}

impl Sheet<'_> {
    fn draw(&mut self, shape: &Shape) -> fmt::Result {
        match shape {
            Shape::Path(points, pen) => self.path(points, *pen),
            Shape::Area(points, colour) => {
                write!(self.svg, r#"<polygon fill="{colour}""#)?;
                self.end_with_points(points)
            }
            Shape::Block { corner, opposite, colour } => {
                let Some(corner) = in_dots(*corner) else { return Ok(()) };
                let Some(opposite) = in_dots(*opposite) else { return Ok(()) };
                self.rectangle(corner, opposite, *colour)
            }
            Shape::Circle { centre, radius_px, colour, ring_px } => {
                let Some(centre) = in_dots(*centre) else { return Ok(()) };
                self.circle(centre, *radius_px, *colour, *ring_px)
            }
            Shape::Text(text) => self.text(text),
        }
    }

    fn path(&mut self, points: &[Xy], pen: Pen) -> fmt::Result {
        let Some(dash) = pen.dash else { return self.stroke(points, pen) };

        let drawable: Vec<Xy> =
            points.iter().copied().filter(|at| in_dots(*at).is_some()).collect();
        for piece in dash.cut(&drawable) {
            self.stroke(&piece, pen)?;
        }
        Ok(())
    }

    fn stroke(&mut self, points: &[Xy], pen: Pen) -> fmt::Result {
        let colour = pen.colour;
        let width = width_in_dots(pen.width);
        write!(self.svg, r#"<polyline fill="none" stroke="{colour}" stroke-width="{width}""#)?;
        self.end_with_points(points)
    }

    /// Ends an element with the points that can be drawn, and none twice in a row.
    fn end_with_points(&mut self, points: &[Xy]) -> fmt::Result {
        self.svg.push_str(r#" points=""#);
        let mut last = None;
        for dot in points.iter().copied().filter_map(in_dots) {
            if last.replace(dot) != Some(dot) {
                let (x, y) = self.clamped(dot);
                push_whole(self.svg, x.into());
                self.svg.push(',');
                push_whole(self.svg, y.into());
                self.svg.push(' ');
            }
        }
        writeln!(self.svg, r#""/>"#)
    }

    fn rectangle(&mut self, corner: Dot, opposite: Dot, colour: Colour) -> fmt::Result {
        let (x0, y0) = self.clamped(corner);
        let (x1, y1) = self.clamped(opposite);
        write!(self.svg, r#"<rect x="{}" y="{}""#, x0.min(x1), y0.min(y1))?;
        write!(self.svg, r#" width="{}" height="{}""#, x0.abs_diff(x1), y0.abs_diff(y1))?;
        writeln!(self.svg, r#" fill="{colour}"/>"#)
    }

    fn circle(
        &mut self,
        centre: Dot,
        radius_px: f64,
        colour: Colour,
        ring_px: Option<f64>,
    ) -> fmt::Result {
        let (x, y) = self.clamped(centre);
        let radius = (radius_px * DOTS_PER_PX) as u32;
        write!(self.svg, r#"<circle cx="{x}" cy="{y}" r="{radius}""#)?;
        match ring_px.map(width_in_dots) {
            Some(width) => {
                writeln!(self.svg, r#" fill="none" stroke="{colour}" stroke-width="{width}"/>"#)
            }
            None => writeln!(self.svg, r#" fill="{colour}" stroke-width="1"/>"#),
        }
    }

    fn text(&mut self, text: &Text) -> fmt::Result {
        let Some((x, y)) = in_dots(text.at) else { return Ok(()) };
        let anchor = match text.align {
            Align::Start | Align::Up => "start",
            Align::Middle | Align::UpMiddle => "middle",
            Align::End => "end",
        };
        let size = text.size_px * DOTS_PER_PX * FONT_ROUNDING / FONT_ROUNDING;

        write!(self.svg, r#"<text x="{x}" y="{y}" dy="0.5ex" text-anchor="{anchor}""#)?;
        write!(self.svg, r#" font-size="{size}" fill="{}""#, text.colour)?;
        if matches!(text.align, Align::Up | Align::UpMiddle) {
            write!(self.svg, r#" transform="rotate(270, {x}, {y})""#)?;
        }
        let words = escape(&isolate_runs(&printable(&text.words))).replace('\'', "&apos;");
        writeln!(self.svg, ">\n{words}\n</text>")
    }

    /// The nearest point that lies on the sheet.
    fn clamped(&self, (x, y): Dot) -> (u32, u32) {
        let within = |dots: i32, most: u32| u32::try_from(dots).unwrap_or(0).min(most);
        (within(x, self.view.width_dots), within(y, self.view.height_dots))
    }
}

fn width_in_dots(width_px: f64) -> u32 {
    (width_px * DOTS_PER_PX).round() as u32
}

/// `None` if it cannot be drawn.
fn in_dots((x, y): Xy) -> Option<Dot> {
    let dots = |px: f64| (px.abs() < FARTHEST_PX).then(|| (px * DOTS_PER_PX).round() as i32);
    dots(x).zip(dots(y))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::report::draw::colour::NAVY;

    /// By hand, at five dots a pixel on a sheet of 50 by 50.
    #[test]
    fn a_path_stays_on_the_sheet_and_leaves_out_what_would_not_show() {
        let points = vec![(1.0, 2.0), (1.01, 2.0), (f64::NAN, 3.0), (-4.0, 12.0)];
        let mut svg = String::new();
        render(&mut svg, &[Shape::Path(points, Pen::solid(NAVY, 1.0))], ViewBox::new(10.0, 10.0));

        let expected = [
            r##"<rect x="0" y="0" width="50" height="50" fill="#FFFFFF"/>"##,
            r##"<polyline fill="none" stroke="#005E9E" stroke-width="5" points="5,10 0,50 "/>"##,
        ];
        assert_eq!(svg.lines().collect::<Vec<_>>(), expected);
    }
}
