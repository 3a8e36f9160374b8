//! Mending the GIF tags that a cut goes through.
//!
//! PCSX2 cannot resume a PACKED loop, and a dump that ends inside a tag cannot be looped. So the
//! kept part of such a tag is sent again as plain register writes. Every whole tag stays as it was.

use gs::gif::{Gif, Mode, QUADWORD, Sink, Tag};
use gs::reg::Address;
use gs::{Packet, Path};

pub(super) struct Splice {
    gif: Gif,
    /// The paths that are still in the tag that the first cut went through.
    severed: [bool; 3],
}

struct Ignore;

impl Sink for Ignore {
    fn write(&mut self, _: Address, _: u64) {}

    fn image(&mut self, _: &[u8]) {}
}

impl Splice {
    /// Starts from where the original's GIF stands at the first cut.
    pub(super) fn new(gif: &Gif) -> Self {
        Self { gif: gif.clone(), severed: gif.paths.map(|path| path.tag.head.nloop() > 0) }
    }

    /// What to send in place of `data`. If it `is_last`, a tag that it leaves unfinished is mended.
    pub(super) fn mend(&mut self, path: Path, data: Vec<u8>, is_last: bool) -> Vec<u8> {
        let index = path as usize;
        if !is_last && !self.severed[index] {
            self.gif.feed(path, &data, &mut Ignore);
            return data;
        }
        let (under_way, rest) = data.split_at(self.bytes_left(path).min(data.len()));
        let (whole, unfinished) =
            rest.split_at(if is_last { whole_tags(rest) } else { rest.len() });
        let parts = [(under_way, self.severed[index]), (whole, false), (unfinished, true)];
        self.severed[index] &= data.len() < self.bytes_left(path);
        let mut mended = Vec::new();
        for (part, rewrite) in parts {
            if rewrite {
                let mut packet = Packet::new();
                self.gif.feed(path, part, &mut packet);
                mended.extend(packet.as_bytes());
            } else {
                self.gif.feed(path, part, &mut Ignore);
                mended.extend(part);
            }
        }
        mended
    }

    /// The data that the tag under way on `path` still expects.
    fn bytes_left(&self, path: Path) -> usize {
        let state = self.gif.paths[path as usize];
        let (loops, count) = (usize::from(state.tag.head.nloop()), state.tag.descriptor_count());
        let items = (loops * usize::from(count)).saturating_sub((state.next % count).into());
        let quadwords = match state.tag.head.flg() {
            Mode::Packed => items,
            Mode::RegList => items.div_ceil(2),
            Mode::Image => loops,
        };
        QUADWORD * quadwords
    }
}

/// The length of the tags at the start of `data` that have all their data.
fn whole_tags(data: &[u8]) -> usize {
    let mut length = 0;
    while let Some(&quadword) = data[length..].first_chunk() {
        let end = length + QUADWORD * (1 + Tag::from_bytes(quadword).data_quadwords());
        if end > data.len() {
            break;
        }
        length = end;
    }
    length
}
