//! The working of uploads and local copies.

use gs::{Buffer, LocalCopy, Memory, Rect, Upload};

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
        let from = (copy.from.x + (hit.0 - copy.to.x), copy.from.y + (hit.1 - copy.to.y));
        let read = wrapped(copy.source, from);
        let value = show_value(copy.source.psm, memory.read(read.location()));
        self.say("Data", format!("{value}, from pixel ({}, {}) of the source", read.x, read.y));
        self.say("", read.location().to_string());
    }
}

fn wrapped(buffer: Buffer, (x, y): (u32, u32)) -> Pixel {
    Pixel { buffer, x: x % 2048, y: y % 2048 }
}

fn describe_area(Rect { x, y, width, height }: Rect, buffer: Buffer) -> String {
    format!("{width}x{height} at ({x}, {y}) of {}", describe_buffer(buffer))
}
