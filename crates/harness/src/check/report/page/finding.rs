//! A finding on the page, with its scenes folded under it.

use std::fmt::{self, Write};

use diagnose::scenes;
use trial::Failure;

use super::{Page, link};
use crate::check::report::groups::Group;
use crate::check::report::markup::escaped;
use crate::check::{Finding, flaws};

impl Page<'_> {
    pub(super) fn write_group(&mut self, group: &Group<'_>) -> fmt::Result {
        let (name, count) = (escaped(group.name), scenes(group.scenes.len()));
        write!(self, "<details class=\"finding\"><summary><h3>{name}</h3> <small>{count}</small>")?;
        for suspect in group.suspects().iter().take(3) {
            write!(self, " <small class=\"suspect\">{}</small>", escaped(suspect))?;
        }
        writeln!(self, " <span>{}</span></summary>", escaped(group.explanation))?;
        group.finding.map_or(Ok(()), |finding| self.write_finding(finding))?;

        // One picture of the wrong size stands for all.
        let is_misframed = matches!(group.scenes[0].1.failure, Some(Failure::Misframed(_)));
        let is_elsewhere = self.shown.contains(&group.scenes[0].0);
        let mut above = Vec::new();
        let mut is_first = group.finding.and_then(Finding::smallest).is_none();
        for &(place, outcome) in group.scenes.iter().take(if is_misframed { 1 } else { usize::MAX })
        {
            match self.shown.insert(place) {
                true => self.write_scene(place, outcome, std::mem::take(&mut is_first))?,
                false => above.push(link(place, outcome)),
            }
        }
        // The scene that shows this flaw best may have been given to an earlier finding.
        if let Some(flaw) = flaws::flaw(group.scenes[0].1, group.name).filter(|_| is_elsewhere) {
            self.write_crop(flaw)?;
        }
        if !above.is_empty() {
            writeln!(self, "<p>Shown under an earlier finding: {}</p>", above.join(", "))?;
        }
        writeln!(self, "</details>")
    }

    fn write_finding(&mut self, finding: &Finding) -> fmt::Result {
        let suspects = Some(finding.suspects().join(", ")).filter(|text| !text.is_empty());
        let rows = [
            ("Suspects", suspects.as_deref().into_iter().collect::<Vec<_>>()),
            ("Evidence", finding.evidence().iter().map(String::as_str).collect()),
            ("Rule broken", finding.kind().map(|kind| kind.rule()).into_iter().collect()),
            ("On text", finding.kind().map(|kind| kind.symptom()).into_iter().collect()),
            ("Cure", finding.cure().into_iter().collect()),
        ];
        writeln!(self, "<dl>")?;
        for (label, lines) in rows.iter().filter(|(_, lines)| !lines.is_empty()) {
            write!(self, "<dt>{label}</dt>")?;
            lines.iter().try_for_each(|line| writeln!(self, "<dd>{}</dd>", escaped(line)))?;
        }
        writeln!(self, "</dl>")?;
        match finding.smallest().filter(|_| self.explained.insert(finding)) {
            Some(smallest) => self.write_smallest(&finding.scenes()[0], smallest),
            None => Ok(()),
        }
    }
}
