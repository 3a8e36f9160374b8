// The drawing registers, taken apart.

// The `width` bits of a register from bit `low` on.
fn field(value: vec2u, low: u32, width: u32) -> u32 {
    // The shift is in two steps, as one by 32 would count as one by 0.
    let straddling = (value.x >> (low % 32)) | ((value.y << 1) << (31 - low % 32));
    return select(straddling, value.y >> (low % 32), low >= 32) & ((1u << width) - 1);
}

fn flag(value: u32, place: u32) -> bool {
    return bit(value, place) == 1;
}

// The host clears AA1 for points and sprites.
struct Prim { tme: bool, fge: bool, abe: bool, aa1: bool }

fn decode_prim(r: u32) -> Prim {
    return Prim(flag(r, 4), flag(r, 5), flag(r, 6), flag(r, 7));
}

struct Tex0 {
    psm: u32,
    size_log2: vec2u,
    tcc: bool,
    tfx: u32,
    cbp: u32,
    cpsm: u32,
    csm2: bool,
    csa: u32,
}

fn decode_tex0(r: vec2u) -> Tex0 {
    // Measured: only bits 1 and 3 of CPSM matter.
    let cpsm = field(r, 51, 4);
    return Tex0(
        field(r, 20, 6),                            // PSM
        vec2(field(r, 26, 4), field(r, 30, 4)),     // TW, TH
        field(r, 34, 1) == 1,                       // TCC
        field(r, 35, 2),                            // TFX
        field(r, 37, 14),                           // CBP
        select(CT32, cpsm & CT16S, flag(cpsm, 1)),  // CPSM
        field(r, 55, 1) == 1,                       // CSM
        field(r, 56, 5),                            // CSA
    );
}

struct Tex1 { lcm: bool, mxl: u32, mmag_bilinear: bool, mmin: u32, l: u32, k: i32 }

fn decode_tex1(r: vec2u) -> Tex1 {
    return Tex1(
        flag(r.x, 0),                       // LCM
        min(field(r, 2, 3), 6),             // MXL
        flag(r.x, 5),                       // MMAG
        field(r, 6, 3),                     // MMIN
        field(r, 19, 2),                    // L
        sign_extend(field(r, 32, 12), 12),  // K
    );
}

// Each member holds U's field and V's.
struct Clamp { mode: vec2u, low: vec2u, high: vec2u }

fn decode_clamp(r: vec2u) -> Clamp {
    return Clamp(
        vec2(field(r, 0, 2), field(r, 2, 2)),      // WMS, WMT
        vec2(field(r, 4, 10), field(r, 24, 10)),   // MINU, MINV
        vec2(field(r, 14, 10), field(r, 34, 10)),  // MAXU, MAXV
    );
}

struct Texa { ta0: i32, aem: bool, ta1: i32 }

fn decode_texa(r: vec2u) -> Texa {
    return Texa(i32(field(r, 0, 8)), flag(r.x, 15), i32(field(r, 32, 8)));
}

struct Test {
    ate: bool,
    atst: u32,
    aref: i32,
    afail: u32,
    date: bool,
    datm: bool,
    zte: bool,
    ztst: u32,
}

fn decode_test(low: u32) -> Test {
    let r = vec2(low, 0);
    return Test(
        flag(low, 0),         // ATE
        field(r, 1, 3),       // ATST
        i32(field(r, 4, 8)),  // AREF
        field(r, 12, 2),      // AFAIL
        flag(low, 14),        // DATE
        flag(low, 15),        // DATM
        flag(low, 16),        // ZTE
        field(r, 17, 2),      // ZTST
    );
}

struct Alpha { a: u32, b: u32, c: u32, d: u32, fix: i32 }

fn decode_alpha(r: vec2u) -> Alpha {
    return Alpha(
        field(r, 0, 2),        // A
        field(r, 2, 2),        // B
        field(r, 4, 2),        // C
        field(r, 6, 2),        // D
        i32(field(r, 32, 8)),  // FIX
    );
}

fn sign_extend(value: u32, width: u32) -> i32 {
    return i32(value << (32 - width)) >> (32 - width);
}
