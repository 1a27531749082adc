//! The key to a figure, set in rows below it, clear of the data.

use super::{Align, Canvas, Colour, INK, PAPER, Pen, TEXT_PX, WIDTH, Xy, fitted, text_width};

#[derive(Clone, Copy, Debug)]
pub enum Symbol {
    Line(Pen),
    Patch(Colour),
    Ring(Colour),
    Dot(Colour),
    Triangle(Colour),
    Square(Colour),
    Cross(Colour),
    /// A break in a conductor.
    Gap,
}

impl Symbol {
    pub fn draw(self, canvas: &mut Canvas, (x, y): Xy) {
        match self {
            Self::Line(pen) => canvas.path([(x - 11.0, y), (x + 11.0, y)], pen),
            Self::Patch(colour) => canvas.block((x - 10.0, y - 5.0), (x + 10.0, y + 5.0), colour),
            Self::Ring(colour) => canvas.circle((x, y), 5.5, colour, Some(2.0)),
            Self::Dot(colour) => canvas.circle((x, y), 3.0, colour, None),
            Self::Triangle(colour) => {
                canvas.area([(x - 5.5, y - 4.5), (x + 5.5, y - 4.5), (x, y + 5.0)], colour)
            }
            Self::Square(colour) => {
                canvas.block((x - 4.0, y - 4.0), (x + 4.0, y + 4.0), colour);
                canvas.frame(
                    (x - 4.0, y - 4.0),
                    (x + 4.0, y + 4.0),
                    Pen::solid(if colour == PAPER { INK } else { PAPER }, 1.0),
                );
            }
            Self::Gap => {
                canvas.block((x - 2.5, y - 6.0), (x + 2.5, y + 6.0), PAPER);
                [-2.5, 2.5].into_iter().for_each(|dx| {
                    canvas.path([(x + dx, y - 6.0), (x + dx, y + 6.0)], Pen::solid(INK, 1.4))
                });
            }
            Self::Cross(colour) => {
                [-3.5, 3.5].into_iter().for_each(|dy| {
                    canvas.path([(x - 3.5, y - dy), (x + 3.5, y + dy)], Pen::solid(colour, 1.6))
                });
            }
        }
    }
}

#[derive(Default)]
pub struct Legend(Vec<(Symbol, String)>);

impl Legend {
    /// An entry with no name, or with the name of an earlier one, is left out.
    pub fn add(&mut self, symbol: Symbol, name: &str) {
        if !name.is_empty() && !self.0.iter().any(|entry| entry.1 == name) {
            self.0.push((symbol, name.into()));
        }
    }

    /// Draws it from `top` down, and gives the height of the whole figure.
    pub fn draw(&self, canvas: &mut Canvas, top: f64) -> f64 {
        const LEFT: f64 = 16.0;
        let (mut x, mut y) = (LEFT, top + 10.0);
        for (symbol, name) in &self.0 {
            let name = fitted(name, WIDTH - 70.0, TEXT_PX);
            let width = 44.0 + text_width(&name, TEXT_PX);
            if x + width > WIDTH && x > LEFT {
                (x, y) = (LEFT, y + 19.0);
            }
            symbol.draw(canvas, (x + 11.0, y));
            canvas.text(&name, (x + 27.0, y), Align::Start);
            x += width;
        }
        if self.0.is_empty() { top } else { y + 16.0 }
    }
}
