//! Local copies, a whole block at a time.

use gs::{Block, LocalCopy, Memory, Page, Rect};

use super::pages::Pages;

/// Carries out `copy` if it moves whole blocks and their order cannot matter, and says whether.
pub(super) fn by_blocks(memory: &mut Memory, copy: &LocalCopy) -> bool {
    let LocalCopy { source, from, destination, to, .. } = *copy;
    let (psm, pitch) = (destination.psm, destination.pages_per_row());
    let ((width, height), (page_width, page_height)) = (psm.block_size(), psm.page_size());
    let aligned = |area: Rect| {
        (area.x | area.width).is_multiple_of(width) && (area.y | area.height).is_multiple_of(height)
    };
    let whole =
        source.psm == psm && psm.bits() == psm.storage_bits() && aligned(from) && aligned(to);
    // No two pixels of the destination share memory, and none shares any with the source.
    let apart = to.columns().end <= pitch * page_width
        && (to.height / page_height + 2) * pitch <= Page::COUNT as u32
        && !Pages::of(source, from).meets(&Pages::of(destination, to));
    if whole && apart {
        let (blocks, _) = memory.words_mut().as_chunks_mut::<{ Block::WORDS }>();
        for (across, down) in Rect::new(0, 0, to.width / width, to.height / height).pixels() {
            let (x, y) = (across * width, down * height);
            let block = blocks[usize::from(source.block(from.x + x, from.y + y).0)];
            blocks[usize::from(destination.block(to.x + x, to.y + y).0)] = block;
        }
    }
    whole && apart
}
