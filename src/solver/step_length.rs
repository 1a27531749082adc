//! How far to go along a Newton step: to where the energy E stops falling.
//!
//! With t the multiple of the step, only the slope E′(t) is used, never E itself. The caller works
//! that out, so all forms of Newton's method take the same way to a root.

use super::elements::Elements;

/// One step moves a vehicle of given power by at most this share of the highest no-load voltage.
/// So short a step cannot jump over a ridge of E into another root's valley.
const MOST_MOVE_SHARE: f64 = 1.0 / 8.0;
/// Vehicles count as moving by this much at least, which keeps the longest step finite.
const LEAST_MOVE_V: f64 = 1e-12;

/// A step is doubled while E still falls at more than this share of its first rate.
const STEEP_SHARE: f64 = 0.5;
/// It is not doubled once it is this many times the full step.
const MOST_STRETCH: f64 = 1e6;

/// A step may end where E rises again, at up to this share of the rate at which it first fell.
const FLAT_SHARE: f64 = 0.1;
/// The search ends after this many halvings, whatever it has found.
const MOST_HALVINGS: u32 = 100;

/// How far the Jacobian departs from the true one in order to be positive definite.
#[derive(Clone, Copy, PartialEq)]
pub enum Slopes {
    True,
    NotNegative,
    /// Rounding has swamped a weak tie to earth or to a source.
    Stiffened,
}

impl Slopes {
    pub fn kept_s(self, slope_s: f64) -> f64 {
        if self == Self::True { slope_s } else { slope_s.max(0.0) }
    }
}

/// What is known of a step before any length is tried.
pub struct Outset {
    /// E′(0).
    pub slope: f64,
    /// The most that the full step moves a vehicle of given power.
    pub farthest_v: f64,
    /// Those with which the step was found.
    pub slopes: Slopes,
}

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    /// Other slopes than the true ones make the matrix too stiff, and so the step too short.
    Stretching,
    Testing,
    /// Ending just past a kink gives the next step the slope that holds there.
    Halving {
        left: u32,
    },
    Done,
}

/// A search that asks for E′ at one length after another.
#[derive(Clone, Copy)]
pub struct LengthSearch {
    at_start: f64,
    longest: f64,
    low: f64,
    high: f64,
    phase: Phase,
}

impl LengthSearch {
    /// No step at all.
    pub const STAY: Self =
        Self { at_start: 0.0, longest: 0.0, low: 0.0, high: 0.0, phase: Phase::Done };

    pub fn new(elements: &Elements, outset: Outset) -> Self {
        let longest = elements.scale_v * MOST_MOVE_SHARE / outset.farthest_v.max(LEAST_MOVE_V);
        let phase = match outset.slopes {
            _ if outset.slope >= 0.0 => Phase::Done,
            Slopes::True => Phase::Testing,
            Slopes::NotNegative | Slopes::Stiffened => Phase::Stretching,
        };
        Self { at_start: outset.slope, longest, low: 0.0, high: longest.min(1.0), phase }
    }

    /// The length that it ends with, where `slope_at` gives E′.
    pub fn run(mut self, slope_at: impl Fn(f64) -> f64) -> f64 {
        while !self.is_done() {
            self.hear(slope_at(self.length()));
        }
        self.length()
    }

    pub fn is_done(&self) -> bool {
        self.phase == Phase::Done
    }

    /// The length to try next or, once it is done, to take.
    pub fn length(&self) -> f64 {
        match self.phase {
            Phase::Halving { .. } => f64::midpoint(self.low, self.high),
            _ => self.high,
        }
    }

    /// Takes E′ at [`Self::length`].
    pub fn hear(&mut self, slope: f64) {
        let tried = self.length();
        let is_steep = slope < STEEP_SHARE * self.at_start;
        let is_flat = slope <= -FLAT_SHARE * self.at_start;

        match self.phase {
            Phase::Done => {}
            Phase::Stretching if is_steep && tried < self.longest.min(MOST_STRETCH) => {
                self.low = tried;
                self.high = self.longest.min(2.0 * tried);
            }
            Phase::Stretching | Phase::Testing => {
                let halving = Phase::Halving { left: MOST_HALVINGS };
                self.phase = if is_flat { Phase::Done } else { halving };
            }
            Phase::Halving { left } => {
                let still_falls = slope < 0.0;
                if still_falls {
                    self.low = tried;
                } else {
                    self.high = tried;
                }
                let ends = left == 1 || is_flat && !still_falls;
                self.phase = if ends { Phase::Done } else { Phase::Halving { left: left - 1 } };
            }
        }
    }
}
