//! Changes of colour that befall a whole picture when it is presented or saved.

use std::sync::LazyLock;

use gs::Rgba;

/// One way in which a capture changes every pixel's colour.
#[derive(Clone, Debug)]
pub struct Conversion {
    /// The name of the finding, which the forms of one mistake share.
    pub name: &'static str,
    /// What it does, as a sentence.
    pub explanation: &'static str,
    /// What to change.
    pub cure: &'static str,
    form: Form,
    /// How far another program's rounding may be from ours.
    rounding: u8,
}

#[derive(Clone, Debug)]
enum Form {
    /// What each level of R, G and B becomes.
    Curves(Box<[[u8; 256]; 3]>),
    /// Colours are multiplied by this function of alpha, over 255.
    Premultiplied(fn(u8) -> u8),
    /// The weights of R, G and B, in thousandths.
    Grey([u32; 3]),
    /// The channel that R, G and B each hold, where 3 is alpha, which could be anything.
    Rotated([usize; 3]),
}

impl Conversion {
    /// All that are known.
    pub fn all() -> &'static [Self] {
        static ALL: LazyLock<Vec<Conversion>> = LazyLock::new(|| {
            [gamma(), depth(), range(), premultiplied(), grey(), rotated()].concat()
        });
        &ALL
    }

    /// Whether a fault of the GS can do the same to text on black, as wrong blending can.
    pub fn is_like_a_fault(&self) -> bool {
        matches!(self.form, Form::Premultiplied(_))
    }

    /// What becomes of a pixel of the frame, whose alpha is the GS's.
    pub fn apply(&self, pixel: Rgba) -> Rgba {
        let levels = pixel.to_array();
        let channel = |index: usize| match &self.form {
            Form::Curves(curves) => curves[index][usize::from(levels[index])],
            Form::Premultiplied(alpha) => {
                ((u32::from(levels[index]) * u32::from(alpha(pixel.a)) + 127) / 255) as u8
            }
            Form::Grey(weights) => {
                let parts = weights.iter().zip(levels).map(|(weight, at)| weight * u32::from(at));
                ((parts.sum::<u32>() + 500) / 1000) as u8
            }
            Form::Rotated(order) => levels[order[index]],
        };
        Rgba::new(channel(0), channel(1), channel(2), 255)
    }

    /// Whether `captured` is what becomes of a pixel within `levels` of `right`.
    pub fn explains(&self, right: Rgba, captured: Rgba, levels: u8) -> bool {
        let levels = levels.min(8) as i8;
        let nudged = |by: i8| {
            let [r, g, b, _] = right.to_array().map(|level| level.saturating_add_signed(by));
            self.apply(Rgba { r, g, b, ..right }).to_array()
        };
        let captured = captured.to_array();
        let fits = |index: usize| match self.form {
            Form::Rotated(order) if order[index] == 3 => true,
            _ => (-levels..=levels)
                .any(|by| nudged(by)[index].abs_diff(captured[index]) <= self.rounding),
        };
        let is_grey = captured[0] == captured[1] && captured[1] == captured[2];
        (is_grey || !matches!(self.form, Form::Grey(_))) && (0..3).all(fits)
    }

    /// The likeliest pixel to have become `captured`. What the conversion lost comes from `right`.
    pub fn undo(&self, captured: Rgba, right: Rgba) -> Rgba {
        let (levels, kept) = (captured.to_array(), right.to_array());
        let channel = |index: usize| match &self.form {
            Form::Curves(curves) => {
                // The middle of the levels that the curve takes there.
                let (curve, level) = (&curves[index], levels[index]);
                let first = curve.partition_point(|&at| at < level);
                ((first + curve.partition_point(|&at| at <= level)) / 2).min(255) as u8
            }
            Form::Premultiplied(alpha) => (255 * u32::from(levels[index]))
                .checked_div(alpha(right.a).into())
                .map_or(kept[index], |level| level.min(255) as u8),
            Form::Grey(_) => levels[index],
            Form::Rotated(order) => {
                order.iter().position(|&at| at == index).map_or(kept[index], |at| levels[at])
            }
        };
        Rgba::new(channel(0), channel(1), channel(2), 255)
    }
}

/// The same curve, from 0 to 1, for each channel.
fn curve(function: impl Fn(f64) -> f64) -> Form {
    let table = std::array::from_fn(|level| (255.0 * function(level as f64 / 255.0)).round() as u8);
    Form::Curves(Box::new([table; 3]))
}

