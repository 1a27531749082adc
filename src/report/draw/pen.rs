//! Points, and the pens that join them: colour, width and dash.

use super::colour::{AMBER, Colour, INK, NAVY, PLUM, RUST, SKY, TEAL};

/// A point. On a canvas it is in pixels, to the right and down from the top left corner.
pub type Xy = (f64, f64);

const DASHED: Dash = Dash { stroke_px: 7.0, gap_px: 4.0 };
const DOTTED: Dash = Dash { stroke_px: 2.0, gap_px: 3.0 };

/// Seven colours and five dashes make 35 pens before one comes again.
const SERIES_COLOURS: [Colour; 7] = [NAVY, RUST, TEAL, AMBER, PLUM, SKY, INK];
const SERIES_DASHES: [Option<Dash>; 5] = [
    None,
    Some(Dash { stroke_px: 7.0, gap_px: 3.0 }),
    Some(Dash { stroke_px: 2.0, gap_px: 2.5 }),
    None,
    Some(Dash { stroke_px: 12.0, gap_px: 3.0 }),
];

#[derive(Clone, Copy, Debug)]
pub struct Pen {
    pub colour: Colour,
    /// In pixels.
    pub width: f64,
    pub dash: Option<Dash>,
}

impl Pen {
    pub const fn solid(colour: Colour, width: f64) -> Self {
        Self { colour, width, dash: None }
    }

    pub const fn dashed(colour: Colour, width: f64) -> Self {
        Self { colour, width, dash: Some(DASHED) }
    }

    pub const fn dotted(colour: Colour, width: f64) -> Self {
        Self { colour, width, dash: Some(DOTTED) }
    }

    /// One of a series of pens that differ in both colour and dash.
    pub fn nth(index: usize, width: f64) -> Self {
        let colour = SERIES_COLOURS[index % SERIES_COLOURS.len()];
        let dash = SERIES_DASHES[index % SERIES_DASHES.len()];
        Self { colour, width, dash }
    }

    /// The same series without the colour of limits.
    pub fn nth_clear_of_limits(index: usize, width: f64) -> Self {
        let pens = (0..).map(|index| Self::nth(index, width));
        pens.filter(|pen| pen.colour != RUST).nth(index).unwrap_or(Self::solid(NAVY, width))
    }
}

/// A stroke and a gap, in turn. Both are longer than zero.
#[derive(Clone, Copy, Debug)]
pub struct Dash {
    stroke_px: f64,
    gap_px: f64,
}

impl Dash {
    /// A path of finite points, cut into its strokes. The pattern goes on round corners.
    pub(super) fn cut(self, points: &[Xy]) -> Vec<Vec<Xy>> {
        let mut strokes = vec![Vec::from_iter(points.first().copied())];
        let mut is_down = true;
        // What is left of the present stroke or gap.
        let mut left_px = self.stroke_px;

        for leg in points.windows(2) {
            let (x0, y0) = leg[0];
            let (x1, y1) = leg[1];
            let length_px = (x1 - x0).hypot(y1 - y0);

            let mut done_px = 0.0;
            while length_px - done_px > left_px {
                done_px += left_px;
                let x = x0 + (x1 - x0) * done_px / length_px;
                let y = y0 + (y1 - y0) * done_px / length_px;
                if is_down && let Some(stroke) = strokes.last_mut() {
                    stroke.push((x, y));
                } else {
                    strokes.push(vec![(x, y)]);
                }
                is_down = !is_down;
                left_px = if is_down { self.stroke_px } else { self.gap_px };
            }

            left_px -= length_px - done_px;
            if is_down && let Some(stroke) = strokes.last_mut() {
                stroke.push((x1, y1));
            }
        }
        strokes
    }
}
