//! Edits of what memory and uploads hold.

use gs::gif::QUADWORD;
use gs::reg::{Address, Scissor};
use gs::{Buffer, Memory, Psm, Rect};
use program::script::{Op, Script, Settings, Work};

use crate::Specimen;

/// The pixels that a draw may touch within the view.
pub(super) fn window(specimen: &Specimen, settings: &Settings) -> Rect {
    let scissor = Scissor(settings.selected(Address::SCISSOR_1)).area();
    let (width, height) = (specimen.view.width as i32, specimen.view.height as i32);
    scissor.clip(0..width, 0..height).unwrap_or_default()
}

/// Copies the pixels of `area` to the same size of area at `corner` of another buffer.
pub(super) fn carry(
    from: (&Memory, Buffer),
    area: Rect,
    to: (&mut Memory, Buffer),
    corner: (u32, u32),
) {
    for (x, y) in area.pixels() {
        let value = from.0.read(from.1.locate(x, y)).min(to.1.psm.max_value());
        to.0.write(to.1.locate(x - area.x + corner.0, y - area.y + corner.1), value);
    }
}

/// Noise in place of memory, but for the depths under the last draw and, if `frame`, its colours.
pub(crate) fn with_noise(specimen: &Specimen, frame: bool) -> Specimen {
    let Some(settings) = specimen.last_draw() else { return specimen.with_memory(None) };
    let fields = settings.fields(Work::Primitive, Address::XYZ2);
    let has_depth = fields.iter().any(|(field, _)| field.name() == "ZBP");
    let buffers = [frame.then(|| settings.frame()), has_depth.then(|| settings.depth_buffer())];
    let (area, mut memory) = (window(specimen, &settings), None);
    for buffer in buffers.into_iter().flatten() {
        let noise = memory.get_or_insert_with(|| program::noise().clone());
        carry((specimen.memory(), buffer), area, (noise, buffer), (area.x, area.y));
    }
    specimen.with_memory(memory)
}

/// Noise in place of the data of each upload, all of it sent at once.
pub(crate) fn with_noisy_uploads(specimen: &Specimen) -> Specimen {
    let mut uploads = Vec::new();
    specimen.script.each_step(|step, settings| {
        uploads.extend((step.work == Work::Upload).then(|| (step.at(), settings.destination())));
    });
    let (mut ops, mut data, mut seed) = (Vec::new(), None, 0u8);
    for (at, op) in specimen.script.ops.iter().enumerate() {
        if let Some(&(_, (buffer, area))) = uploads.iter().find(|upload| upload.0 == at) {
            seed = seed % 15 + 1;
            let mut bytes = Psm::pack(buffer.psm, program::noise_pixels(seed, buffer, area));
            bytes.resize(bytes.len().next_multiple_of(QUADWORD), 0);
            data = Some(bytes);
        }
        let is_data = matches!(op, Op::Image(_))
            || matches!(op, Op::Write(it) if it.register() == Address::HWREG);
        match is_data {
            true => ops.extend(data.take().map(|bytes| Op::Image(bytes.into()))),
            false => ops.push(op.clone()),
        }
    }
    specimen.with_script(Script { ops })
}
