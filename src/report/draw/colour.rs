//! Okabe and Ito's colours, which stay apart for the colour-blind. Dashes keep them apart in grey.

use plotters::style::RGBColor;

pub type Colour = RGBColor;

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

/// `share` of the colour on white.
pub fn tint(RGBColor(red, green, blue): Colour, share: f64) -> Colour {
    let mix = |channel: u8| (255.0 - share * f64::from(255 - channel)).round() as u8;
    RGBColor(mix(red), mix(green), mix(blue))
}
