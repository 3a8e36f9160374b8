//! All that is sent to a GS, and what becomes of it on the way through a faulty GIF.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::OnceLock;

use gs::gif::{Gif, Mode, PathState, QUADWORD};
use gs::{Backend, Gs, Memory, Path, State};
use gs_dump::Record;

use crate::flaw::Flaw;
use crate::ops::{self, Decoder, Op};

pub(super) struct Traffic<'a> {
    /// `None` for an idle GS.
    start: Option<State>,
    /// Each path's data, uncut.
    streams: [Cow<'a, [u8]>; 3],
    /// The packets, in the order that they were sent.
    packets: Vec<(Path, Range<usize>)>,
    ops: OnceLock<Vec<Op>>,
}

impl<'a> Traffic<'a> {
    /// One packet, for an idle GS.
    pub(super) fn of_packet(packet: &'a [u8]) -> Self {
        let mut streams: [Cow<'a, [u8]>; 3] = Default::default();
        streams[Path::Three as usize] = packet.into();
        let packets = vec![(Path::Three, 0..packet.len())];
        Self { start: None, streams, packets, ops: OnceLock::new() }
    }

    pub(super) fn of_records(start: &State, records: &[Record]) -> Self {
        let (mut streams, mut packets) = (<[Vec<u8>; 3]>::default(), Vec::new());
        for record in records {
            if let Record::Transfer(path, data) = record {
                let stream = &mut streams[*path as usize];
                packets.push((*path, stream.len()..stream.len() + data.len()));
                stream.extend_from_slice(data);
            }
        }
        let start = (*start != State::default()).then(|| start.clone());
        Self { start, streams: streams.map(Cow::Owned), packets, ops: OnceLock::new() }
    }

    pub(super) fn bytes(&self) -> usize {
        self.streams.iter().map(|stream| stream.len()).sum()
    }

    /// What a correct GS would have to be sent to do what one with `flaws` does, if that differs.
    pub(super) fn rewritten(&self, flaws: &[Box<dyn Flaw>]) -> Option<Vec<Op>> {
        let mut streams = self.streams.each_ref().map(|stream| Cow::Borrowed(&stream[..]));
        let mut is_misread = false;
        for (stream, path) in streams.iter_mut().zip(self.gif().paths) {
            let first_tag = (QUADWORD * quadwords_left(path)).min(stream.len());
            for flaw in flaws {
                if let Some(changed) = flaw.bytes(&stream[first_tag..]) {
                    stream.to_mut()[first_tag..].copy_from_slice(&changed);
                    is_misread = true;
                }
            }
        }
        let mut ops = is_misread.then(|| self.decode(&streams));
        for flaw in flaws {
            let so_far =
                ops.as_ref().unwrap_or_else(|| self.ops.get_or_init(|| self.decode(&self.streams)));
            ops = flaw.ops(so_far).or(ops);
        }
        ops
    }

    /// Sends the traffic to `gs`, or `rewritten` in its place. `memory` is what it starts from.
    pub(super) fn send<B: Backend>(
        &self,
        rewritten: Option<&[Op]>,
        gs: &mut Gs<B>,
        memory: &Memory,
    ) -> Result<(), gs::Error> {
        let mut lengths = self.packets.iter().map(|(_, range)| range.len());
        if let Some(length) = lengths.find(|length| !length.is_multiple_of(QUADWORD)) {
            return Err(gs::Error::PartialQuadword(length));
        }
        if let Some(mut start) = self.start.clone() {
            // Ops have been through the GIF, and leave no tag half read.
            start.gif = if rewritten.is_some() { Gif::default() } else { start.gif };
            gs.restore(&start, memory);
        }
        match rewritten {
            Some(ops) => ops
                .split(|op| *op == Op::Cut)
                .try_for_each(|ops| gs.transfer(Path::Three, ops::encode(ops).as_bytes())),
            None => self.packets.iter().try_for_each(|(path, range)| {
                gs.transfer(*path, &self.streams[*path as usize][range.clone()])
            }),
        }
    }

    fn gif(&self) -> Gif {
        self.start.as_ref().map_or_else(Gif::default, |start| start.gif.clone())
    }

    fn decode(&self, streams: &[Cow<'_, [u8]>; 3]) -> Vec<Op> {
        let resumed = self.start.as_ref().map(|start| Decoder::resuming(&start.registers));
        let (mut gif, mut decoder) = (self.gif(), resumed.unwrap_or_default());
        for (path, range) in &self.packets {
            gif.feed(*path, &streams[*path as usize][range.clone()], &mut decoder);
            decoder.ops.push(Op::Cut);
        }
        decoder.ops
    }
}

/// The data that is still to come before a path's next tag.
fn quadwords_left(PathState { tag, next }: PathState) -> usize {
    let (loops, count) = (usize::from(tag.head.nloop()), tag.descriptor_count());
    let items = (loops * usize::from(count)).saturating_sub((next % count).into());
    match tag.head.flg() {
        Mode::Packed => items,
        Mode::RegList => items.div_ceil(2),
        Mode::Image => loops,
    }
}
