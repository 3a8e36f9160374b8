//! Making the goldens of a user's scenes, and the tolerances of their dumps.

use std::path::PathBuf;

use judge::{Blessed, Golden, Tolerance};
use trial::{Source, Trial, tolerance};

use super::{Check, Error};

impl Check {
    /// Makes what the software model draws the golden of each chosen scene of a folder.
    pub fn bless(&self) -> Result<Vec<(PathBuf, Blessed)>, Error> {
        let mut roles = self.sources.clone();
        let chosen = self.names()?;
        for trial in &self.trials {
            let (path, role) = (trial.golden()?.path(), format!("the golden of {}", trial.name));
            match chosen.contains(&trial.name.as_str()) {
                true => roles.output(path, role),
                false => roles.input(path, role),
            };
        }
        roles.check()?;
        // All are drawn first, so that a bad file leaves every golden as it was.
        let drawn = self.each(|trial| Ok((trial.golden()?.clone(), trial.draw_golden()?)))?;
        let bless = |(golden, picture): &(Golden, _)| {
            Ok((golden.path().to_owned(), golden.bless(picture)?))
        };
        drawn.iter().map(bless).collect()
    }

    /// For each chosen dump that states no tolerance and needs one: the file that would state it,
    /// and how far right emulators may differ on its gradients, filtering and fog. This is slow, so
    /// it is done only if that file `is_wanted`.
    pub fn propose_tolerances(
        &self,
        is_wanted: impl Fn(&PathBuf) -> bool + Sync,
    ) -> Result<Vec<(PathBuf, Tolerance)>, Error> {
        let propose = |trial: &Trial| match unstated(trial).filter(&is_wanted) {
            Some(path) => Ok(Some((path, tolerance::propose(trial)?))),
            None => Ok(None),
        };
        let proposals = self.each(propose)?.into_iter().flatten();
        Ok(proposals.filter(|&(_, tolerance)| tolerance != Tolerance::EXACT).collect())
    }

    /// Gives each dump that states no tolerance the one that `choose` has for its file, if any.
    #[must_use]
    pub fn tolerate(mut self, choose: impl Fn(&PathBuf) -> Option<Tolerance>) -> Self {
        for trial in &mut self.trials {
            let chosen = unstated(trial).and_then(|path| choose(&path));
            trial.tolerance = chosen.unwrap_or(trial.tolerance);
        }
        self
    }

    /// The files, with their text, that would state what [`tolerate`](Self::tolerate) has given
    /// the chosen dumps.
    pub fn tolerance_files(&self) -> Result<Vec<(PathBuf, String)>, Error> {
        let loose = self.chosen()?.into_iter().filter(|trial| trial.tolerance != Tolerance::EXACT);
        let file = |trial: &Trial| Some((unstated(trial)?, tolerance::to_text(trial.tolerance)));
        Ok(loose.filter_map(file).collect())
    }
}

/// The file that a dump's tolerance would be in, unless there is one.
fn unstated(trial: &Trial) -> Option<PathBuf> {
    let Source::Dump { golden, .. } = &trial.source else { return None };
    Some(tolerance::beside(golden)).filter(|path| !path.exists())
}
