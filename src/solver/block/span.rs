//! What holds within a solved span in each lane, in closed form. x runs from 0 to 1 along it.
//!
//! Each value is the sum of three parts: what the potentials at the ends make, and what the
//! vehicles and the even load add while both ends are held at zero.

use super::seat::Seat;
use crate::lanes::Lanes;
use crate::solver::elements::Span;
use crate::solver::span::SpanState;
use crate::solver::vehicle::Vehicle;
use crate::study::Draw;

/// A span in the slices of a block.
pub struct SpanLanes<'a> {
    pub span: &'a Span,
    pub line_ends_v: [&'a Lanes; 2],
    pub rail_ends_v: [&'a Lanes; 2],
    pub seats: &'a [Seat],
}

/// The heat in a span.
pub struct Losses {
    pub line_w: Lanes,
    /// With that in the earth.
    pub rail_w: Lanes,
}

/// Potentials.
impl<'a> SpanLanes<'a> {
    /// No current enters it between its ends, in any lane.
    #[inline(always)]
    pub fn is_unloaded(&self) -> bool {
        self.seats.is_empty() && self.span.even_a == 0.0
    }

    /// How far the line at x lies below the straight line between its ends.
    #[inline(always)]
    pub fn line_sag_v(&self, x: Lanes) -> Lanes {
        let mut drawn_a = self.span.even_a / 2.0 * x * (1.0 - x);
        for seat in self.seats {
            drawn_a += x.min(seat.fraction) * (1.0 - x.max(seat.fraction)) * seat.current_a;
        }
        self.span.line_ohm * drawn_a
    }

    /// What the loads add to the rails at x, where the two ends have these weights.
    #[inline(always)]
    pub fn rail_rise_v(&self, x: Lanes, [a, b]: [Lanes; 2]) -> Lanes {
        let Span { leaky, rail_ohm, even_a, .. } = self.span;
        let mut entering_a = Lanes::ZERO;
        for seat in self.seats {
            let [to_start, to_end] = seat.rail_weights;
            entering_a += x.le(seat.fraction).pick(b * to_start, a * to_end) * seat.current_a;
        }

        let mut rise_v = rail_ohm * leaky.sh1 * entering_a;
        if *even_a != 0.0 {
            rise_v += rail_ohm * even_a * leaky.bulge_in_lanes(x);
        }
        rise_v
    }

    #[inline(always)]
    pub fn rail_under_v(&self, seat: &Seat) -> Lanes {
        let [a, b] = seat.rail_weights;
        let from_ends_v = a * *self.rail_ends_v[0] + b * *self.rail_ends_v[1];
        from_ends_v + self.rail_rise_v(seat.fraction, seat.rail_weights)
    }

    #[inline(always)]
    pub fn mean_rail_v(&self) -> Lanes {
        let Span { leaky, rail_ohm, even_a, .. } = self.span;
        let mut mean_v = leaky.end_share * (*self.rail_ends_v[0] + *self.rail_ends_v[1]);
        if *even_a != 0.0 {
            mean_v += Lanes::splat(rail_ohm * even_a * leaky.mean_bulge());
        }
        for seat in self.seats {
            mean_v += *rail_ohm * leaky.bulge_in_lanes(seat.fraction) * seat.current_a;
        }
        mean_v
    }

    /// A bound on how far the rails lie off the straight line between their ends. A vehicle adds
    /// most under itself, and an even load in the middle.
    #[inline(always)]
    pub fn rail_bend_v(&self) -> Lanes {
        let Span { leaky, rail_ohm, even_a, .. } = self.span;
        let greatest_end_v = self.rail_ends_v[0].abs().max(self.rail_ends_v[1].abs());
        let mut bend_v = leaky.sag_share() * greatest_end_v + rail_ohm * even_a.abs() / 8.0;
        for seat in self.seats {
            let [a, b] = seat.rail_weights;
            bend_v += rail_ohm * leaky.sh1 * a * b * seat.current_a.abs();
        }
        bend_v
    }

    /// One lane alone, with each vehicle as the current that it draws.
    pub fn in_lane<'v>(&self, lane: usize, vehicles: &'v mut Vec<Vehicle>) -> SpanState<'v>
    where
        'a: 'v,
    {
        vehicles.clear();
        for seat in self.seats {
            let Some(demand) = seat.demand(lane) else { break };
            vehicles.push(Vehicle {
                demand,
                span: seat.span,
                draw: Draw::Amps(self.span.polarity * seat.current_a[lane]),
                taper: 0,
                polarity: self.span.polarity,
                weights: seat.weights().map(|weight| weight[lane]),
                even_drop_v: seat.even_drop_v[lane],
                current_a: seat.current_a[lane],
                voltage_v: seat.voltage_v[lane],
            });
        }
        SpanState {
            span: self.span,
            line_ends_v: self.line_ends_v.map(|volts| volts[lane]),
            rail_ends_v: self.rail_ends_v.map(|volts| volts[lane]),
            vehicles,
        }
    }
}

