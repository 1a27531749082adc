//! Okabe and Ito's colours, which stay apart for the colour-blind. Dashes keep them apart in grey.

use std::fmt;

/// Red, green and blue. `Display` writes it as SVG does.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Colour(pub u8, pub u8, pub u8);

impl fmt::Display for Colour {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(red, green, blue) = *self;
        write!(f, "#{:06X}", u32::from_be_bytes([0, red, green, blue]))
    }
}

pub const INK: Colour = Colour(30, 30, 30);
pub const GREY: Colour = Colour(120, 120, 120);
pub const FAINT: Colour = Colour(226, 226, 226);
pub const PAPER: Colour = Colour(255, 255, 255);
pub const NAVY: Colour = Colour(0, 94, 158);
pub const RUST: Colour = Colour(200, 72, 0);
pub const TEAL: Colour = Colour(0, 138, 100);
pub const AMBER: Colour = Colour(230, 159, 0);
pub const PLUM: Colour = Colour(170, 80, 140);
pub const SKY: Colour = Colour(86, 180, 233);

/// `share` of the colour on white.
pub fn tint(Colour(red, green, blue): Colour, share: f64) -> Colour {
    let mix = |channel: u8| (255.0 - share * f64::from(255 - channel)).round() as u8;
    Colour(mix(red), mix(green), mix(blue))
}
