//! Uploads and local copies.

use gs::{LocalCopy, Memory, Upload};

pub(super) fn upload(memory: &mut Memory, upload: &Upload<'_>) {
    for ((x, y), value) in upload.pixels() {
        memory.write(upload.buffer.locate(x, y), value);
    }
}

pub(super) fn copy(memory: &mut Memory, copy: &LocalCopy) {
    let read = |((x, y), _)| memory.read(copy.source.locate(x, y));
    let values: Vec<u32> = copy.pixels().map(read).collect();
    for ((_, (x, y)), value) in copy.pixels().zip(values) {
        memory.write(copy.destination.locate(x, y), value);
    }
}
