//! The kerning of an outline font, as pairs of codes.

use std::collections::{BTreeMap, BTreeSet};

use skrifa::raw::tables::kern::{Subtable, SubtableKind};
use skrifa::raw::{ReadError, TableProvider};
use skrifa::{FontRef, GlyphId};

use super::gpos;
use super::pairs::{Failure, Pairs, Work};
use crate::code::Code;
use crate::limits;

/// The pairs among `codes`, in whole pixels as the advances are. `scale` is pixels to a font unit.
pub(super) fn read(
    face: &FontRef,
    codes: &BTreeMap<GlyphId, Vec<Code>>,
    scale: f64,
) -> Result<BTreeMap<(Code, Code), f64>, Failure> {
    let (glyphs, mut work) = (codes.keys().copied().collect(), Work::default());
    // As in a text shaper, the old table counts only if GPOS does no kerning.
    let pairs = match gpos::pairs(face, &glyphs, &mut work)? {
        Some(pairs) => pairs,
        None => kern_table(face, &glyphs, &mut work)?,
    };
    let mut kerning = BTreeMap::new();
    for ((first, second), units) in pairs {
        let pixels = (f64::from(units) * scale).round();
        for &first in codes[&first].iter().filter(|_| pixels != 0.0) {
            kerning.extend(codes[&second].iter().map(|&second| ((first, second), pixels)));
            if kerning.len() > limits::KERNING_PAIRS {
                return Err(Failure::TooMany);
            }
        }
    }
    Ok(kerning)
}

fn kern_table(
    face: &FontRef,
    glyphs: &BTreeSet<GlyphId>,
    work: &mut Work,
) -> Result<Pairs, Failure> {
    const MINIMUM: u16 = 1 << 1;
    const OVERRIDE: u16 = 1 << 3;
    let mut pairs = Pairs::new();
    let table = match face.kern() {
        Err(ReadError::TableIsMissing(_)) => return Ok(pairs),
        table => table?,
    };
    for subtable in table.subtables() {
        let subtable = subtable?;
        work.spend(1)?;
        let flags = if let Subtable::Ot(subtable) = &subtable { subtable.coverage() } else { 0 };
        let along_the_line = subtable.is_horizontal() && !subtable.is_cross_stream();
        if !along_the_line || subtable.is_variable() || flags & MINIMUM != 0 {
            continue;
        }
        let mut add = |pair, units: i32| {
            let total = pairs.entry(pair).or_default();
            *total = if flags & OVERRIDE != 0 { units } else { total.saturating_add(units) };
            if pairs.len() > limits::KERNING_PAIRS { Err(Failure::TooMany) } else { Ok(()) }
        };
        let mut by_class = |units: &dyn Fn(GlyphId, GlyphId) -> Option<i32>| {
            work.spend(glyphs.len().saturating_mul(glyphs.len()))?;
            let all = glyphs.iter().flat_map(|&a| glyphs.iter().map(move |&b| (a, b)));
            all.filter_map(|(a, b)| Some(((a, b), units(a, b).filter(|&units| units != 0)?)))
                .try_for_each(|(pair, units)| add(pair, units))
        };
        match subtable.kind()? {
            SubtableKind::Format0(list) => {
                work.spend(list.pairs().len())?;
                for pair in list.pairs() {
                    let (first, second) = (pair.left().into(), pair.right().into());
                    if glyphs.contains(&first) && glyphs.contains(&second) {
                        add((first, second), pair.value().into())?;
                    }
                }
            }
            // A state machine kerns by context, which pairs cannot hold.
            SubtableKind::Format1(_) => {}
            SubtableKind::Format2(classes) => by_class(&|a, b| classes.kerning(a, b))?,
            SubtableKind::Format3(classes) => by_class(&|a, b| classes.kerning(a, b))?,
        }
    }
    Ok(pairs)
}
