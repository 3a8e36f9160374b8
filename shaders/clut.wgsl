// The CLUT buffer: 1 KiB inside the GS that holds palettes, whatever becomes of their memory.
//
// Word n holds halfwords n and n + 256, which makes it 32-bit entry n as well. Each load leaves a
// new version, so that draws with different palettes can share a dispatch.

const CLUT_WORDS = 256u;

// The entry that a texel's `index` selects.
fn clut_entry(version: u32, tex0: Tex0, console: bool, index: u32) -> u32 {
    var slot = index + 16 * tex0.csa;
    if tex0.cpsm == CT32 {
        // Measured: a console ORs CSA into the index. As in PCSX2, `ideal` stops at the last group.
        let group = min((index >> 4) + tex0.csa % 16, 15);
        slot = select(16 * group + index % 16, index | (16 * tex0.csa), console);
    }
    let word = cluts[version * CLUT_WORDS + slot % CLUT_WORDS];
    return select((word >> (16 * bit(slot, 8))) & 0xFFFF, word, tex0.cpsm == CT32);
}

// Where a load finds entry `index` in memory.
fn palette_address(tex0: Tex0, texclut: vec2u, index: u32) -> Location {
    var buffer = Buffer(tex0.cbp, 1, tex0.cpsm, 0);
    // Sixteen entries make an 8x2 column, so a 16x16 palette has index bits 3 and 4 swapped.
    var pixel = vec2((index & 7) | ((index >> 1) & 8), bit(index, 3) | ((index >> 4) & 14));
    if tex0.csm2 {
        buffer.width = field(texclut, 0, 6);
        pixel = vec2(16 * field(texclut, 6, 6) + index, field(texclut, 12, 10));
    }
    return locate(buffer, pixel);
}

// What a load leaves in the CLUT buffer's word number `n`.
fn load_word(tex0: Tex0, texclut: vec2u, n: u32, before: u32) -> u32 {
    let entries = select(256u, 16u, pixel_bits(tex0.psm) == 4);
    let wide = tex0.cpsm == CT32;
    // At most one of the word's halves is among the 256 slots from CSA on.
    let past_csa = n - 16 * tex0.csa;
    // CSA does not move a 32-bit palette of 256 entries in CSM1, but says where to begin.
    let in_place = wide && entries == 256 && !tex0.csm2;
    let index = select(past_csa % CLUT_WORDS, n, in_place);
    if index >= entries || (in_place && n < 16 * (tex0.csa % 16)) {
        return before;
    }
    let entry = read_pixel(palette_address(tex0, texclut, index));
    let shift = 16 * bit(past_csa, 8);
    return select(merge(before, entry << shift, 0xFFFFu << shift), entry, wide);
}

// Each invocation takes one word through every load. A job's item is the place of TEX0 and TEXCLUT
// in `stream`. Its place holds the version to start from and the one to make.
@compute @workgroup_size(64)
fn load_cluts(@builtin(global_invocation_id) id: vec3u) {
    let loads = queue(0);
    for (var next = loads.start; next < loads.end; next++) {
        let job = jobs[next];
        let tex0 = decode_tex0(vec2(stream[job.item], stream[job.item + 1]));
        let texclut = vec2(stream[job.item + 2], 0);
        let words = corner(job) * CLUT_WORDS + id.x;
        cluts[words[1]] = load_word(tex0, texclut, id.x, cluts[words[0]]);
    }
}
