//! Shapes and text in pixels, drawn by plotters. This is the guard: plotters never sees a value
//! that is not finite, or a control character.

use super::Figure;
use crate::error::printable;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

pub type Xy = (f64, f64);
pub type Colour = RGBColor;

pub const WIDTH: f64 = 800.0;
pub const TEXT_PX: f64 = 12.0;

// Okabe and Ito's colours, which stay apart for the colour-blind. Dashes keep them apart in grey.
pub const INK: Colour = RGBColor(30, 30, 30);
pub const GREY: Colour = RGBColor(120, 120, 120);
pub const FAINT: Colour = RGBColor(226, 226, 226);
pub const PAPER: Colour = RGBColor(255, 255, 255);
pub const NAVY: Colour = RGBColor(0, 94, 158);
pub const RUST: Colour = RGBColor(200, 72, 0);
pub const TEAL: Colour = RGBColor(0, 138, 100);
pub const AMBER: Colour = RGBColor(230, 159, 0);
pub const PLUM: Colour = RGBColor(170, 80, 140);
pub const SKY: Colour = RGBColor(86, 180, 233);

/// plotters has whole coordinates, so it draws on a finer sheet that the view box scales down.
const FINE: f64 = 5.0;

/// `share` of the colour on white.
pub fn tint(colour: Colour, share: f64) -> Colour {
    let mix = |channel: u8| (255.0 - share * f64::from(255 - channel)).round() as u8;
    RGBColor(mix(colour.0), mix(colour.1), mix(colour.2))
}

#[derive(Clone, Copy, Debug)]
pub struct Pen {
    pub colour: Colour,
    pub width: f64,
    /// Dash and gap.
    pub dash: Option<Xy>,
}

impl Pen {
    pub const fn solid(colour: Colour, width: f64) -> Self {
        Self { colour, width, dash: None }
    }

    pub const fn dashed(colour: Colour, width: f64) -> Self {
        Self { colour, width, dash: Some((7.0, 4.0)) }
    }

    pub const fn dotted(colour: Colour, width: f64) -> Self {
        Self { colour, width, dash: Some((2.0, 3.0)) }
    }