/// Power and leakage.
impl SpanLanes<'_> {
    /// The power that the even load takes.
    #[inline(always)]
    pub fn even_load_w(&self) -> Lanes {
        let mean_of_ends_v = (*self.line_ends_v[0] + *self.line_ends_v[1]) * 0.5;
        let mean_line_v = mean_of_ends_v - self.span.line_ohm * self.mean_drawn_a();
        self.span.even_a * (mean_line_v - self.mean_rail_v())
    }

    /// The mean sag of the line for each of its ohms: Σ I·ξ(1 − ξ)/2 + Q/12.
    #[inline(always)]
    fn mean_drawn_a(&self) -> Lanes {
        let mut drawn_a = Lanes::splat(self.span.even_a / 12.0);
        for seat in self.seats {
            drawn_a += seat.current_a * seat.fraction * (1.0 - seat.fraction) * 0.5;
        }
        drawn_a
    }

    /// Heat in the line, and in rails and earth. The end potentials and the loads within
    /// contribute separately, since their fields are orthogonal.
    #[inline(always)]
    pub fn losses_w(&self) -> Losses {
        let Span { leaky, line_ohm, rail_ohm, earth_s, even_a, .. } = *self.span;
        let [&a, &b] = self.line_ends_v;
        let [&c, &d] = self.rail_ends_v;

        // The ends: the heat in the line, and in the three branches of the rails' π.
        let mut line_w = (a - b).squared() * line_ohm.recip();
        let along_rail_w = (c - d).squared() * (rail_ohm * leaky.sh1).recip();
        let to_earth_w = earth_s * leaky.end_share * (c * c + d * d);
        let mut rail_w = along_rail_w + to_earth_w;

        // Each load: its current times the sag of the line, and times the rise of the rails.
        for seat in self.seats {
            line_w += seat.current_a * self.line_sag_v(seat.fraction);
            rail_w += seat.current_a * self.rail_rise_v(seat.fraction, seat.rail_weights);
        }
        if even_a != 0.0 {
            line_w += even_a * line_ohm * self.mean_drawn_a();
            rail_w += even_a * (self.mean_rail_v() - leaky.end_share * (c + d));
        }
        Losses { line_w, rail_w }
    }

    /// The current that leaves the rails: G times the mean of the potential's positive part.
    /// Only for a span with no even load.
    #[inline(always)]
    pub fn stray_a(&self) -> Lanes {
        let Span { leaky, earth_s, .. } = self.span;
        let [&start_v, &end_v] = self.rail_ends_v;
        if *earth_s == 0.0 {
            return Lanes::ZERO;
        }

        // With no load within, the potential keeps the sign that both ends have.
        if self.seats.is_empty() && !(start_v * end_v).lt(0.0).any() {
            return earth_s * leaky.end_share * (start_v + end_v).max(0.0);
        }

        let mut area_v = Lanes::ZERO;
        let mut from = Lanes::ZERO;
        let mut from_v = start_v;
        for seat in self.seats {
            let under_v = self.rail_under_v(seat);
            area_v += leaky.positive_area_v([from_v, under_v], seat.fraction - from);
            from = seat.fraction;
            from_v = under_v;
        }
        area_v += leaky.positive_area_v([from_v, end_v], 1.0 - from);
        *earth_s * area_v
    }
}
