//! The pair adjustments of GPOS's `kern` feature.

use std::collections::{BTreeMap, BTreeSet};

use skrifa::raw::tables::gpos::{
    Gpos, PairPos, PairPosFormat1, PairPosFormat2, PositionSubtables, ValueRecord,
};
use skrifa::raw::{ReadError, TableProvider};
use skrifa::{FontRef, GlyphId, Tag};

use super::pairs::{Failure, Pairs, Work};
use crate::limits;

/// The pairs among `glyphs`, or `None` if the font has no such feature.
pub(super) fn pairs(
    face: &FontRef,
    glyphs: &BTreeSet<GlyphId>,
    work: &mut Work,
) -> Result<Option<Pairs>, Failure> {
    let gpos = match face.gpos() {
        Err(ReadError::TableIsMissing(_)) => return Ok(None),
        gpos => gpos?,
    };
    let scripts = lookups_by_script(&gpos, work)?;
    let mut all = Pairs::new();
    for lookups in &scripts {
        // A script's lookups add up. Another script's say the same again, or speak of its own pairs.
        let mut script = Pairs::new();
        for &index in lookups {
            let lookup = gpos.lookup_list()?.lookups().get(index.into())?;
            let PositionSubtables::Pair(subtables) = lookup.subtables()? else { continue };
            let mut reader = Lookup { glyphs, work, pairs: Pairs::new(), settled: BTreeSet::new() };
            subtables.iter().try_for_each(|subtable| reader.add(subtable?))?;
            for (pair, units) in reader.pairs {
                let total = script.entry(pair).or_default();
                *total = total.saturating_add(units);
            }
            within_limit(&script)?;
        }
        script.retain(|_, units| *units != 0);
        script.append(&mut all);
        all = script;
        within_limit(&all)?;
    }
    Ok((!scripts.is_empty()).then_some(all))
}

fn within_limit(pairs: &Pairs) -> Result<(), Failure> {
    if pairs.len() > limits::KERNING_PAIRS { Err(Failure::TooMany) } else { Ok(()) }
}

/// Each different set of lookups with which a script kerns its default language, Latin's first.
fn lookups_by_script(gpos: &Gpos, work: &mut Work) -> Result<Vec<BTreeSet<u16>>, Failure> {
    let (scripts, features) = (gpos.script_list()?, gpos.feature_list()?);
    let mut records: Vec<_> = scripts.script_records().iter().collect();
    records.sort_by_key(|record| record.script_tag() != Tag::new(b"latn"));
    let mut sets = Vec::new();
    for record in records {
        let script = record.script(scripts.offset_data())?;
        let Some(language) = script.default_lang_sys().transpose()? else { continue };
        let listed = language.feature_indices().iter().map(|index| index.get());
        let mut lookups = BTreeSet::new();
        for index in listed.chain([language.required_feature_index()]) {
            work.spend(1)?;
            let feature = features.feature_records().get(usize::from(index));
            if let Some(feature) = feature.filter(|it| it.feature_tag() == Tag::new(b"kern")) {
                let indices = feature.feature(features.offset_data())?.lookup_list_indices();
                work.spend(indices.len())?;
                lookups.extend(indices.iter().map(|index| index.get()));
            }
        }
        work.spend(sets.len() * lookups.len())?;
        if !lookups.is_empty() && !sets.contains(&lookups) {
            sets.push(lookups);
        }
    }
    Ok(sets)
}

/// One lookup. The first of its subtables that knows a pair decides it, even if as zero.
struct Lookup<'a> {
    glyphs: &'a BTreeSet<GlyphId>,
    work: &'a mut Work,
    pairs: Pairs,
    /// The first glyphs that a subtable of classes has covered, which decides all their pairs.
    settled: BTreeSet<GlyphId>,
}

impl Lookup<'_> {
    fn add(&mut self, subtable: PairPos) -> Result<(), Failure> {
        self.work.spend(self.glyphs.len())?;
        match subtable {
            PairPos::Format1(list) => self.add_list(&list),
            PairPos::Format2(classes) => self.add_classes(&classes),
            // These are for fonts of more than 65,535 glyphs.
            PairPos::Format3(_) | PairPos::Format4(_) => Ok(()),
        }
    }

    fn add_list(&mut self, list: &PairPosFormat1) -> Result<(), Failure> {
        let coverage = list.coverage()?;
        for &first in self.glyphs.difference(&self.settled) {
            let Some(index) = coverage.get(first) else { continue };
            let set = list.pair_sets().get(index as usize)?;
            self.work.spend(set.pair_value_count().into())?;
            for record in set.pair_value_records().iter() {
                let record = record?;
                let second = record.second_glyph.get().into();
                if self.glyphs.contains(&second) {
                    let units = gap([record.value_record1, record.value_record2]);
                    self.pairs.entry((first, second)).or_insert(units);
                }
            }
            within_limit(&self.pairs)?;
        }
        Ok(())
    }

    fn add_classes(&mut self, table: &PairPosFormat2) -> Result<(), Failure> {
        let (coverage, values) = (table.coverage()?, table.class_value_records());
        let (first_classes, second_classes) = (table.class_def1()?, table.class_def2()?);
        let mut seconds = BTreeMap::<u16, Vec<GlyphId>>::new();
        for &glyph in self.glyphs {
            seconds.entry(second_classes.get(glyph) as u16).or_default().push(glyph);
        }
        for &first in self.glyphs {
            if coverage.get(first).is_none() || !self.settled.insert(first) {
                continue;
            }
            self.work.spend(seconds.len())?;
            let first_class = first_classes.get(first) as u16;
            for (&class, members) in &seconds {
                let units = values.get(first_class, class).map_or(0, gap);
                for &second in members.iter().take_while(|_| units != 0) {
                    self.work.spend(1)?;
                    self.pairs.entry((first, second)).or_insert(units);
                }
            }
            within_limit(&self.pairs)?;
        }
        Ok(())
    }
}

/// How much the distance between the two glyphs' origins grows.
fn gap([first, second]: [ValueRecord; 2]) -> i32 {
    let units = |value: Option<i16>| i32::from(value.unwrap_or(0));
    units(first.x_advance()) - units(first.x_placement()) + units(second.x_placement())
}
