//! Each field's name, what its values stand for, and its neutral value.

use super::Values::{self, *};
use crate::Psm::{self, *};
use crate::reg::Address;

type Row = (&'static str, Values, u64);

const ANY: Values = Format(&Psm::ALL, 0x3F);
const DRAWABLE: Values = Format(&[Ct32, Ct24, Ct16, Ct16S, Z32, Z24, Z16, Z16S], 0x3F);
const DEPTHS: Values = Format(&[Z32, Z24, Z16, Z16S], 0xF);
const ENTRIES: Values = Format(&[Ct32, Ct16, Ct16S], 0xF);
const WRAPS: Values = Choice(&["REPEAT", "CLAMP", "REGION_CLAMP", "REGION_REPEAT"]);
const COLOURS: Values = Choice(&["Cs", "Cd", "0"]);
const ONE: u64 = 1f32.to_bits() as u64;

#[rustfmt::skip]
const PRIM: &[Row] = &[
    ("KIND", Choice(&["POINT", "LINE", "LINE_STRIP", "TRIANGLE", "TRIANGLE_STRIP", "TRIANGLE_FAN", "SPRITE"]), 6),
    ("IIP", Flag, 0), ("TME", Flag, 0), ("FGE", Flag, 0), ("ABE", Flag, 0), ("AA1", Flag, 0),
    ("FST", Flag, 1), ("CTXT", Context, 0), ("FIX", Flag, 0),
];

/// TEX2 writes the fields from PSM on.
#[rustfmt::skip]
const TEX0: &[Row] = &[
    ("TBP0", Block, 0), ("TBW", Width, 1), ("TW", Log2Size, 6), ("TH", Log2Size, 6), ("TCC", Flag, 1),
    ("TFX", Choice(&["MODULATE", "DECAL", "HIGHLIGHT", "HIGHLIGHT2"]), 1),
    ("PSM", ANY, 0), ("CBP", Block, 0), ("CPSM", ENTRIES, 0), ("CSM", Choice(&["CSM1", "CSM2"]), 0),
    ("CSA", Number, 0),
    ("CLD", Choice(&["KEEP", "LOAD", "LOAD_CBP0", "LOAD_CBP1", "COMPARE_CBP0", "COMPARE_CBP1"]), 1),
];

/// The rows of the register at `address`, which is in context 1.
#[rustfmt::skip]
pub(super) fn of(address: Address) -> &'static [Row] {
    match address {
        Address::PRIM => PRIM,
        Address::PRMODE => &PRIM[1..],
        Address::PRMODECONT => &[("AC", Flag, 1)],
        Address::RGBAQ => &[
            ("R", Number, 0x80), ("G", Number, 0x80), ("B", Number, 0x80), ("A", Number, 0x80),
            ("Q", Float, ONE),
        ],
        Address::ST => &[("S", Float, 0), ("T", Float, 0)],
        Address::UV => &[("U", Sixteenths, 0), ("V", Sixteenths, 0)],
        Address::XYZ2 | Address::XYZ3 => &[("X", Sixteenths, 0), ("Y", Sixteenths, 0), ("Z", Number, 0)],
        Address::XYZF2 | Address::XYZF3 => &[
            ("X", Sixteenths, 0), ("Y", Sixteenths, 0), ("Z", Number, 0), ("F", Number, 0xFF),
        ],
        Address::FOG => &[("F", Number, 0xFF)],
        Address::XYOFFSET_1 => &[("OFX", Sixteenths, 0), ("OFY", Sixteenths, 0)],

        Address::TEX0_1 => TEX0,
        Address::TEX2_1 => &TEX0[6..],
        Address::TEX1_1 => &[
            ("LCM", Flag, 1), ("MXL", UpTo(6), 0), ("MMAG", Choice(&["NEAREST", "LINEAR"]), 0),
            ("MMIN", Choice(&[
                "NEAREST", "LINEAR", "NEAREST_MIPMAP_NEAREST", "NEAREST_MIPMAP_LINEAR",
                "LINEAR_MIPMAP_NEAREST", "LINEAR_MIPMAP_LINEAR",
            ]), 0),
            ("MTBA", Flag, 0), ("L", Number, 0), ("K", Levels, 0),
        ],
        Address::CLAMP_1 => &[
            ("WMS", WRAPS, 0), ("WMT", WRAPS, 0),
            ("MINU", Number, 0), ("MAXU", Number, 0), ("MINV", Number, 0), ("MAXV", Number, 0),
        ],
        Address::TEXCLUT => &[("CBW", Width, 1), ("COU", Number, 0), ("COV", Number, 0)],
        Address::MIPTBP1_1 => &[
            ("TBP1", Block, 0), ("TBW1", Width, 1), ("TBP2", Block, 0), ("TBW2", Width, 1),
            ("TBP3", Block, 0), ("TBW3", Width, 1),
        ],
        Address::MIPTBP2_1 => &[
            ("TBP4", Block, 0), ("TBW4", Width, 1), ("TBP5", Block, 0), ("TBW5", Width, 1),
            ("TBP6", Block, 0), ("TBW6", Width, 1),
        ],
        Address::TEXA => &[("TA0", Number, 0x80), ("AEM", Flag, 0), ("TA1", Number, 0x80)],

        Address::SCISSOR_1 => &[
            ("SCAX0", Number, 0), ("SCAX1", Number, 2047), ("SCAY0", Number, 0), ("SCAY1", Number, 2047),
        ],
        Address::SCANMSK => &[("MSK", Number, 0)],
        Address::FOGCOL => &[("FCR", Number, 0), ("FCG", Number, 0), ("FCB", Number, 0)],
        Address::TEST_1 => &[
            ("ATE", Flag, 0),
            ("ATST", Choice(&["NEVER", "ALWAYS", "LESS", "LEQUAL", "EQUAL", "GEQUAL", "GREATER", "NOTEQUAL"]), 1),
            ("AREF", Number, 0), ("AFAIL", Choice(&["KEEP", "FB_ONLY", "ZB_ONLY", "RGB_ONLY"]), 0),
            ("DATE", Flag, 0), ("DATM", Flag, 0),
            ("ZTE", Flag, 1), ("ZTST", Choice(&["NEVER", "ALWAYS", "GEQUAL", "GREATER"]), 1),
        ],
        Address::ALPHA_1 => &[
            ("A", COLOURS, 0), ("B", COLOURS, 1), ("C", Choice(&["As", "Ad", "FIX"]), 0),
            ("D", COLOURS, 1), ("FIX", Number, 0x80),
        ],
        Address::PABE => &[("PABE", Flag, 0)],
        Address::DIMX => &[("DM0", Bits, 0), ("DM1", Bits, 0), ("DM2", Bits, 0), ("DM3", Bits, 0)],
        Address::DTHE => &[("DTHE", Flag, 0)],
        Address::COLCLAMP => &[("CLAMP", Flag, 1)],
        Address::FBA_1 => &[("FBA", Flag, 0)],
        Address::FRAME_1 => &[("FBP", Page, 0), ("FBW", Width, 1), ("PSM", DRAWABLE, 0), ("FBMSK", Bits, 0)],
        Address::ZBUF_1 => &[("ZBP", Page, 0), ("PSM", DEPTHS, 0), ("ZMSK", Flag, 1)],

        Address::BITBLTBUF => &[
            ("SBP", Block, 0), ("SBW", Width, 1), ("SPSM", ANY, 0),
            ("DBP", Block, 0), ("DBW", Width, 1), ("DPSM", ANY, 0),
        ],
        Address::TRXPOS => &[
            ("SSAX", Number, 0), ("SSAY", Number, 0), ("DSAX", Number, 0), ("DSAY", Number, 0),
            ("DIR", Number, 0),
        ],
        Address::TRXREG => &[("RRW", Number, 8), ("RRH", Number, 8)],
        Address::TRXDIR => &[("XDIR", Choice(&["UPLOAD", "DOWNLOAD", "COPY", "IDLE"]), 0)],
        _ => &[],
    }
}
