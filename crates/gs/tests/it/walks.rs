//! A console's colour, fog and depth, against the published formulas taken a pixel at a time.

use gs::reg::*;
use gs::{Profile, Rgba};
use proptest::prelude::*;

use crate::setup::set_up;
use crate::{begin, prim, seeded};

/// X and Y in sixteenths, and a value.
#[derive(Clone, Copy, Debug)]
struct Corner(i128, i128, i128);

struct Triangle {
    top: Corner,
    middle: Corner,
    bottom: Corner,
    direction: i128,
    divisor: i128,
    rises: [i128; 2],
}

impl Triangle {
    fn new(mut corners: [Corner; 3]) -> Self {
        corners.sort_by_key(|corner| (corner.1, corner.0));
        let [top, mut middle, mut bottom] = corners;
        if middle.1 == bottom.1 {
            (middle, bottom) = (bottom, middle);
        }
        let [b, c] = [middle, bottom].map(|at| Corner(at.0 - top.0, at.1 - top.1, at.2 - top.2));
        let area = b.0 * c.1 - c.0 * b.1;
        let rises = [b.2 * c.1 - c.2 * b.1, c.2 * b.0 - b.2 * c.0].map(|rise| rise * area.signum());
        Self { top, middle, bottom, direction: area.signum(), divisor: area.abs(), rises }
    }

    fn colour(&self, width: i128, x: i128, y: i128) -> u8 {
        let d = self.direction;
        let from_top = d * self.top.0 <= d * self.bottom.0;
        let Corner(xa, ya, value) = if from_top { self.top } else { self.bottom };
        let scale = 1 << (128 - (self.divisor - 1).leading_zeros() + 7);
        let [gx, gy] = self.rises.map(|rise| rise * (scale / self.divisor) * 16384 / scale);
        let [cx, cy] = [gx, gy].map(|slope| slope / 64 * 64);
        let x0 = if d > 0 { ((xa + 15) >> 4) & !1 } else { (((xa + 15) >> 4) - 1) | 1 };
        let (x1, yp) = (x0 + 2 * d, if from_top { y & !1 } else { y | 1 });
        let sum = 1024 * value
            + gx * (16 * x1 - xa) / 16
            + gy * (16 * yp - ya) / 16
            + cy * (y - yp)
            + cx * (x - x1)
            + d * (d * (x - x0)).div_euclid(width) * width * (gx - cx);
        (sum >> 10).clamp(0, 255) as u8
    }

    fn depth(&self, x: i128, y: i128) -> u32 {
        let Self { top, middle, bottom, divisor, rises: [across, down], .. } = *self;
        let restarts = top.1 != middle.1 && middle.1 != bottom.1 && 16 * y >= middle.1;
        let Corner(xp, yp, z) = if restarts { middle } else { top };
        let zx = 16384 * across / divisor;
        let lost = i128::from(zx != 0) + if y == (top.1 + 15) >> 4 { 0 } else { down.signum() };
        let sum =
            (16384 * z + zx * (16 * x - xp) - 8 * lost) * divisor + 16384 * down * (16 * y - yp);
        sum.div_euclid(16384 * divisor).clamp(0, u32::MAX.into()) as u32
    }
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn colour_and_fog_walk_in_blocks_and_depth_falls_short(
        corners in any::<[(u16, u16, u8, u32); 3]>(),
        size in prop::sample::select(vec![100u16, 1000, 50_000]),
        grid in prop::sample::select(vec![1u16, 16, 64]),
        depth_shift in prop::sample::select(vec![0u32, 16, 30]),
        fogged: bool,
    ) {
        let place = |at: u16| at % size / grid * grid;
        let corners = corners.map(|(x, y, level, z)| (place(x), place(y), level, z >> depth_shift));
        let mut packet = begin(prim(PrimKind::Triangle).with_iip(true).with_fge(fogged));
        packet.set(XyOffset(0).with_ofx(32).with_ofy(32));
        for (x, y, level, z) in corners {
            packet.set(Rgbaq::new(Rgba::from([level; 4]), 1.0)).set(Fog(0).with_f(level));
            packet.set(Xyz::at(x, y).with_z(z));
        }
        let corner = |x: u16, y: u16, value: u32| Corner(i128::from(x) - 32, i128::from(y) - 32, value.into());
        let levels = Triangle::new(corners.map(|(x, y, level, _)| corner(x, y, level.into())));
        let depths = Triangle::new(corners.map(|(x, y, _, z)| corner(x, y, z)));
        for primitive in set_up(Profile::Console, &packet) {
            for (y, columns) in primitive.spans().step_by(1 + primitive.bounds.height as usize / 32) {
                for x in columns.clone().step_by(1 + columns.len() / 8) {
                    let level = levels.colour(if fogged { 4 } else { 8 }, x.into(), y.into());
                    prop_assert_eq!(primitive.colour_and_fog_at(x, y), (Rgba::from([level; 4]), level));
                    prop_assert_eq!(primitive.depth_at(x, y), depths.depth(x.into(), y.into()));
                }
            }
        }
    }
}
