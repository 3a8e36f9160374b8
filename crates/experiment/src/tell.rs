//! Putting what was found into sentences, each of which states only what was seen.

use std::rc::Rc;

use gs::reg::{Field, Values};

use crate::conclude::Match;
use crate::features::Feature;
use crate::features::live;
use crate::inquiry::{Cure, CureKind};
use crate::misreading::Slip;
use crate::rank::Ranking;
use crate::{Conclusion, Inquiry, Run, Suspect, edit};

/// The runs spent on finding the value at which a number goes wrong.
const BOUNDARY_RUNS: usize = 8;

impl Inquiry<'_> {
    pub(crate) fn tell(&mut self, ranking: Ranking, matches: &[Match]) -> Conclusion {
        let suspects = ranking.suspects[..ranking.listed].to_vec();
        let top = suspects.first().copied();
        let is_telling = |it: &&Match| {
            let within = if it.is_contradicted { 1 } else { 2 };
            suspects.iter().take(within).any(|&at| at == it.misreading.suspect())
        };
        let found = matches.iter().find(is_telling);
        let mut cures = self.cures.clone();
        let place = |cure: &Cure| {
            cure.suspects
                .iter()
                .filter_map(|at| ranking.suspects.iter().position(|it| it == at))
                .min()
        };
        cures.retain(|cure| {
            let worth_telling = if cure.kind == CureKind::Vague { 2 } else { suspects.len() };
            cure.suspects.is_empty() || place(cure).is_some_and(|place| place < worth_telling)
        });
        cures.sort_by_key(place);

        let mut sentences = Vec::new();
        let mut twin = cures.first().map(|cure| cure.run.clone());
        let slip =
            found.filter(|it| Some(it.misreading.suspect()) == top).map(|it| it.misreading.slip);
        if let Some(Suspect::Field(field)) = top
            && let Some((sentence, right)) = self.boundary(field, slip)
        {
            sentences.push(sentence);
            twin = Some(right);
            cures.retain(|cure| cure.kind != CureKind::Reset(field));
        } else if cures
            .first()
            .is_some_and(|cure| found.is_none() || place(cure).is_none_or(|at| at == 0))
        {
            sentences.push(self.cure_sentence(&cures.remove(0)));
        }
        if let Some(found) = found {
            let close = if self.best.damage.slack > 0 || !self.is_exact(found) {
                ", or nearly,"
            } else {
                ""
            };
            let limit =
                if found.is_contradicted { " That does not happen everywhere." } else { "" };
            sentences.push(format!(
                "The wrong picture is{close} what the GS draws if {}.{limit}",
                found.misreading
            ));
        }
        let summary = sentences.join(" ");
        let evidence = cures.iter().take(4).map(|cure| self.cure_sentence(cure)).collect();

        // Experiments show which features are needed. Without them, only the first is trusted.
        let is_needed = |at: &&Suspect| {
            Some(**at) == top
                || self
                    .cures
                    .iter()
                    .any(|it| it.kind != CureKind::Vague && it.suspects.first() == Some(at))
        };
        let marks: Vec<Feature> = suspects
            .iter()
            .take(3)
            .filter(is_needed)
            .filter_map(|at| Some(ranking.marks.get(at)?.0))
            .collect();
        let smallest =
            (!self.log.is_empty()).then(|| self.smallest(twin.as_deref(), &summary)).flatten();
        let misreading = found.map(|it| it.misreading).filter(|it| it.is_general());
        Conclusion { suspects, summary, evidence, smallest, misreading, marks }
    }

    fn is_exact(&self, found: &Match) -> bool {
        self.best
            .seen
            .as_ref()
            .is_ok_and(|seen| *seen == found.misreading.draw(&self.best.specimen, self.profile()))
    }

    fn cure_sentence(&self, cure: &Cure) -> String {
        let (wrong, right) = if self.best.seen.is_ok() {
            ("Wrong", "right")
        } else {
            ("No picture", "there is one")
        };
        let value =
            |field| live(&self.best.specimen).into_iter().rfind(|at| at.0 == field).map(|at| at.1);
        match cure.kind {
            CureKind::Reset(field) if let Some(value) = value(field) => {
                format!(
                    "{wrong} when {field} is {}; {right} {}.",
                    field.describe(value),
                    cure.clause
                )
            }
            CureKind::Rewrite => {
                format!("{wrong} as it is sent; {right} {}, which means the same.", cure.clause)
            }
            _ => format!("{wrong} as it is; {right} {}.", cure.clause),
        }
    }

    /// Looks for two neighbouring values of a number, one right and one wrong.
    fn boundary(&mut self, field: Field, slip: Option<Slip>) -> Option<(String, Rc<Run>)> {
        let is_scale = matches!(
            field.values(),
            Values::Number | Values::Block | Values::Page | Values::Width | Values::Log2Size
        );
        let start = self.best.specimen.clone();
        let (_, old) = live(&start)
            .into_iter()
            .rfind(|at| at.0 == field)
            .filter(|_| is_scale && field.width() > 2)?;
        let cure = self.cures.iter().find(|cure| cure.suspects == [Suspect::Field(field)])?;
        let mut right =
            (edit::plain_value(&start, field, old).filter(|&plain| plain < old)?, cure.run.clone());
        let mut wrong = (old, self.best.clone());
        for _ in 0..BOUNDARY_RUNS {
            // A dropped bit is the likeliest cause, so powers of two are tried first.
            let power = match slip {
                Some(Slip::Bit(_, bit, false)) => 1 << bit,
                _ => 1 << wrong.0.ilog2(),
            };
            let is_between = |value: &u64| (right.0 + 1..wrong.0).contains(value);
            let Some(value) =
                [power, power - 1, right.0.midpoint(wrong.0)].into_iter().find(is_between)
            else {
                break;
            };
            let edited =
                edit::with_field(&start, field, old, value).filter(|it| self.is_fair(it))?;
            match self.logged(&edited)? {
                run if self.fails(&run) => wrong = (value, run),
                run if run.is_right() => right = (value, run),
                _ => return None,
            }
        }
        (right.0 + 1 == wrong.0).then_some(())?;
        let show = |value: u64| {
            if field.values() == Values::Block {
                format!("{value:#X}").replace('X', "x")
            } else {
                value.to_string()
            }
        };
        let reaches = |run: &Run| {
            live(&run.specimen).iter().any(|&(at, value)| at == field && value >= wrong.0)
        };
        let sentence = match self.log.iter().all(|(run, fails)| !fails || reaches(run)) {
            true => format!(
                "Wrong only when {field} is {} or more; right at {}.",
                show(wrong.0),
                show(right.0)
            ),
            false => {
                format!("Wrong when {field} is {}; right at {}.", show(wrong.0), show(right.0))
            }
        };
        let is_dropped = matches!(slip, None | Some(Slip::Bit(_, _, false)))
            && wrong.0.is_power_of_two()
            && wrong.0 > 1;
        let hint = if is_dropped {
            format!(" Bit {} may be dropped.", wrong.0.ilog2())
        } else {
            String::new()
        };
        self.adopt(wrong.1);
        Some((sentence + &hint, right.1))
    }
}