    /// One of a series of pens that differ in both colour and dash.
    pub fn nth(index: usize, width: f64) -> Self {
        let dash = [None, Some((7.0, 3.0)), Some((2.0, 2.5)), None, Some((12.0, 3.0))][index % 5];
        Self { colour: [NAVY, RUST, TEAL, AMBER, PLUM, SKY, INK][index % 7], width, dash }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Align {
    Start,
    Middle,
    End,
    /// Starts at the point and reads upwards.
    Up,
    /// Centred on the point and reads upwards.
    UpMiddle,
}

enum Shape {
    Path(Vec<Xy>, Pen),
    Area(Vec<Xy>, Colour),
    Block(Xy, Xy, Colour),
    Circle(Xy, f64, Colour, Option<f64>),
    Text(String, Xy, Align, f64, Colour),
}

pub struct Canvas {
    title: String,
    shapes: Vec<Shape>,
}

/// About how wide text is in Arial, erring on the wide side.
pub fn text_width(text: &str, size_px: f64) -> f64 {
    let em = |c: char| match c {
        'i' | 'j' | 'l' | 'f' | 't' | 'r' | 'I' | ' ' | '.' | ',' | ':' | ';' | '/' | '-' | '('
        | ')' | 'ł' => 0.32,
        'm' | 'w' | 'M' | 'W' | '@' | '%' => 0.93,
        c if c >= '\u{2e80}' => 1.05,
        c if c.is_uppercase() => 0.73,
        _ => 0.57,
    };
    text.chars().map(em).sum::<f64>() * size_px
}

/// Text cut to a width.
pub fn fitted(text: &str, width_px: f64, size_px: f64) -> String {
    let mut shown: String = text.chars().take(300).collect();
    if text_width(&shown, size_px) > width_px {
        while text_width(&shown, size_px) + size_px > width_px && shown.pop().is_some() {}
        shown.push('…');
    }
    shown
}

fn is_right_to_left(c: char) -> bool {
    matches!(c, '\u{590}'..='\u{8ff}' | '\u{fb1d}'..='\u{fefc}')
}

/// Isolates each run of words written right to left, so that it cannot reorder the numbers and
/// punctuation around it.
pub fn isolate_runs(text: &str) -> String {
    let (mut isolated, mut rest) = (String::new(), text);
    while let Some(start) = rest.find(is_right_to_left) {
        let run = rest[start..]
            .split(|c: char| !is_right_to_left(c) && c != ' ')
            .next()
            .unwrap_or_default()
            .trim_end();
        // A number that ends a name is part of it.
        let after = &rest[start + run.len()..];
        let tail = after
            .strip_prefix(' ')
            .unwrap_or(after)
            .trim_start_matches(|c: char| c.is_ascii_digit());
        let ends_name = tail.is_empty() || tail.starts_with([',', ';', '@', ')']);
        let run = if ends_name { &rest[start..rest.len() - tail.len()] } else { run };
        isolated += &format!("{}\u{2067}{run}\u{2069}", &rest[..start]);
        rest = &rest[start + run.len()..];
    }
    isolated + rest
}

impl Canvas {
    /// Room for the title is the first 34 pixels.
    pub fn new(title: &str) -> Self {
        let mut canvas = Self { title: title.into(), shapes: Vec::new() };
        canvas.shapes.push(Shape::Text(
            fitted(title, WIDTH - 24.0, 15.0),
            (12.0, 17.0),
            Align::Start,
            15.0,
            INK,
        ));
        canvas
    }

    pub fn path(&mut self, points: impl IntoIterator<Item = Xy>, pen: Pen) {
        self.shapes.push(Shape::Path(points.into_iter().collect(), pen));
    }

    pub fn area(&mut self, points: impl IntoIterator<Item = Xy>, colour: Colour) {
        self.shapes.push(Shape::Area(points.into_iter().collect(), colour));
    }

    pub fn block(&mut self, corner: Xy, opposite: Xy, colour: Colour) {
        self.shapes.push(Shape::Block(corner, opposite, colour));
    }

    pub fn frame(&mut self, (x0, y0): Xy, (x1, y1): Xy, pen: Pen) {
        self.path([(x0, y0), (x1, y0), (x1, y1), (x0, y1), (x0, y0)], pen);
    }

    /// A disc, or a ring of the given thickness.
    pub fn circle(&mut self, centre: Xy, radius: f64, colour: Colour, ring: Option<f64>) {
        self.shapes.push(Shape::Circle(centre, radius, colour, ring));
    }

    /// The point is at half the text's height.
    pub fn text(&mut self, text: &str, at: Xy, align: Align) {
        self.styled_text(text, at, align, TEXT_PX, INK);
    }

    pub fn styled_text(&mut self, text: &str, at: Xy, align: Align, size_px: f64, colour: Colour) {
        self.shapes.push(Shape::Text(text.into(), at, align, size_px, colour));
    }

    pub fn finish(self, name: &str, height: f64) -> Figure {
        let (mut body, height) = (String::new(), height.ceil());
        let size = ((WIDTH * FINE) as u32, (height * FINE) as u32);
        {
            // Drawing into a string cannot fail.
            let sheet = SVGBackend::with_string(&mut body, size).into_drawing_area();
            let _ = sheet.fill(&PAPER);
            self.shapes.iter().for_each(|shape| draw(&sheet, shape));
            let _ = sheet.present();
        }
        let (title, body) =
            (crate::report::escape(&self.title), body.split_once('\n').map_or("", |parts| parts.1));
        let head =
            format!(r#"width="{WIDTH}" height="{height}" viewBox="0 0 {} {}""#, size.0, size.1);
        let style =
            r#"role="img" stroke-linejoin="round" font-family="Arial, Helvetica, sans-serif""#;
        // Users' text has its quotes escaped, so these can only match attributes.
        let body = [r#" opacity="1""#, r#" font-family="sans-serif""#, r#" stroke="none""#]
            .iter()
            .fold(body.to_string(), |body, idle| body.replace(idle, ""));
        let svg = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" {head} {style}>\n<title>{title}</title>\n{body}"
        );
        Figure { name: name.into(), svg }
    }
}

fn fine((x, y): Xy) -> Option<(i32, i32)> {
    let whole = |px: f64| (px.abs() < 1e5).then(|| (px * FINE).round() as i32);
    whole(x).zip(whole(y))
}

fn draw(sheet: &DrawingArea<SVGBackend, plotters::coord::Shift>, shape: &Shape) {
    let all = |points: &[Xy]| {
        let mut points: Vec<_> = points.iter().copied().filter_map(fine).collect();
        points.dedup();
        points
    };
    let stroke = |colour: Colour, width: f64| colour.stroke_width((width * FINE).round() as u32);
    let _ = match shape {
        Shape::Path(points, pen) => dashes(points, pen.dash).iter().try_for_each(|dash| {
            sheet.draw(&PathElement::new(all(dash), stroke(pen.colour, pen.width)))
        }),
        Shape::Area(points, colour) => sheet.draw(&Polygon::new(all(points), colour.filled())),
        Shape::Block(a, b, colour) => fine(*a).zip(fine(*b)).map_or(Ok(()), |(a, b)| {
            sheet.draw(&Rectangle::new(
                [(a.0.min(b.0), a.1.min(b.1)), (a.0.max(b.0), a.1.max(b.1))],
                colour.filled(),
            ))
        }),
        Shape::Circle(centre, radius, colour, ring) => fine(*centre).map_or(Ok(()), |centre| {
            sheet.draw(&Circle::new(
                centre,
                (radius * FINE) as i32,
                ring.map_or(colour.filled(), |width| stroke(*colour, width)),
            ))
        }),
        Shape::Text(text, at, align, size_px, colour) => {
            let anchor = match align {
                Align::Start | Align::Up => HPos::Left,
                Align::Middle | Align::UpMiddle => HPos::Center,
                Align::End => HPos::Right,
            };
            let turn = if matches!(align, Align::Up | Align::UpMiddle) {
                FontTransform::Rotate270
            } else {
                FontTransform::None
            };
            // The SVG backend divides the size by 1.24.
            let font = ("sans-serif", size_px * FINE * 1.24).into_font().transform(turn);
            let style = font.color(colour).pos(Pos::new(anchor, VPos::Center));
            fine(*at)
                .map_or(Ok(()), |at| sheet.draw_text(&isolate_runs(&printable(text)), &style, at))
        }
    };
}

/// A path cut into its dashes.
fn dashes(points: &[Xy], pattern: Option<Xy>) -> Vec<Vec<Xy>> {
    let Some((dash, gap)) = pattern else { return vec![points.to_vec()] };
    let points: Vec<Xy> = points.iter().copied().filter(|point| fine(*point).is_some()).collect();
    let (mut all, mut drawing, mut left) =
        (vec![points.first().into_iter().copied().collect::<Vec<_>>()], true, dash);
    for pair in points.windows(2) {
        let ((x0, y0), (x1, y1)) = (pair[0], pair[1]);
        let (length, mut done) = ((x1 - x0).hypot(y1 - y0), 0.0);
        while length - done > left {
            done += left;
            let point = (x0 + (x1 - x0) * done / length, y0 + (y1 - y0) * done / length);
            match all.last_mut().filter(|_| drawing) {
                Some(open) => open.push(point),
                None => all.push(vec![point]),
            }
            drawing = !drawing;
            left = if drawing { dash } else { gap };
        }
        left -= length - done;
        all.last_mut().filter(|_| drawing).into_iter().for_each(|open| open.push(pair[1]));
    }
    all
}

#[test]
fn a_number_that_ends_an_arabic_name_stays_with_it() {
    assert_eq!(isolate_runs("محطة 2@10"), "\u{2067}محطة 2\u{2069}@10");
    assert_eq!(isolate_runs("محطة 600 A"), "\u{2067}محطة\u{2069} 600 A");
}
