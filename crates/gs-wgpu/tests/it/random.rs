//! Random states, primitives and transfers.

use gs::Profile;
use gs_random::{Flavour, Generator};
use gs_wgpu::Gpu;

use crate::rig::{device, difference};

/// Long enough to fill rounds, and short enough that little is drawn over before it is compared.
pub(crate) const DRAWS_PER_RUN: usize = 25;

/// How the backends differ after the draws of one seed, if they do.
pub(crate) fn run(gpu: &mut Gpu, flavour: Flavour, seed: u64, draws: usize) -> Option<String> {
    let profile = Profile::ALL[seed as usize % Profile::ALL.len()];
    let mut generator = Generator::new(flavour, seed);
    let memory = generator.memory();
    difference(gpu, profile, &memory, &generator.take(draws).collect::<Vec<_>>())
}

/// `GS_RANDOM_DRAWS` sets the draws of each flavour, half of them in each profile, and `GS_RANDOM_SEED` the first seed.
fn agree_on(flavour: Flavour, default_draws: u64) {
    let Some(device) = device() else { return };
    let setting = |name, default| std::env::var(name).map_or(default, |text| text.parse().unwrap());
    let runs = setting("GS_RANDOM_DRAWS", default_draws).div_ceil(DRAWS_PER_RUN as u64);
    let first = setting("GS_RANDOM_SEED", 0);
    let mut gpu = Gpu::new(&device);
    for seed in first..first + runs {
        if let Some(at_end) = run(&mut gpu, flavour, seed, DRAWS_PER_RUN) {
            let first = (1..DRAWS_PER_RUN)
                .find_map(|draws| Some((draws, run(&mut gpu, flavour, seed, draws)?)));
            let (draws, how) = first.unwrap_or((DRAWS_PER_RUN, at_end));
            panic!("{flavour:?}, seed {seed}: after {draws} draws, {how}");
        }
    }
    println!("{} {flavour:?} draws agree on {}", runs * DRAWS_PER_RUN as u64, device.adapter());
}

#[test]
fn wild_draws_agree() {
    agree_on(Flavour::Wild, 3000);
}

#[test]
fn text_draws_agree() {
    agree_on(Flavour::Text, 1000);
}
