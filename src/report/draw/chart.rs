//! A plot with two axes: bands, lines, limits and points, and named marks along its top.

use super::axis::Axis;
use super::canvas::{Canvas, Figure};
use super::colour::{Colour, RUST};
use super::legend::Legend;
use super::marks::{Mark, MarkRow};
use super::pen::{Pen, Xy};
use super::plot::{BandPoint, Layer, Plot, x_px};
use super::symbol::Symbol;
use std::mem;

/// The height of the frame, unless a chart asks for another.
const PLOT_HEIGHT_PX: f64 = 230.0;
/// About how many ticks the x axis has.
const X_TICKS: f64 = 10.0;
/// The least distance between the ticks of a linear y axis, roughly.
const Y_TICK_PITCH_PX: f64 = 32.0;
/// From the frame down to the legend, past the labels of the x axis.
const LEGEND_BELOW_PX: f64 = 46.0;
/// Every limit is drawn alike.
const LIMIT_PEN: Pen = Pen::dashed(RUST, 1.6);

/// Its axes grow to hold what is added. A value that they cannot show is left out.
pub struct Chart {
    title: String,
    x_axis: Axis,
    y_axis: Axis,
    /// The later lie over the earlier.
    layers: Vec<Layer>,
    pub legend: Legend,
    pub marks: Vec<Mark>,
    /// In pixels.
    pub plot_height: f64,
    /// Room for an overlay, between the labels of the x axis and the legend.
    pub foot_px: f64,
}

impl Chart {
    pub fn new(title: &str, x_axis: Axis, y_axis: Axis) -> Self {
        Self {
            title: title.into(),
            x_axis,
            y_axis,
            layers: Vec::new(),
            legend: Legend::default(),
            marks: Vec::new(),
            plot_height: PLOT_HEIGHT_PX,
            foot_px: 0.0,
        }
    }

    /// From the top of the plot to where that room begins.
    pub fn foot_below_top_px(&self) -> f64 {
        self.plot_height + LEGEND_BELOW_PX
    }

    /// Leaves this share of the x range free at either end.
    pub fn widen(&mut self, share: f64) {
        self.x_axis.widen_by_share(share);
    }

    /// Stretches the axes to a point. False if they cannot show it.
    fn admit(&mut self, (x, y): Xy) -> bool {
        let is_shown = self.x_axis.shows(x) && self.y_axis.shows(y);
        if is_shown {
            self.x_axis.include(x);
            self.y_axis.include(y);
        }
        is_shown
    }

    /// Points are (x, low, high). One that is not finite breaks the band, as it does a line.
    pub fn band(
        &mut self,
        name: &str,
        points: impl IntoIterator<Item = (f64, f64, f64)>,
        colour: Colour,
    ) {
        let points = points.into_iter().map(|(x, low, high)| BandPoint { x, low, high });
        let admit = |BandPoint { x, low, high }| self.admit((x, low)) && self.admit((x, high));
        for piece in unbroken_pieces(points, admit) {
            self.layers.push(Layer::Band(piece, colour));
        }
        self.legend.add(Symbol::Patch(colour), name);
    }

    pub fn line(&mut self, name: &str, points: impl IntoIterator<Item = Xy>, pen: Pen) {
        for piece in unbroken_pieces(points, |point| self.admit(point)) {
            self.layers.push(Layer::Line(piece, pen));
        }
        self.legend.add(Symbol::Line(pen), name);
    }

    /// A line across the whole plot.
    pub fn level(&mut self, name: &str, y: f64, pen: Pen) {
        if self.y_axis.shows(y) {
            self.y_axis.include(y);
            self.layers.push(Layer::Level(y, pen));
            self.legend.add(Symbol::Line(pen), name);
        }
    }

    pub fn limit(&mut self, name: &str, y: f64) {
        self.level(name, y, LIMIT_PEN);
    }

    pub fn point(&mut self, name: &str, at: Xy, symbol: Symbol) {
        if self.admit(at) {
            self.layers.push(Layer::Point(at, symbol));
            self.legend.add(symbol, name);
        }
    }

    pub fn block(&mut self, corner: Xy, opposite: Xy, colour: Colour) {
        if self.admit(corner) && self.admit(opposite) {
            self.layers.push(Layer::Block { corner, opposite, colour });
        }
    }

    pub fn figure(self, name: &str) -> Figure {
        self.figure_with(name, |_, _, _, _| {})
    }

    /// `overlay` draws on the plot. It is given the pixel of an x, and of the plot's top.
    /// A y axis with no label has no ticks.
    pub fn figure_with(
        self,
        name: &str,
        overlay: impl FnOnce(&mut Canvas, &mut Legend, &dyn Fn(f64) -> f64, f64),
    ) -> Figure {
        let Self { title, mut x_axis, mut y_axis, layers, mut legend, marks, plot_height, foot_px } =
            self;
        let x_ticks = x_axis.settle(X_TICKS);
        let mut y_ticks = y_axis.settle(plot_height / Y_TICK_PITCH_PX);
        if y_axis.label.is_empty() {
            y_ticks.clear();
        }

        let mark_row = MarkRow::new(&marks, &x_axis);
        let top_px = mark_row.plot_top_px();
        let plot = Plot { x_axis: &x_axis, y_axis: &y_axis, top_px, height_px: plot_height };

        let mut canvas = Canvas::new(&title);
        plot.draw_grid(&mut canvas, &x_ticks, &y_ticks);
        for layer in &layers {
            plot.draw_layer(&mut canvas, layer);
        }
        overlay(&mut canvas, &mut legend, &|x| x_px(&x_axis, x), top_px);
        plot.draw_frame(&mut canvas);
        mark_row.draw(&mut canvas, &mut legend, top_px);

        let height_px = legend.draw(&mut canvas, plot.bottom_px() + LEGEND_BELOW_PX + foot_px);
        canvas.finish(name, height_px)
    }
}

/// The runs of two or more points between those that `admit` refuses.
fn unbroken_pieces<P: Copy>(
    points: impl IntoIterator<Item = P>,
    mut admit: impl FnMut(P) -> bool,
) -> Vec<Vec<P>> {
    let mut pieces = Vec::new();
    let mut piece = Vec::new();
    for point in points {
        if admit(point) {
            piece.push(point);
        } else {
            pieces.push(mem::take(&mut piece));
        }
    }
    pieces.push(piece);

    pieces.retain(|piece| piece.len() > 1);
    pieces
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::report::draw::colour::INK;

    #[test]
    fn values_that_plotters_cannot_take_are_kept_from_it() {
        for values in [[f64::NAN; 2], [f64::INFINITY, 1.0], [5.0, 5.0], [0.0, 0.0]] {
            let mut chart = Chart::new("a\u{1}<b>", Axis::tight("x"), Axis::linear("y"));
            chart.line("line", values.map(|value| (value, value)), Pen::dashed(INK, 1.0));

            let svg = chart.figure("f").svg;
            assert!(svg.contains("a &lt;b&gt;"));
            assert!(!svg.contains("NaN"));
            assert!(!svg.contains('\u{1}'));
        }
    }
}
