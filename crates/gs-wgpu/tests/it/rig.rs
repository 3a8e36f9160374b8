//! Running packets on both backends.

use std::io::Write;

use gs::{Backend, Gs, Memory, Packet, Path, Profile};
use gs_soft::Plain;
use gs_wgpu::{Device, Gpu};

/// The shared device. Without one, a test fails in CI and is loudly skipped elsewhere.
pub(crate) fn device() -> Option<Device> {
    let skip = |error| {
        assert!(std::env::var_os("CI").is_none(), "{error}");
        // Unlike `eprintln!`, this gets past the test runner's capture.
        writeln!(std::io::stderr(), "SKIPPED, as there is no GPU: {error}").unwrap();
    };
    Device::shared().map_err(skip).ok()
}

pub(crate) fn play(backend: impl Backend, profile: Profile, memory: &Memory, packets: &[Packet]) {
    let mut gs = Gs::with_profile(backend, profile);
    gs.backend().load(memory);
    for packet in packets {
        gs.transfer(Path::Three, packet.as_bytes()).unwrap();
    }
    gs.into_backend();
}

/// How all of the GPU's memory and its CLUT buffer differ from the model's after `packets`, if they do.
pub(crate) fn difference(
    gpu: &mut Gpu,
    profile: Profile,
    memory: &Memory,
    packets: &[Packet],
) -> Option<String> {
    let mut model = Plain::new();
    play(&mut *gpu, profile, memory, packets);
    play(&mut model, profile, memory, packets);
    let dirty_pages_suffice = gpu.memory().unwrap() == model.memory().unwrap();
    if gpu.clut().unwrap() != *model.clut().halfwords() {
        return Some("the CLUT buffers differ".into());
    }
    let (actual, expected) = (gpu.whole_memory().unwrap(), model.memory().unwrap());
    if actual == expected {
        return (!dirty_pages_suffice).then(|| "a page that changed was not read back".into());
    }
    let pairs = actual.words().iter().zip(expected.words());
    let (word, (actual, expected)) = pairs.enumerate().find(|(_, (a, b))| a != b).unwrap();
    Some(format!("word {word:#x} is {actual:#010x}, not {expected:#010x}"))
}
