//! Settings: keys that are changed from outside the study's file, as by `--set`.
//!
//! A setting changes the study as it was written, which is then resolved afresh.
//! - `setting` is one path and its value.
//! - `path` finds the keys that a path stands for.
//! - `generated` reaches the rows that the study has not written out.
//! - `in_scenarios` does so for the rows that a scenario leaves alone.
//! - `precedence` says which keys give way to which, and `shadows` warns where a setting does.
//! - `apply` does all that to a document.
//! - `reach` says whether the traffic stays as it was.

mod apply;
mod generated;
mod in_scenarios;
mod path;
mod precedence;
mod reach;
mod setting;
mod shadows;

pub use apply::apply;
pub use in_scenarios::warn_in_scenario;
pub use path::{Target, targets};
pub use reach::keeps_traffic;
pub use setting::{Setting, is_set, names_a_setting};

use super::Study;
use crate::error::Result;

impl Study {
    /// The same study with one key changed, as by `--set PATH=VALUE`.
    ///
    /// `path` is `KEY`, `TABLE.KEY` or `TABLE.ID.KEY`, with `*` for every row. `value` is written as
    /// in a study, but text needs no quotes. An empty one removes the key.
    ///
    /// # Errors
    /// If the path leads nowhere, or the changed study is refused.
    pub fn set(&self, path: &str, value: impl ToString) -> Result<Self> {
        self.set_all([(path, value)])
    }

    /// The same for several keys, which are checked together once all are set.
    ///
    /// # Errors
    /// As for [`Study::set`].
    pub fn set_all(
        &self,
        settings: impl IntoIterator<Item = (impl AsRef<str>, impl ToString)>,
    ) -> Result<Self> {
        let mut recipe = self.source.recipe.clone();
        for (path, value) in settings {
            let is_in_a_scenario = self.scenario.is_some();
            recipe.settings.push(Setting::new(path.as_ref(), &value.to_string(), is_in_a_scenario));
        }
        recipe.read(self.files.afresh())?.in_scenario(self.scenario_id())
    }

    /// Whether later settings have left nothing of this one.
    pub(crate) fn has_replaced(&self, setting: &Setting) -> bool {
        let origin = setting.origin();
        self.warnings.iter().any(|warning| {
            warning.file() == origin.file.as_deref() && warning.cause() == shadows::REPLACED
        })
    }

    /// In the order in which they were made.
    pub(crate) fn settings(&self) -> &[Setting] {
        &self.source.recipe.settings
    }
}
