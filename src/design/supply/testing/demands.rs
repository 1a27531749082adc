//! A design must pass every check. The one exception is a rule that lacks data which no purchase
//! gives, such as the rating of a feeder: that stays "not assessed", and so does the design.

use crate::assessment::Trial;
use crate::rules::{Check, Verdict};

#[derive(Clone, Debug, Default)]
pub struct Demands {
    open: Vec<OpenRule>,
}

#[derive(Clone, Debug)]
struct OpenRule {
    like: Check,
    /// It is beyond its limit whatever is bought, for a reason that the study leaves open.
    may_be_beyond: bool,
}

impl Demands {
    /// `stoutest` has, for each type of substation, the cases of the scheme with everything.
    /// A rule is open if one of those leaves it unassessed, and none passes it in all its cases.
    pub fn new(stoutest: &[Vec<Trial>]) -> Self {
        let checks_of = |trials: &'_ [Trial]| -> Vec<Check> {
            trials.iter().flat_map(|trial| trial.checks.clone()).collect()
        };
        let by_scheme: Vec<Vec<Check>> = stoutest.iter().map(|trials| checks_of(trials)).collect();
        let all = || by_scheme.iter().flatten();

        let mut open: Vec<OpenRule> = Vec::new();
        for check in all().filter(|check| check.verdict == Verdict::NotAssessed) {
            let is_own = |other: &&Check| other.is_of_same_rule(check);
            let holds_in = |checks: &Vec<Check>, test: &dyn Fn(&Check) -> bool| {
                let mut own = checks.iter().filter(is_own).peekable();
                own.peek().is_some() && own.all(test)
            };
            let can_pass =
                by_scheme.iter().any(|own| holds_in(own, &|own| own.verdict == Verdict::Pass));
            let can_be_within = by_scheme.iter().any(|own| holds_in(own, &|own| !is_beyond(own)));

            if !can_pass && !open.iter().any(|known| known.like.is_of_same_rule(check)) {
                open.push(OpenRule { like: check.clone(), may_be_beyond: !can_be_within });
            }
        }
        Self { open }
    }

    pub fn allow(&self, check: &Check) -> bool {
        match check.verdict {
            Verdict::Pass => true,
            Verdict::Fail => false,
            Verdict::NotAssessed => self.open.iter().any(|rule| {
                rule.like.is_of_same_rule(check) && (rule.may_be_beyond || !is_beyond(check))
            }),
        }
    }

    /// The worst of the checks that they do not allow.
    pub fn breach<'a>(&self, checks: impl IntoIterator<Item = &'a Check>) -> Option<&'a Check> {
        let breaches = checks.into_iter().filter(|check| !self.allow(check));
        breaches.reduce(|worst, next| if next.is_worse_than(worst) { next } else { worst })
    }
}

fn is_beyond(check: &Check) -> bool {
    check.margin_percent.is_some_and(|margin| margin < 0.0)
}
