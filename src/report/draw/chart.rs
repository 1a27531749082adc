//! A plot with two axes: bands, lines, limits and points, and named marks along its top.

use super::*;

/// A place to point out above the plot.
#[derive(Clone, Debug)]
pub struct Mark {
    pub x: f64,
    pub name: String,
    pub is_substation: bool,
}

enum Layer {
    /// (x, low, high)
    Band(Vec<(f64, f64, f64)>, Colour),
    Line(Vec<Xy>, Pen),
    Level(f64, Pen),
    Point(Xy, Symbol),
    Block(Xy, Xy, Colour),
}

pub struct Chart {
    title: String,
    x: Axis,
    y: Axis,
    layers: Vec<Layer>,
    pub legend: Legend,
    pub marks: Vec<Mark>,
    pub plot_height: f64,
}

const LEFT: f64 = 68.0;
const RIGHT: f64 = WIDTH - 28.0;
const MARK_PX: f64 = 11.0;

impl Chart {
    pub fn new(title: &str, x: Axis, y: Axis) -> Self {
        Self {
            title: title.into(),
            x,
            y,
            layers: Vec::new(),
            legend: Legend::default(),
            marks: Vec::new(),
            plot_height: 230.0,
        }
    }

    /// Leaves this share of the x range free at either end.
    pub fn widen(&mut self, share: f64) {
        let room = share * (self.x.high - self.x.low);
        (self.x.low, self.x.high) = (self.x.low - room, self.x.high + room);
    }

    fn shows(&mut self, (x, y): Xy) -> bool {
        let shown = self.x.shows(x) && self.y.shows(y);
        if shown {
            self.x.include(x);
            self.y.include(y);
        }
        shown
    }

    /// A point that is not finite breaks the band, as it does a line.
    pub fn band(
        &mut self,
        name: &str,
        points: impl IntoIterator<Item = (f64, f64, f64)>,
        colour: Colour,
    ) {
        let points: Vec<_> = points.into_iter().collect();
        let pieces: Vec<_> = points
            .split(|p| !(self.shows((p.0, p.1)) && self.shows((p.0, p.2))))
            .map(<[_]>::to_vec)
            .collect();
        self.layers.extend(
            pieces
                .into_iter()
                .filter(|piece| piece.len() > 1)
                .map(|piece| Layer::Band(piece, colour)),
        );
        self.legend.add(Symbol::Patch(colour), name);
    }

    pub fn line(&mut self, name: &str, points: impl IntoIterator<Item = Xy>, pen: Pen) {
        let points: Vec<_> = points.into_iter().collect();
        let pieces: Vec<_> = points.split(|point| !self.shows(*point)).map(<[_]>::to_vec).collect();
        self.layers.extend(
            pieces.into_iter().filter(|piece| piece.len() > 1).map(|piece| Layer::Line(piece, pen)),
        );
        self.legend.add(Symbol::Line(pen), name);
    }

    /// A line across the whole plot.
    pub fn level(&mut self, name: &str, y: f64, pen: Pen) {
        if self.y.shows(y) {
            self.y.include(y);
            self.layers.push(Layer::Level(y, pen));
            self.legend.add(Symbol::Line(pen), name);
        }
    }

    pub fn limit(&mut self, name: &str, y: f64) {
        self.level(name, y, Pen::dashed(RUST, 1.6));
    }

    pub fn point(&mut self, name: &str, at: Xy, symbol: Symbol) {
        if self.shows(at) {
            self.layers.push(Layer::Point(at, symbol));
            self.legend.add(symbol, name);
        }
    }

    pub fn block(&mut self, corner: Xy, opposite: Xy, colour: Colour) {
        if self.shows(corner) && self.shows(opposite) {
            self.layers.push(Layer::Block(corner, opposite, colour));
        }
    }

    pub fn figure(self, name: &str) -> Figure {
        self.figure_with(name, |_, _, _, _| {})
    }

