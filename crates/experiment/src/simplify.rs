//! Taking features out of a small failing specimen, one at a time. What cures it is a clue, and
//! what does not is left out from then on.

use std::collections::BTreeSet;
use std::rc::Rc;

use gs::reg::{Address, PrimKind};
use program::script::{Rewrite, Script, Work};

use crate::features::{self, live};
use crate::inquiry::{Cure, CureKind};
use crate::rewrites::describe;
use crate::shrink::PLAIN;
use crate::{Inquiry, Run, Specimen, Suspect, edit, hazard, suspect};

/// A specimen with more steps than this has not been shrunk, and is too costly to take apart.
const MOST_STEPS: usize = 64;

impl Inquiry<'_> {
    /// Makes the specimen as plain as its failure allows.
    pub fn simplify(&mut self) {
        if self.best.specimen.script.steps().len() > MOST_STEPS {
            return;
        }
        self.log.push((self.best.clone(), true));
        if self.best.specimen.view.screen.is_some() && !self.without_display() {
            return;
        }
        self.crop((64, 32));
        self.bar = 1;
        self.replace_content();
        // A few wrong pixels would come and go with any edit, and a sprite may show many more.
        let is_faint = self.shows(&self.best, 1) < PLAIN;
        if is_faint && self.try_sprite() {
            self.crop((64, 32));
            self.replace_content();
        }
        self.crop((64, 32));
        self.drop_unread_writes();
        self.rewrite();
        if let Some(moved) = edit::at_origin(&self.best.specimen) {
            let suspects = ["XYZ2.X", "XYZ2.Y", "FRAME.FBW"].map(Suspect::named).to_vec();
            self.try_edit(&moved, CureKind::Vague, suspects, "near the frame's origin");
        }
        self.reset_fields();
        if !is_faint {
            self.try_sprite();
        }
        self.plainer_vertices();
        let lean = self.best.specimen.with_script(self.best.specimen.script.lean());
        self.try_quietly(&lean);
    }

    /// Runs an edit. If it still fails it is adopted; if it is right, that is a clue.
    fn try_edit(
        &mut self,
        edited: &Specimen,
        kind: CureKind,
        suspects: Vec<Suspect>,
        clause: &str,
    ) -> bool {
        let fair = kind == CureKind::Rewrite || self.is_fair(edited);
        let Some(run) = fair.then(|| self.logged(edited)).flatten() else { return false };
        let fails = self.fails(&run);
        if fails {
            // An edit that means nothing to the model, and changes the wrong picture, may have
            // woken a second fault.
            let is_idle =
                || run.specimen.draw(self.profile()) == self.best.specimen.draw(self.profile());
            let differs = run.seen.as_ref().ok() != self.best.seen.as_ref().ok();
            let is_choice = matches!(kind, CureKind::Reset(field) if features::is_choice(field));
            if is_choice && differs && is_idle() {
                self.log.pop();
            } else {
                self.adopt(run);
            }
        } else if run.is_right() || self.best.seen.is_err() && run.seen.is_ok() {
            self.cures.push(Cure { suspects, kind, clause: clause.to_owned(), run });
        }
        fails
    }

    /// Runs an edit that is only meant to make the specimen smaller.
    fn try_quietly(&mut self, edited: &Specimen) -> bool {
        let Specimen { script, view, .. } = &self.best.specimen;
        let same = edited.script == *script
            && edited.view == *view
            && edited.memory() == self.best.specimen.memory();
        let enough = self.shows(&self.best, self.bar).min(4);
        same || {
            let run = self
                .logged(edited)
                .filter(|run| self.fails(run) && self.shows(run, self.bar) >= enough);
            run.map(|run| self.adopt(run)).is_some()
        }
    }

    pub(crate) fn logged(&mut self, specimen: &Specimen) -> Option<Rc<Run>> {
        let run = self.run(specimen)?;
        if self.fails(&run) || run.is_right() {
            self.log.push((run.clone(), self.fails(&run)));
        }
        Some(run)
    }

    /// Whether right emulators agree on the edit, and its last step still shows.
    pub(crate) fn is_fair(&self, edited: &Specimen) -> bool {
        let shows = |specimen: &Specimen| {
            let last = specimen.script.steps().len().saturating_sub(1);
            specimen.draw(self.profile()) != specimen.keep(|step| step < last).draw(self.profile())
        };
        let best = &self.best.specimen;
        self.lab.runs_left() > 0
            && !hazard::adds_hazard(best, edited)
            && (shows(edited) || !shows(best))
    }

    fn without_display(&mut self) -> bool {
        let mut plain = self.best.specimen.clone();
        plain.view.screen = None;
        self.try_edit(&plain, CureKind::Rewrite, Vec::new(), "when the frame is displayed as it is")
    }

    pub(crate) fn crop(&mut self, size: (u32, u32)) {
        let view = self.best.specimen.view;
        if view.width > size.0 || view.height > size.1 {
            self.try_quietly(&edit::cropped(&self.best.specimen, self.best.damage.hot_spot(size)));
        }
    }

    /// Noise shows a wrong read that a game's flat texels would hide, and is nobody's artwork.
    fn replace_content(&mut self) {
        let before = self.best.specimen.clone();
        let has_uploads = before.script.steps().iter().any(|step| step.work == Work::Upload);
        let uploads = if has_uploads { edit::with_noisy_uploads(&before) } else { before.clone() };
        let choices = [(&uploads, false), (&uploads, true), (&before, false)];
        for (from, frame) in choices.into_iter().take(if has_uploads { 3 } else { 2 }) {
            if self.try_quietly(&edit::with_noise(from, frame)) {
                return;
            }
        }
    }

    /// A write that no step reads can still matter, to an emulator that puts it in the wrong place.
    fn drop_unread_writes(&mut self) {
        let before = self.best.specimen.clone();
        let lean = before.script.lean();
        if self.try_quietly(&before.with_script(lean.clone())) {
            return;
        }
        let count = |script: &Script, address| {
            script.writes().filter(|it| it.register() == address).count()
        };
        let written: BTreeSet<Address> = before.script.writes().map(|it| it.register()).collect();
        let mut groups = vec![
            written
                .into_iter()
                .filter(|&at| count(&before.script, at) > count(&lean, at))
                .collect::<Vec<_>>(),
        ];
        while let Some(group) = groups.pop() {
            let best = &self.best.specimen;
            let edited = best.with_script(best.script.lean_in(&group));
            if let [address] = group[..] {
                let clause = format!("without a write to {address} that should have no effect");
                let suspects = address.name().map(|_| Suspect::register(address));
                let suspects =
                    suspects.unwrap_or(Suspect::gif(if address.0 < 0x10 { "NOP" } else { "A+D" }));
                self.try_edit(&edited, CureKind::Rewrite, vec![suspects], &clause);
            } else if group.len() > 1 && !self.try_quietly(&edited) && self.lab.runs_left() > 0 {
                groups.extend(group.chunks(group.len().div_ceil(2)).map(<[_]>::to_vec));
            }
        }
    }

    fn rewrite(&mut self) {
        let before = self.best.specimen.clone();
        let plainest =
            Rewrite::ALL.iter().fold((*before.script).clone(), |script, it| it.apply(&script));
        if self.try_quietly(&before.with_script(plainest)) {
            return;
        }
        // A later rewrite may do an earlier one's work as well, and cure for that reason alone.
        let mut cured: Vec<Rewrite> = Vec::new();
        for &rewrite in Rewrite::ALL {
            let best = self.best.specimen.clone();
            let edited = rewrite.apply(&best.script);
            let changes =
                |from: &Script, to: &Script| from.encode().as_bytes() != to.encode().as_bytes();
            if changes(&best.script, &edited) {
                let also = cured.iter().any(|earlier| !changes(&edited, &earlier.apply(&edited)));
                let (suspects, clause) = describe(rewrite, &best.script);
                let kind = if also { CureKind::Vague } else { CureKind::Rewrite };
                if !self.try_edit(&best.with_script(edited), kind, suspects, clause) {
                    cured.push(rewrite);
                }
            }
        }
    }

    fn reset_fields(&mut self) {
        let mut tried = BTreeSet::new();
        // PRIM comes first in the table, and a switch that goes off there spares many runs.
        while let Some((field, value)) =
            live(&self.best.specimen).into_iter().find(|&at| !tried.contains(&at.0))
        {
            tried.insert(field);
            let best = self.best.specimen.clone();
            let values = live(&best).into_iter().filter(|at| at.0 == field).map(|at| at.1);
            let Some(plain) = edit::plain_value(&best, field, value) else { continue };
            let Some(value) = values.into_iter().rfind(|&value| value != plain) else { continue };
            if let Some(edited) = edit::with_field(&best, field, value, plain) {
                let clause = format!("when {field} is {}", field.describe(plain));
                let is_data =
                    matches!(field.register(), "RGBAQ" | "SCISSOR") || field.name() == "Z";
                let kind = if is_data && field.name() != "Q" {
                    CureKind::Vague
                } else {
                    CureKind::Reset(field)
                };
                self.try_edit(&edited, kind, vec![Suspect::Field(field)], &clause);
            }
        }
    }

    /// A reset cannot show a fault in the neutral value itself, so each such choice is changed.
    pub(crate) fn vary_neutral_choices(&mut self) {
        let best = self.best.specimen.clone();
        for (field, value) in live(&best).into_iter().filter(|at| at.1 == at.0.neutral()) {
            let other = match field.name() {
                // The 16-bit format of either sort.
                "PSM" | "CPSM" | "DPSM" => 2,
                "TFX" | "WMS" | "WMT" | "MMAG" | "C" => value ^ 1,
                _ => continue,
            };
            let edited = edit::with_field(&best, field, value, other).filter(|it| self.is_fair(it));
            if let Some(run) = edited.and_then(|it| self.logged(&it)).filter(|run| run.is_right()) {
                let (suspects, kind) = (vec![Suspect::Field(field)], CureKind::Reset(field));
                let clause = format!("when {field} is {}", field.describe(other));
                self.cures.push(Cure { suspects, kind, clause, run });
            }
        }
    }

    fn try_sprite(&mut self) -> bool {
        let (kind, best) = (suspect::field("PRIM.KIND"), &self.best.specimen);
        let is_other = best.last_draw().is_some_and(|it| it.prim().kind() != PrimKind::Sprite);
        let sprite =
            edit::as_sprite(best, self.best.damage.hot_spot((16, 16))).filter(|_| is_other);
        let (suspects, clause) =
            (vec![Suspect::Field(kind)], "with a sprite in the primitive's place");
        sprite.is_some_and(|it| self.try_edit(&it, CureKind::Reset(kind), suspects, clause))
    }

    fn plainer_vertices(&mut self) {
        type Edit = fn(&Specimen) -> Specimen;
        let edits: [(Edit, _, _); 2] = [
            (edit::on_whole_pixels, ["XYZ2.X", "XYZ2.Y"], "with every vertex on a whole pixel"),
            (edit::on_whole_texels, ["UV.U", "UV.V"], "with every UV at the centre of a texel"),
        ];
        for (edit, names, clause) in edits {
            let edited = edit(&self.best.specimen);
            if edited.script != self.best.specimen.script {
                self.try_edit(&edited, CureKind::Vague, names.map(Suspect::named).to_vec(), clause);
            }
        }
    }
}
