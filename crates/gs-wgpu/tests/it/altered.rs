//! The comparison can fail: a small slip in any unit is caught by the random draws.

use gs::{Backend, Gs, Memory, Path};
use gs_random::{Flavour, Generator};
use gs_wgpu::{Device, Gpu};

use crate::random::{DRAWS_PER_RUN, run};
use crate::rig::device;

fn alter(device: &Device, unit: &'static str, right: &'static str, wrong: &'static str) -> Gpu {
    Gpu::new(&device.with_edited_shaders(move |name, text| {
        assert!(name != unit || text.contains(right), "{unit}.wgsl no longer has `{right}`");
        if name == unit { text.replacen(right, wrong, 1) } else { text.to_owned() }
    }))
}

macro_rules! slips {
    ($($unit:ident: $right:literal => $wrong:literal,)+) => {$(
        #[test]
        fn $unit() {
            let Some(device) = device() else { return };
            let mut gpu = alter(&device, stringify!($unit), $right, $wrong);
            assert!((0..120).any(|seed| run(&mut gpu, Flavour::Wild, seed, DRAWS_PER_RUN).is_some()));
        }
    )+};
}

slips! {
    blocks: "along - 2" => "along",
    clut: "index | (16 * tex0.csa)" => "index + (16 * tex0.csa)",
    coordinates: "quotient + vec2u(rest != vec2(0u))" => "quotient",
    depth: "row >= depth.middle_row" => "false",
    draw: "vec2(10u)" => "vec2(11u)",
    falloff: "select(share, 127 - share, nearer)" => "select(share, 128 - share, nearer)",
    lod: "place < 7" => "place < 6",
    memory: "buffer.base + page * PAGE_BLOCKS" => "(buffer.base | (page * PAGE_BLOCKS))",
    output: "rgb_only && size == 32" => "rgb_only",
    plane: "sum[1] + (sum[0] >> 20)" => "sum[1]",
    psm: "28u, psm == T4HH" => "24u, psm == T4HH",
    raster: "edges >= vec4(0)" => "edges > vec4(-2)",
    reciprocal: "u32(rounds_up &&" => "u32(false &&",
    reg: "min(field(r, 2, 3), 6)" => "min(field(r, 2, 3), 5)",
    sampler: "vec2u(texel) & low & last" => "vec2u(texel) & low",
    shade: "Rgba(product.rgb, texel.a) + vertex.a" => "product + vertex.a",
    swizzle: "bits(y3, x4, y5, y4, x5)" => "bits(y3, x4, y4, y5, x5)",
    tables: "27 + level" => "27 + min(level, 1)",
    transfer: "(transfer.source_origin + offset) % 2048" => "transfer.source_origin + offset",
}

#[test]
fn a_shader_that_does_not_compile_is_an_error_and_harms_no_other_backend() {
    let Some(device) = device() else { return };
    let mut gs = Gs::new(alter(&device, "shade", "return min(", "return no_such_function("));
    for _ in 0..2 {
        gs.backend().load(&Memory::new());
        for packet in Generator::new(Flavour::Text, 0).take(5) {
            gs.transfer(Path::Three, packet.as_bytes()).unwrap();
        }
        let error = gs.memory().unwrap_err().to_string();
        assert!(error.contains("no_such_function"), "{error}");
    }
    assert_eq!(run(&mut Gpu::new(&device), Flavour::Text, 0, 5), None);
}
