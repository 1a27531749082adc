//! The progress of a job that has several parts, which may run at the same time.

use crate::simulation::Control;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// What it reports never goes back. Once it has been stopped, it tells every part to stop.
pub struct Progress<'a> {
    control: Control<'a>,
    /// Each part's share of the whole.
    shares: Vec<f64>,
    state: Mutex<State>,
}

struct State {
    /// The furthest that each part has come, from 0 to 1.
    parts_done: Vec<f64>,
    whole_done: f64,
    is_stopped: bool,
}

impl<'a> Progress<'a> {
    /// `weights` say how long each part takes against the others.
    pub fn new(control: Control<'a>, weights: &[f64]) -> Self {
        let total: f64 = weights.iter().sum();
        let shares = weights.iter().map(|weight| weight / total).collect();
        let parts_done = vec![0.0; weights.len()];
        let state = State { parts_done, whole_done: 0.0, is_stopped: false };
        Self { control, shares, state: Mutex::new(state) }
    }

    pub fn in_equal_parts(control: Control<'a>, count: usize) -> Self {
        Self::new(control, &vec![1.0; count])
    }

    /// The control of one part.
    pub fn part(&self, index: usize) -> impl Fn(f64) -> bool + Sync {
        move |done| self.report(index, done)
    }

    /// False if the job is to stop.
    pub fn report(&self, part: usize, done: f64) -> bool {
        // The lock is held through the call, so that reports arrive in their order.
        let mut state = self.state();
        if state.is_stopped {
            return false;
        }

        let advance = (done.min(1.0) - state.parts_done[part]).max(0.0);
        state.parts_done[part] += advance;
        state.whole_done += advance * self.shares[part];
        state.is_stopped = !(self.control)(state.whole_done.min(1.0));
        !state.is_stopped
    }

    /// Ends the parts that still run, since nothing will come of them.
    pub fn stop(&self) {
        self.state().is_stopped = true;
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// By hand, with shares of a quarter and three quarters.
    #[test]
    fn parts_add_up_by_their_weights_and_none_goes_back() {
        let heard = Mutex::new(Vec::new());
        let control = |done: f64| {
            heard.lock().unwrap().push(done);
            true
        };
        let progress = Progress::new(&control, &[1.0, 3.0]);
        for (part, done) in [(1, 0.5), (0, 1.0), (1, 0.25), (1, 1.0)] {
            progress.report(part, done);
        }
        assert_eq!(*heard.lock().unwrap(), [0.375, 0.625, 0.625, 1.0]);
    }

    #[test]
    fn one_refusal_stops_every_part() {
        let refuses_once = |done: f64| done != 0.25;
        let progress = Progress::in_equal_parts(&refuses_once, 2);
        assert!(progress.report(0, 0.25));
        assert!(!progress.report(0, 0.5));
        assert!(!progress.report(1, 0.5));
    }
}
