//! Uploads and local copies.

use gs::{LocalCopy, Memory, Upload};

pub(super) fn upload(memory: &mut Memory, upload: &Upload<'_>) {
    for ((x, y), value) in upload.pixels() {
        memory.write(upload.buffer.locate(x, y), value);
    }
}

pub(super) fn copy(memory: &mut Memory, copy: &LocalCopy) {
    copy_batches(memory, copy, (copy.from.area() as u32).div_ceil(copy.batch()));
}

/// Carries out the first `batches` of a copy; see [`LocalCopy::batch`].
pub fn copy_batches(memory: &mut Memory, copy: &LocalCopy, batches: u32) {
    let (mut sources, mut destinations) = (copy.pixels(), copy.pixels());
    let (mut values, mask) = (Vec::new(), copy.mask());
    for _ in 0..batches {
        let batch = sources.by_ref().take(copy.batch() as usize);
        values.extend(batch.map(|((x, y), _)| memory.read(copy.source.locate(x, y))));
        for (value, (_, (x, y))) in values.drain(..).zip(&mut destinations) {
            let address = copy.destination.locate(x, y);
            memory.write(address, memory.read(address) & !mask | value & mask);
        }
    }
}
