//! A network made ready for solving.

use super::assembly;
use super::elements::Elements;
use super::fast::{Coupled, Prepared};
use super::newton::{Newton, Pattern, boosters};
use super::solution::Solution;
use crate::error::{Error, ErrorKind, Result};
use crate::network::Network;
use crate::study::Study;
use std::ops::Deref;
use std::sync::OnceLock;

/// The [`Elements`], to which it dereferences, and all that is worked out once for them.
/// It has a stable solution at no load.
#[derive(Clone, Debug)]
pub struct Circuit {
    elements: Elements,
    /// For Newton's method.
    pattern: Pattern,
    pub no_load: Solution,
    /// For the two methods in lanes, once each is wanted.
    prepared: OnceLock<Option<Prepared>>,
    coupled: OnceLock<Option<Coupled>>,
}

impl Circuit {
    pub fn new(study: &Study, network: &Network) -> Result<Self> {
        let refusal = |cause: &str| {
            let remedy = "check for a short circuit, and for boosters that excite themselves";
            study.origin.says(cause, remedy)
        };

        let mut elements = assembly::assemble(study, network);
        let pattern = Pattern::new(&elements)
            .ok_or_else(|| refusal("the network is too large to factorise"))?;
        let no_load = solve_no_load(&elements, &pattern).ok_or_else(|| {
            let cause = "the network has no stable solution even with no load";
            Error::new(ErrorKind::NoSolution, refusal(cause))
        })?;
        assembly::apply_polarity(&mut elements, network, &no_load.v);

        Ok(Self { elements, pattern, no_load, prepared: OnceLock::new(), coupled: OnceLock::new() })
    }

    pub(super) fn newton(&self) -> Newton<'_> {
        Newton::new(&self.elements, &self.pattern)
    }

    /// `None` where the fast path does not apply.
    pub(super) fn prepared(&self) -> Option<&Prepared> {
        self.prepared.get_or_init(|| Prepared::new(&self.elements)).as_ref()
    }

    /// `None` where Newton's method in lanes does not apply.
    pub(super) fn coupled(&self) -> Option<&Coupled> {
        self.coupled.get_or_init(|| Coupled::new(&self.elements, self.prepared()?)).as_ref()
    }
}

impl Deref for Circuit {
    type Target = Elements;

    #[inline]
    fn deref(&self) -> &Elements {
        &self.elements
    }
}

fn solve_no_load(elements: &Elements, pattern: &Pattern) -> Option<Solution> {
    let mut newton = Newton::new(elements, pattern);
    let mut solution = Solution::dead(elements);
    boosters::settle(&mut newton, &mut solution, elements).ok()?;
    newton.polish(&mut solution);
    Some(solution)
}
