//! Sorts glyphs into blocks, so that a few large ones do not enlarge every picture.
//!
//! Blocks are not free: the console lays its cache out anew whenever the cell size changes. So the
//! natural spread of an alphabet, from `i` to `W`, must stay in one block.

use std::collections::BTreeMap;

use crate::glyph::Size;

/// Splits nest no deeper, which makes at most 32 blocks.
const DEPTH: u32 = 5;

/// The glyphs of one size, as places in the caller's list.
type Class = (Size, Vec<usize>);
type SortKey = fn(&Class) -> (usize, Size);

/// Groups of places in `sizes`, each ascending, with the picture size that holds them all.
pub(super) fn by_size(sizes: &[Size]) -> Vec<(Size, Vec<usize>)> {
    let mut classes = BTreeMap::<Size, Vec<usize>>::new();
    for (place, &size) in sizes.iter().enumerate() {
        classes.entry(size).or_default().push(place);
    }
    let mut groups = Vec::new();
    if !classes.is_empty() {
        split(classes.into_iter().collect(), DEPTH, &mut groups);
    }
    groups
}

fn split(mut classes: Vec<Class>, depth: u32, groups: &mut Vec<Class>) {
    let orders: [SortKey; 3] = [
        |&(size, _)| (size.area(), size),
        |&(size, _)| (size.width as usize, size),
        |&(size, _)| (size.height as usize, size),
    ];
    let cuts = orders.into_iter().filter(|_| depth > 0).filter_map(|order| {
        classes.sort_by_key(order);
        best_cut(&classes).map(|(saving, cut)| (saving, cut, order))
    });
    if let Some((_, cut, order)) = cuts.max_by_key(|&(saving, ..)| saving) {
        classes.sort_by_key(order);
        let large = classes.split_off(cut);
        split(classes, depth - 1, groups);
        split(large, depth - 1, groups);
    } else {
        let picture = classes.iter().fold(Size::default(), |all, &(size, _)| all.union(size));
        let mut places: Vec<usize> = classes.into_iter().flat_map(|(_, places)| places).collect();
        places.sort_unstable();
        groups.push((picture, places));
    }
}

/// The texels saved by the best worthwhile cut of `classes` in their present order, and its place.
fn best_cut(classes: &[Class]) -> Option<(u64, usize)> {
    let before = running_totals(classes.iter());
    let after = running_totals(classes.iter().rev());
    let (glyphs, texels) = *before.last()?;
    let cuts = (1..classes.len()).filter_map(|cut| {
        let (large_glyphs, large_texels) = after[classes.len() - cut - 1];
        let saving = texels - before[cut - 1].1 - large_texels;
        // Below a few thousand texels, a block does not repay its header, ranges and palette.
        let halves = saving >= 4096 && saving * 2 >= texels;
        // In a font of thousands of glyphs, a few rare ones are worth setting aside for less.
        let spares_many = saving >= 1 << 19 && saving * 10 >= texels && large_glyphs * 20 <= glyphs;
        (halves || spares_many).then_some((saving, cut))
    });
    cuts.max()
}

/// Glyphs and texels of a block that holds the first class, the first two, and so on.
fn running_totals<'a>(classes: impl Iterator<Item = &'a Class>) -> Vec<(u64, u64)> {
    let (mut picture, mut glyphs) = (Size::default(), 0);
    let totals = classes.map(|(size, places)| {
        picture = picture.union(*size);
        glyphs += places.len() as u64;
        (glyphs, glyphs * picture.area() as u64)
    });
    totals.collect()
}
