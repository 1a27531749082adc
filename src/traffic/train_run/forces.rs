//! The forces on a train, and what they cost at the pantograph. Speeds are in m/s.

use crate::study::{Draw, Drive, Effort, GRAVITY, Train};

/// Rails in a tunnel are damp, and grip a fifth less.
pub const TUNNEL_GRIP: f64 = 0.8;
/// A curve formula has a pole at R = c, and holds only above this many times that radius.
const LEAST_RADIUS_FACTOR: f64 = 1.25;

/// Beyond the end of its table a series motor's effort falls as the inverse square of the speed…
const EFFORT_FALLING_POWER: i32 = 2;
/// …and its current as the inverse of the speed.
const CURRENT_FALLING_POWER: i32 = 1;

/// The speed at which a series motor's tables are read depends on its current, and is iterated this often.
const TABLE_SPEED_STEPS: usize = 4;
/// The motors' resistance drops at most this share of the rated voltage, so that a back EMF remains.
const MOST_DROP_SHARE: f64 = 0.9;
/// The back EMF, which divides, counts as at least this share of the rated voltage.
const LEAST_EMF_SHARE: f64 = 0.01;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Surroundings {
    Open,
    Tunnel,
}

impl Train {
    pub fn weight_n(&self) -> f64 {
        self.mass_kg * GRAVITY
    }

    /// A + B·v + C·v² (Davis). A tunnel multiplies C.
    #[inline]
    pub fn resistance_n(&self, speed: f64, surroundings: Surroundings) -> f64 {
        let [a, b, c] = self.davis;
        let air_factor = match surroundings {
            Surroundings::Open => 1.0,
            Surroundings::Tunnel => self.tunnel_factor,
        };
        a + speed * (b + speed * c * air_factor)
    }

    /// (a − b·R)/(R − c) in N/kN; `None` if the formula does not hold for so sharp a curve.
    pub fn curve_permille(&self, radius_m: f64) -> Option<f64> {
        let [a, b, c] = self.curve;
        let holds = radius_m > LEAST_RADIUS_FACTOR * c;
        holds.then(|| ((a - b * radius_m) / (radius_m - c)).max(0.0))
    }

    /// μ·g, the most that the wheels pass to the rails for each kilogram on them.
    #[inline]
    fn grip_n_per_kg(&self, surroundings: Surroundings) -> f64 {
        let share = match surroundings {
            Surroundings::Open => 1.0,
            Surroundings::Tunnel => TUNNEL_GRIP,
        };
        self.adhesion * GRAVITY * share
    }

    /// What the motors can give, at the speed that their tables are read at.
    #[inline]
    fn motor_n(&self, speed: f64) -> f64 {
        match &self.effort {
            Effort::Table(table) => table.at(speed, EFFORT_FALLING_POWER),
            Effort::Limits { force_n, power_w } => force_n.min(power_w / speed),
        }
    }

    /// What the motors give, as far as the driven wheels grip.
    #[inline]
    pub fn effort_n(&self, speed: f64, surroundings: Surroundings) -> f64 {
        self.motor_n(speed).min(self.grip_n_per_kg(surroundings) * self.driven_kg)
    }

    /// What the brakes give, as far as all wheels grip.
    pub fn brake_n(&self, surroundings: Surroundings) -> f64 {
        self.max_brake_n.min(self.grip_n_per_kg(surroundings) * self.mass_kg)
    }

    /// The steepest straight gradient in the open on which the train can start.
    pub fn ruling_gradient_permille(&self) -> f64 {
        let effort_n = self.effort_n(0.0, Surroundings::Open);
        let resistance_n = self.resistance_n(0.0, Surroundings::Open);
        1000.0 * (effort_n - resistance_n) / self.weight_n()
    }

    /// At U in place of U₀, a series motor gives the same effort for the same current at
    /// (U − I·r)/(U₀ − I·r) of the speed. This is the speed at which to read its tables.
    #[inline]
    pub fn table_speed(&self, speed: f64, line_v: Option<f64>) -> f64 {
        let Drive::Series { current_a, rated_v, motor_ohm } = &self.drive else { return speed };
        let Some(line_v) = line_v else { return speed };

        let mut table_speed = speed;
        for _ in 0..TABLE_SPEED_STEPS {
            let amps = current_a.at(table_speed, CURRENT_FALLING_POWER);
            let drop_v = (amps * motor_ohm).min(MOST_DROP_SHARE * rated_v);
            let emf_v = (line_v - drop_v).max(LEAST_EMF_SHARE * rated_v);
            table_speed = speed * (rated_v - drop_v) / emf_v;
        }
        table_speed
    }

    /// The drive's demand for a force at the wheel: watts, or amps for series motors.
    #[inline]
    pub fn drawn(&self, force_n: f64, speed: f64, table_speed: f64) -> f64 {
        match &self.drive {
            Drive::Converter { efficiency, .. } if force_n >= 0.0 => force_n * speed / efficiency,
            // The motors brake no harder than they pull, and friction does the rest.
            Drive::Converter { efficiency, regen_from_m_per_s: Some(least) } if speed > *least => {
                let electric_n = force_n.max(-self.effort_n(speed, Surroundings::Open));
                electric_n * speed * efficiency
            }
            // Part effort stands for notching on and off.
            Drive::Series { current_a, .. } if force_n > 0.0 => {
                let share = (force_n / self.motor_n(table_speed)).min(1.0);
                current_a.at(table_speed, CURRENT_FALLING_POWER) * share
            }
            _ => 0.0,
        }
    }

    /// What turns the unit of [`Train::drawn`] into watts.
    #[inline]
    pub fn watts_per_drawn(&self) -> f64 {
        match self.drive {
            Drive::Converter { .. } => 1.0,
            Drive::Series { rated_v, .. } => rated_v,
        }
    }

    /// In the unit of [`Train::drawn`].
    #[inline]
    pub fn auxiliaries_drawn(&self) -> f64 {
        self.auxiliaries_w / self.watts_per_drawn()
    }

    /// A value in the unit of [`Train::drawn`], as a demand on the network.
    #[inline]
    pub fn draw(&self, drawn: f64) -> Draw {
        match self.drive {
            Drive::Converter { .. } => Draw::Kw(drawn / 1000.0),
            Drive::Series { .. } => Draw::Amps(drawn),
        }
    }
}
