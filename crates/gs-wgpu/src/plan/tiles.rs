//! The 8x8 tiles that a primitive may draw to.

use gs::setup::{Edge, Primitive};
use gs::{Block, DrawState};

use super::region::cut;

/// A tile lies within one block in every frame and Z format.
const SIZE: u32 = 8;

#[derive(Clone, Copy, Debug)]
pub(super) struct Tile {
    pub(super) corner: (u32, u32),
    /// Its block of the frame, and that of the Z buffer. Without depth, the first again.
    pub(super) blocks: [Block; 2],
}

/// The tiles in reading order. Pixels that share a word have the same position within their tiles,
/// so drawing tile by tile leaves what drawing row by row would, however the buffers overlap.
pub(super) fn tiles(state: &DrawState, primitive: &Primitive) -> impl Iterator<Item = Tile> {
    let frame = state.frame.buffer();
    let depth =
        if state.reads_depth() || state.writes_depth() { state.depth_buffer() } else { frame };
    let (bounds, edges) = (primitive.bounds, primitive.four_edges());
    cut(bounds.rows(), SIZE, false).flat_map(move |(y, rows)| {
        let widest_row = |edge: &Edge| y + if edge.per_y > 0 { rows.end - 1 } else { rows.start };
        let span =
            edges.iter().fold(bounds.columns(), |span, edge| edge.clip(widest_row(edge), span));
        let columns = (!span.is_empty()).then(|| cut(span, SIZE, false)).into_iter().flatten();
        columns.map(move |(x, _)| Tile {
            corner: (x, y),
            blocks: [frame.block(x, y), depth.block(x, y)],
        })
    })
}
