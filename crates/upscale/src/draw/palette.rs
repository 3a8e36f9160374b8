//! A palette is a list of colours and no picture, so it is never upscaled, even if it was drawn.

use gs::reg::{Frame, Prim, PrimKind, Rgbaq, Scissor, Xyz};
use gs::{Buffer, BufferWidth, ClutLoad, DrawState, Memory, Page, Psm, Rect, Rgba, Vertex};
use gs_soft::{Hardware, Stages};

use super::ledger::Ledger;
use super::planes::{Planes, Sampling};

/// Gives every plane the native entries of a palette that was drawn, as a GPU reads them back.
pub(super) fn read_back(load: &ClutLoad, ledger: &Ledger, native: &Memory, planes: &mut Planes) {
    let entries = (0..load.entries()).map(|index| Hardware.palette_address(load, index));
    let drawn = entries.filter(|&at| ledger.is_drawn(at));
    let mut words: Vec<(Page, usize)> = drawn.map(|at| (at.block().page(), at.word())).collect();
    words.sort_unstable();
    for on_page in words.chunk_by(|a, b| a.0 == b.0) {
        let page = Buffer::new(on_page[0].0.block(), BufferWidth(1), Psm::Ct32);
        let (width, height) = page.psm.page_size();
        let whole = Rect::new(0, 0, width, height);
        let point = |(x, y)| {
            let at = page.locate(x, y);
            on_page.binary_search(&(on_page[0].0, at.word())).ok()?;
            let mut vertex = Vertex::default();
            vertex.xyz = Xyz::at(16 * x as u16, 16 * y as u16);
            vertex.rgbaq = Rgbaq::new(Rgba::from_ct32(native.read(at)), 1.0);
            Some(vertex)
        };
        let mut state = DrawState::default();
        state.prim = Prim::default().with_kind(PrimKind::Point);
        (state.frame, state.scissor) = (Frame::default().with_buffer(page), Scissor::around(whole));
        planes.draw(
            &state,
            &whole.pixels().filter_map(point).collect::<Vec<_>>(),
            Sampling::Native,
        );
    }
}