    /// `overlay` draws on the plot. It is given the pixel of an x, and of the plot's top.
    /// A y axis with no label has no ticks.
    pub fn figure_with(
        mut self,
        name: &str,
        overlay: impl FnOnce(&mut Canvas, &mut Legend, &dyn Fn(f64) -> f64, f64),
    ) -> Figure {
        let (x_ticks, mut y_ticks) = (self.x.settle(10.0), self.y.settle(self.plot_height / 32.0));
        y_ticks.retain(|_| !self.y.label.is_empty());
        let mut canvas = Canvas::new(&self.title);
        let to_x = |x: f64| LEFT + self.x.share(x) * (RIGHT - LEFT);
        let labels = place_labels(&self.marks, to_x);
        let longest = labels.iter().map(|label| text_width(&label.1, MARK_PX)).fold(0.0, f64::max);
        let top = if self.marks.is_empty() { 40.0 } else { 52.0 + longest };
        let bottom = top + self.plot_height;
        let to_y = |y: f64| bottom - self.y.share(y) * self.plot_height;
        let to_px = |(x, y): Xy| (to_x(x), to_y(y));
        for (x, label) in &x_ticks {
            canvas.path([(to_x(*x), top), (to_x(*x), bottom + 4.0)], Pen::solid(FAINT, 0.8));
            canvas.text(label, (to_x(*x), bottom + 14.0), Align::Middle);
        }
        for (y, label) in &y_ticks {
            canvas.path(
                [(LEFT - 4.0, to_y(*y)), (RIGHT, to_y(*y))],
                Pen::solid(if *y == 0.0 { GREY } else { FAINT }, 0.8),
            );
            canvas.text(label, (LEFT - 7.0, to_y(*y)), Align::End);
        }
        for layer in &self.layers {
            match layer {
                Layer::Band(points, colour) => {
                    let edge = |side: fn(&(f64, f64, f64)) -> f64| {
                        thinned(points.iter().map(|p| to_px((p.0, side(p)))).collect())
                    };
                    canvas.area(
                        edge(|p| p.1).into_iter().chain(edge(|p| p.2).into_iter().rev()),
                        *colour,
                    );
                }
                Layer::Line(points, pen) => {
                    canvas.path(thinned(points.iter().copied().map(to_px).collect()), *pen)
                }
                Layer::Level(y, pen) => canvas.path([(LEFT, to_y(*y)), (RIGHT, to_y(*y))], *pen),
                Layer::Point(at, symbol) => symbol.draw(&mut canvas, to_px(*at)),
                Layer::Block(a, b, colour) => {
                    // A hair of overlap keeps neighbouring blocks from showing a seam.
                    let ((x0, y0), (x1, y1)) = (to_px(*a), to_px(*b));
                    canvas.block(
                        (x0.min(x1), y0.min(y1) - 0.4),
                        (x0.max(x1) + 0.4, y0.max(y1)),
                        *colour,
                    );
                }
            }
        }
        overlay(&mut canvas, &mut self.legend, &to_x, top);
        canvas.frame((LEFT, top), (RIGHT, bottom), Pen::solid(GREY, 1.0));
        canvas.text(&self.x.label, (f64::midpoint(LEFT, RIGHT), bottom + 33.0), Align::Middle);
        canvas.text(&self.y.label, (16.0, f64::midpoint(top, bottom)), Align::UpMiddle);
        for mark in &self.marks {
            let (symbol, kind) = if mark.is_substation {
                (Symbol::Triangle(INK), "Substation")
            } else {
                (Symbol::Dot(GREY), "Station")
            };
            symbol.draw(
                &mut canvas,
                (to_x(mark.x), top - if mark.is_substation { 6.0 } else { 0.0 }),
            );
            self.legend.add(symbol, kind);
        }
        for (x, label, is_substation) in labels {
            canvas.styled_text(
                &label,
                (x, top - 15.0),
                Align::Up,
                MARK_PX,
                if is_substation { INK } else { tint(INK, 0.72) },
            );
        }
        let height = self.legend.draw(&mut canvas, bottom + 46.0);
        canvas.finish(name, height)
    }
}

/// Labels that do not overlap: substations first, then stations where there is room close by.
fn place_labels(marks: &[Mark], to_x: impl Fn(f64) -> f64) -> Vec<(f64, String, bool)> {
    let mut labels: Vec<(f64, String, bool)> = Vec::new();
    for mark in
        marks.iter().filter(|m| m.is_substation).chain(marks.iter().filter(|m| !m.is_substation))
    {
        let (x, name) = (to_x(mark.x), fitted(&mark.name, 105.0, MARK_PX));
        let named_already =
            labels.iter().any(|label| label.1 == name && (label.0 - x).abs() < 20.0);
        let free = |x: &f64| labels.iter().all(|label| (label.0 - x).abs() >= MARK_PX + 1.0);
        if let Some(x) = [0.0, 4.0, -4.0, 8.0, -8.0, 12.5, -12.5]
            .map(|shift| x + shift)
            .into_iter()
            .find(free)
            .filter(|_| !named_already)
        {
            labels.push((x, name, mark.is_substation));
        }
    }
    labels
}

/// At most the first, lowest, highest and last point of each pixel column, so no peak is lost.
fn thinned(points: Vec<Xy>) -> Vec<Xy> {
    let mut kept: Vec<Xy> = Vec::new();
    for column in points.chunk_by(|a, b| a.0.floor() == b.0.floor()) {
        let extreme = |sign: f64| {
            (0..column.len())
                .max_by(|i, j| (sign * column[*i].1).total_cmp(&(sign * column[*j].1)))
                .unwrap_or(0)
        };
        let mut chosen = vec![0, extreme(1.0), extreme(-1.0), column.len() - 1];
        chosen.sort_unstable();
        chosen.dedup();
        for point in chosen.into_iter().map(|i| column[i]) {
            if let [.., a, b] = kept[..]
                && a.1 == b.1
                && b.1 == point.1
                && (b.0 - a.0) * (point.0 - b.0) >= 0.0
            {
                kept.pop();
            }
            kept.push(point);
        }
    }
    kept
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn thinning_keeps_a_spike() {
        let points = (0..100_000)
            .map(|i| (f64::from(i) / 200.0, if i == 54_321 { -9.0 } else { f64::from(i % 7) }));
        let kept = thinned(points.collect());
        assert!(kept.len() <= 2000 && kept.iter().any(|point| point.1 == -9.0));
    }

    #[test]
    fn values_that_plotters_cannot_take_are_kept_from_it() {
        for values in [[f64::NAN; 2], [f64::INFINITY, 1.0], [5.0, 5.0], [0.0, 0.0]] {
            let mut chart = Chart::new("a\u{1}<b>", Axis::tight("x"), Axis::linear("y"));
            chart.line("line", values.map(|value| (value, value)), Pen::dashed(INK, 1.0));
            let svg = chart.figure("f").svg;
            assert!(svg.contains("a &lt;b&gt;") && !svg.contains("NaN") && !svg.contains('\u{1}'));
        }
    }
}
