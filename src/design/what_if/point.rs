//! How one changed study came out, in a form that can travel between machines.

use crate::assessment::{Assessed, Assessment, FAILED_CASES, Scope, Trial, Variant};
use crate::error::{self, Diagnostic, Error, ErrorKind, Result};
use crate::packing::{pack, unpack};
use crate::rules::{Check, Verdict};
use crate::simulation::Control;
use crate::study::Study;
use crate::traffic::Traffic;
use serde::{Deserialize, Serialize};

/// The points of one sweep must all come from one release.
const LABEL: &str = concat!("point of a sweep by railvolt ", env!("CARGO_PKG_VERSION"));

/// The checks of one point of a sweep.
#[derive(Clone, Debug)]
pub struct SweepPoint {
    pub(crate) outcome: Outcome,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Outcome {
    /// Each rule in its worst case.
    pub checks: Vec<PointCheck>,
    /// What the verdict covers, and what was conceded for it.
    pub remarks: Vec<String>,
    /// Its traffic was refused, which counts as a failure.
    pub is_refused: bool,
    #[serde(with = "error::packed")]
    pub warnings: Vec<Diagnostic>,
}

/// What a table and a figure need of a [`Check`].
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct PointCheck {
    pub rule_set: String,
    pub rule: String,
    pub value: Option<f64>,
    pub limit: Option<f64>,
    pub unit: String,
    #[serde(with = "PackedVerdict")]
    pub verdict: Verdict,
    pub location: String,
    pub time_s: Option<f64>,
    pub margin_percent: Option<f64>,
    pub note: String,
    pub case: String,
    pub case_class: String,
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Verdict")]
enum PackedVerdict {
    Pass,
    NotAssessed,
    Fail,
}

impl PointCheck {
    fn of(check: Check) -> Self {
        Self {
            rule_set: check.rule_set,
            rule: check.rule,
            value: check.value,
            limit: check.limit,
            unit: check.unit.into(),
            verdict: check.verdict,
            location: check.location,
            time_s: check.time_s,
            margin_percent: check.margin_percent,
            note: check.note,
            case: check.case,
            case_class: check.case_class.into(),
        }
    }

    /// It counts the scenarios or the outages that fail, and so only repeats other checks.
    pub fn is_a_tally(&self) -> bool {
        self.rule == FAILED_CASES
    }
}

impl SweepPoint {
    /// `shared` is the study's traffic, if it has been made already. A study that has no solution,
    /// or whose trains cannot run, fails.
    pub(crate) fn assess(
        study: &Study,
        shared: Option<&Traffic>,
        scope: Scope,
        control: Control,
    ) -> Result<Self> {
        let traffic =
            shared.map_or_else(|| Assessment::traffic(study, scope), |own| Ok(own.clone()));
        let assessed =
            traffic.and_then(|traffic| Assessment::plain(study, &traffic, scope, control));
        let outcome = match assessed {
            Ok(Assessed { assessment, normal, .. }) => Outcome {
                checks: assessment.checks(study).into_iter().map(PointCheck::of).collect(),
                remarks: assessment.remarks(study),
                is_refused: false,
                warnings: normal?.warnings(),
            },
            Err(error) => Outcome::unsolved(study, &error, control)?,
        };
        Ok(Self { outcome })
    }

    /// The worst verdict of its checks; [`Verdict::NotAssessed`] if there are none.
    pub fn verdict(&self) -> Verdict {
        let verdicts = self.outcome.checks.iter().map(|check| check.verdict);
        verdicts.max().unwrap_or(Verdict::NotAssessed)
    }

    /// Whether all their checks have the same figures.
    pub(crate) fn is_like(&self, other: &Self) -> bool {
        let figures = |check: &PointCheck| (check.value, check.limit, check.verdict);
        self.outcome.checks.iter().map(figures).eq(other.outcome.checks.iter().map(figures))
    }

    /// The check that is furthest from a pass; `None` if all pass, or there are none.
    pub(crate) fn governing(&self) -> Option<&PointCheck> {
        let verdict = self.verdict();
        let checks = self.outcome.checks.iter();
        let with_it = checks.filter(|check| check.verdict == verdict && verdict != Verdict::Pass);
        let margin = |check: &PointCheck| check.margin_percent.unwrap_or(f64::NEG_INFINITY);
        with_it.min_by(|one, other| {
            one.is_a_tally().cmp(&other.is_a_tally()).then(margin(one).total_cmp(&margin(other)))
        })
    }

    /// The point as bytes, for the machine that gathers the sweep.
    ///
    /// # Errors
    /// If it cannot be encoded.
    pub fn pack(&self) -> Result<Vec<u8>> {
        pack(LABEL, &self.outcome)
    }

    /// The point that [`SweepPoint::pack`] was called on.
    ///
    /// # Errors
    /// If the bytes are not those of a point, or come from another release.
    pub fn unpack(bytes: &[u8]) -> Result<Self> {
        Ok(Self { outcome: unpack(LABEL, bytes)? })
    }
}

impl Outcome {
    fn unsolved(study: &Study, error: &Error, control: Control) -> Result<Self> {
        let trial = Trial::new(Variant::of(study), study, Err(error), Scope::default(), control)?;
        Ok(Self {
            checks: trial.checks.into_iter().map(PointCheck::of).collect(),
            remarks: Vec::new(),
            is_refused: error.kind() == ErrorKind::Input,
            warnings: study.warnings.clone(),
        })
    }
}