fn gamma() -> Vec<Conversion> {
    let cure = "The GS's levels are ready for the screen as they are. Draw to, present and save \
                a UNORM surface, not an SRGB one, and turn off gamma correction.";
    let with = |name, explanation, form| Conversion { name, explanation, cure, form, rounding: 1 };
    let encoded = |form| {
        let how = "Colours were taken for linear and encoded as sRGB, so they are too bright.";
        with("sRGB-encoded capture", how, form)
    };
    let decoded = |form| {
        with(
            "sRGB-decoded capture",
            "Colours were decoded from sRGB to linear, so they are too dark.",
            form,
        )
    };
    vec![
        encoded(curve(|x| {
            if x <= 0.003_130_8 { 12.92 * x } else { 1.055 * x.powf(1.0 / 2.4) - 0.055 }
        })),
        encoded(curve(|x| x.powf(1.0 / 2.2))),
        decoded(curve(|x| if x <= 0.040_45 { x / 12.92 } else { ((x + 0.055) / 1.055).powf(2.4) })),
        decoded(curve(|x| x.powf(2.2))),
    ]
}

fn depth() -> Vec<Conversion> {
    type Step = fn(u32, u32) -> u32;
    let narrowings: [Step; 2] =
        [|level, bits| level >> (8 - bits), |level, bits| (level * ((1 << bits) - 1) + 127) / 255];
    let widenings: [Step; 4] = [
        |level, bits| level << (8 - bits) | level >> (2 * bits - 8),
        |level, bits| level << (8 - bits),
        |level, bits| level * 255 / ((1 << bits) - 1),
        |level, bits| (level * 510 / ((1 << bits) - 1)).div_ceil(2),
    ];
    let formats = [
        ([5, 6, 5], "RGB565 capture", "Colours were cut to 16 bits, as RGB565."),
        ([5, 5, 5], "RGB555 capture", "Colours were cut to five bits a channel, as RGB555."),
    ];
    let cure = "Present and save the frame with eight bits a channel: check the format of the \
                window's surface, of the libretro core, or of the file.";
    let mut all = Vec::new();
    for (bits, name, explanation) in formats {
        for (narrow, widen) in narrowings.iter().flat_map(|n| widenings.iter().map(move |w| (n, w)))
        {
            let table = |bits| std::array::from_fn(|at| widen(narrow(at as u32, bits), bits) as u8);
            let form = Form::Curves(Box::new(bits.map(table)));
            all.push(Conversion { name, explanation, cure, form, rounding: 0 });
        }
    }
    all
}

fn range() -> Vec<Conversion> {
    vec![Conversion {
        name: "limited-range capture",
        explanation: "Levels were squeezed into 16 to 235, as video has them.",
        cure: "Save a screenshot, not a frame of a video, or set the capture to full range.",
        form: curve(|x| (16.0 + 219.0 * x) / 255.0),
        rounding: 1,
    }]
}

fn premultiplied() -> Vec<Conversion> {
    let alphas: [fn(u8) -> u8; 3] = [|alpha| alpha, |_| 0x80, |alpha| alpha.saturating_mul(2)];
    let conversion = |alpha| Conversion {
        name: "premultiplied capture",
        explanation: "Colours were multiplied by the frame's alpha, in which 0x80 means opaque.",
        cure: "A screen ignores the frame's alpha. Set it to 255 before the picture is presented \
               or saved, and turn off blending for that last draw.",
        form: Form::Premultiplied(alpha),
        rounding: 1,
    };
    alphas.map(conversion).into()
}

fn grey() -> Vec<Conversion> {
    let (rec601, rec709, mean) = ([299, 587, 114], [213, 715, 72], [333, 334, 333]);
    let conversion = |weights| Conversion {
        name: "grey capture",
        explanation: "The picture was made grey, so a wrong colour of the right brightness is hidden.",
        cure: "Save all three of red, green and blue.",
        form: Form::Grey(weights),
        rounding: 1,
    };
    [rec601, rec709, mean, [1000, 0, 0], [0, 1000, 0], [0, 0, 1000]].map(conversion).into()
}

fn rotated() -> Vec<Conversion> {
    let orders = [
        ([3, 0, 1], "Channels are rotated: pixels come as ARGB, not RGBA."),
        ([1, 2, 3], "Channels are rotated: pixels come as GBAR, not RGBA."),
        ([3, 2, 1], "Channels are reversed: pixels come as ABGR, not RGBA."),
        ([1, 0, 3], "Channels are reversed and rotated: pixels come as GRAB, not RGBA."),
    ];
    let conversion = |(order, explanation)| Conversion {
        name: "rotated channels",
        explanation,
        cure: "A GS pixel has red in its lowest byte, then green, blue and alpha. A format such \
               as RGBA8888 may name a 32-bit word's bytes from the highest.",
        form: Form::Rotated(order),
        rounding: 0,
    };
    orders.map(conversion).into()
}
