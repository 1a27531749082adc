//! Which cases and checks a job asks for.

/// What is assessed beside normal service.
#[derive(Clone, Copy, Debug, Default)]
pub struct Scope {
    pub scenarios: bool,
    pub outages: bool,
    /// Each bond is an outage, whatever kinds the study names.
    pub broken_bonds: bool,
    /// In normal service, in the scenarios, and in the outages of the study's `[outages]`.
    pub faults: bool,
    /// The job holds logged rail potential to the limits too.
    pub logs: bool,
    /// The traffic is run for the peak loads on the breakers, and its own rules are not judged.
    pub only_faults: bool,
}
