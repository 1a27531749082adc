//! The forces on a train, and what they cost at the pantograph.

use crate::study::{Drive, Effort, GRAVITY, Train};

/// Rails in a tunnel are damp, and grip a fifth less.
pub const TUNNEL_GRIP: f64 = 0.8;

impl Train {
    pub fn weight_n(&self) -> f64 {
        self.mass_kg * GRAVITY
    }

    pub fn resistance_n(&self, speed: f64, tunnel: bool) -> f64 {
        let [a, b, c] = self.davis;
        a + speed * (b + speed * c * if tunnel { self.tunnel_factor } else { 1.0 })
    }

    /// In N/kN; `None` if the formula does not hold for so sharp a curve.
    pub fn curve_permille(&self, radius_m: f64) -> Option<f64> {
        let [a, b, c] = self.curve;
        (radius_m > 1.25 * c).then(|| ((a - b * radius_m) / (radius_m - c)).max(0.0))
    }

    fn grip(&self, tunnel: bool) -> f64 {
        self.adhesion * GRAVITY * if tunnel { TUNNEL_GRIP } else { 1.0 }
    }

    /// What the motors can give, at the speed that their tables are read at.
    fn motor_n(&self, speed: f64) -> f64 {
        match &self.effort {
            Effort::Table(table) => table.at(speed, 2),
            Effort::Limits { force_n, power_w } => force_n.min(power_w / speed),
        }
    }

    pub fn effort_n(&self, speed: f64, tunnel: bool) -> f64 {
        self.motor_n(speed).min(self.grip(tunnel) * self.driven_kg)
    }

    pub fn brake_n(&self, tunnel: bool) -> f64 {
        self.max_brake_n.min(self.grip(tunnel) * self.mass_kg)
    }

    /// The steepest straight gradient in the open on which the train can start.
    pub fn ruling_gradient_permille(&self) -> f64 {
        1000.0 * (self.effort_n(0.0, false) - self.resistance_n(0.0, false)) / self.weight_n()
    }

    /// At U in place of U₀, a series motor gives the same effort for the same current at
    /// (U − I·r)/(U₀ − I·r) of the speed. This is the speed at which to read its tables.
    pub fn table_speed(&self, speed: f64, line_v: Option<f64>) -> f64 {
        let (Drive::Series { current_a, rated_v, motor_ohm }, Some(line_v)) = (&self.drive, line_v)
        else {
            return speed;
        };
        (0..4).fold(speed, |table_speed, _| {
            let drop_v = (current_a.at(table_speed, 1) * motor_ohm).min(0.9 * rated_v);
            speed * (rated_v - drop_v) / (line_v - drop_v).max(0.01 * rated_v)
        })
    }

    /// The drive's demand for a force at the wheel: watts, or amps for series motors.
    pub fn drawn(&self, force_n: f64, speed: f64, table_speed: f64) -> f64 {
        match &self.drive {
            Drive::Converter { efficiency, .. } if force_n >= 0.0 => force_n * speed / efficiency,
            Drive::Converter { efficiency, regen_from_m_per_s: Some(least) } if speed > *least => {
                force_n.max(-self.effort_n(speed, false)) * speed * efficiency
            }
            // Part effort stands for notching on and off.
            Drive::Series { current_a, .. } if force_n > 0.0 => {
                current_a.at(table_speed, 1) * (force_n / self.motor_n(table_speed)).min(1.0)
            }
            _ => 0.0,
        }
    }

    /// What turns the unit of [`Train::drawn`] into watts.
    pub fn watts_per_drawn(&self) -> f64 {
        if let Drive::Series { rated_v, .. } = self.drive { rated_v } else { 1.0 }
    }

    pub fn auxiliaries_drawn(&self) -> f64 {
        self.auxiliaries_w / self.watts_per_drawn()
    }

    pub fn draw(&self, drawn: f64) -> crate::study::Draw {
        match self.drive {
            Drive::Converter { .. } => crate::study::Draw::Kw(drawn / 1000.0),
            Drive::Series { .. } => crate::study::Draw::Amps(drawn),
        }
    }
}
