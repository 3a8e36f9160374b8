//! Uploads and local copies.

use gs::{LocalCopy, Memory, Upload};

pub(super) fn upload(memory: &mut Memory, upload: &Upload<'_>) {
    for ((x, y), value) in upload.pixels() {
        memory.write(upload.buffer.locate(x, y), value);
    }
}

pub(super) fn copy(memory: &mut Memory, copy: &LocalCopy) {
    let (mut sources, mut destinations) = (copy.pixels().peekable(), copy.pixels());
    let (mut values, mask) = (Vec::new(), copy.mask());
    while sources.peek().is_some() {
        let batch = sources.by_ref().take(copy.batch() as usize);
        values.extend(batch.map(|((x, y), _)| memory.read(copy.source.locate(x, y))));
        for (value, (_, (x, y))) in values.drain(..).zip(&mut destinations) {
            let address = copy.destination.locate(x, y);
            memory.write(address, memory.read(address) & !mask | value & mask);
        }
    }
}
