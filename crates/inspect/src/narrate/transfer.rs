//! The working of uploads and local copies.

use gs::{Buffer, LocalCopy, Location, Memory, Rect, Upload};

use super::{Pixel, Story, describe_buffer, show_value};

impl Story {
    /// `hit` is the upload's pixel number `index`, from 0.
    pub(in super::super) fn upload(
        &mut self,
        upload: &Upload<'_>,
        hit: (u32, u32),
        index: u32,
        value: u32,
    ) {
        let written = wrapped(upload.buffer, hit);
        if self.lines.is_empty() {
            self.say("To", describe_area(upload.area, upload.buffer));
        }
        self.alias(written, "its destination");
        let (value, offset) =
            (show_value(upload.buffer.psm, value), index * upload.buffer.psm.bits());
        self.say("Data", format!("{value}, from byte {} of the data", offset / 8));
    }

    /// `memory` is as it stands before the copy.
    pub(in super::super) fn copy(&mut self, copy: &LocalCopy, hit: (u32, u32), memory: &Memory) {
        if self.lines.is_empty() {
            self.say("From", describe_area(copy.from, copy.source));
            self.say("To", describe_area(copy.to, copy.destination));
        }
        self.alias(wrapped(copy.destination, hit), "its destination");
        let offset = (hit.0 - copy.to.x, hit.1 - copy.to.y);
        let from = (copy.from.x + offset.0, copy.from.y + offset.1);
        let read = wrapped(copy.source, from);
        let value = read_in_turn(copy, offset, memory, read.location());
        let overwritten = value != memory.read(read.location());
        let value = show_value(copy.source.psm, value);
        self.say("Data", format!("{value}, from pixel ({}, {}) of the source", read.x, read.y));
        self.say("", read.location().to_string());
        if overwritten {
            let batch = copy.batch();
            self.say(
                "Console",
                format!("moves {batch} pixels at a time, and has already written that one"),
            );
        }
        let (from, to) = (copy.source.psm.bits(), copy.destination.psm.bits());
        if from > to {
            self.say("Size", format!("the low {to} bits are moved, and no colour is converted"));
        } else if from < to {
            let rest = if copy.mask().count_ones() == to { "become zeros" } else { "are kept" };
            self.say(
                "Size",
                format!("these are the low {from} bits, and the other {} {rest}", to - from),
            );
        }
    }
}

/// The value read for the pixel at `offset` in the rectangle, once the batches before its own have
/// been written.
fn read_in_turn(copy: &LocalCopy, (x, y): (u32, u32), memory: &Memory, at: Location) -> u32 {
    let Rect { width, height, .. } = copy.from;
    let x = if copy.right_to_left { width - 1 - x } else { x };
    let y = if copy.bottom_up { height - 1 - y } else { y };
    match (y * width + x) / copy.batch() {
        0 => memory.read(at),
        batches => {
            let mut memory = memory.clone();
            gs_soft::copy_batches(&mut memory, copy, batches);
            memory.read(at)
        }
    }
}

fn wrapped(buffer: Buffer, (x, y): (u32, u32)) -> Pixel {
    Pixel { buffer, x: x % 2048, y: y % 2048 }
}

fn describe_area(Rect { x, y, width, height }: Rect, buffer: Buffer) -> String {
    format!("{width}x{height} at ({x}, {y}) of {}", describe_buffer(buffer))
}
