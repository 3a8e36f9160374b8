//! Eight triangles in the ideal profile, where every attribute is exact.

use fearless_simd::prelude::*;
use fearless_simd::{f64x8, i32x16, u32x16};
use gs::setup::Coordinates;

use super::corners::{each, greatest, leading, least};
use super::doubles::{ROUND, power_of_two};
use super::gradient::{Each, Gradient, Offsets, Origins, Ramps};
use super::perspective::{MAX_SHIFT, quotient, rounded};
use super::pixels::{Pixels, Spot, tag};
use super::sift::Depths;
use super::triangles::{FRACTION_BITS, Shapes, Triangles, sizes};
use crate::fast::pipeline::Pipeline;
use crate::fast::shared::Shared;

#[derive(Default)]
#[repr(align(64))]
pub(super) struct Ideal {
    origins: Origins,
    z: Gradient<true>,
    /// R, G, B, A and the fog value.
    bytes: [Gradient<false>; 5],
    /// U and V, or their dividends.
    coordinates: [Gradient<true>; 2],
    q: Gradient<true>,
    /// What the dividends are multiplied by, and what Q has been.
    scales: Each,
    q_units: Each,
    /// A bit for each triangle whose Q is the same throughout.
    affine: u64,
}

impl Ideal {
    /// The twin of [`Coordinates`]'s set-up, for a positive Q and quotients that need no clamp.
    #[inline(always)]
    fn set_texture<S: Simd>(
        &mut self,
        ramps: &Ramps<S>,
        dividends: [[f64x8<S>; 3]; 2],
        q: [f64x8<S>; 3],
    ) -> u64 {
        let [s, t] = dividends;
        let largest = greatest(each!(s, |s| s.abs())).max(greatest(each!(t, |t| t.abs())));
        let (q_unit, own_unit) = (unit(greatest(q)), unit(largest));
        let (unit, scale) = (q_unit.min(own_unit), (q_unit / own_unit).max(1.0));
        let whole_q = each!(q, |q| (q * q_unit).floor());
        let affine = q[0].simd_eq(q[1]) & q[0].simd_eq(q[2]);
        (self.affine, self.scales, self.q_units) =
            (affine.to_bitmask(), scale.to_array(), q_unit.to_array());
        self.q.set(ramps, whole_q);

        let fraction = power_of_two(FRACTION_BITS as i32);
        for (gradient, values) in self.coordinates.iter_mut().zip(dividends) {
            let values = match self.affine {
                0 => each!(values, |value| value * unit),
                _ => each!(values, |value| affine.select(value / q[0] * fraction, value * unit)),
            };
            gradient.set(ramps, each!(values, |value| value.floor()));
        }
        let divides = scale.simd_le(power_of_two(MAX_SHIFT as i32))
            & least(whole_q).simd_ge(scale * f64::from((1 << 30) / Coordinates::LIMIT));
        ((affine & largest.simd_lt(q[0] * fraction)) | (!affine & divides)).to_bitmask()
    }
}

impl Triangles for Ideal {
    #[inline(always)]
    fn set<S: Simd>(&mut self, shared: &Shared<'_>, shapes: &Shapes<'_, S>) -> u64 {
        let (Shared { state, pipeline, .. }, ramps) = (*shared, &shapes.ramps);
        if pipeline.uses_depth() {
            self.z.set(ramps, shapes.zs);
        }
        let bytes = shapes.bytes(state);
        for (gradient, byte) in self.bytes[..4 + usize::from(pipeline.fog)].iter_mut().zip(0..) {
            gradient.set(ramps, bytes.integer(8 * byte, 8));
        }
        if pipeline.filter.is_none() {
            return u64::MAX;
        }
        let (dividends, q) = if state.prim.fst() {
            (shapes.uv(), [f64x8::splat(ramps.area.simd, 1.0); 3])
        } else {
            let (st, [width, height]) = (shapes.st(), sizes(state));
            (
                [each!(st.float(0), |s| s * width), each!(st.float(32), |t| t * height)],
                shapes.rgbaq.float(32),
            )
        };
        self.set_texture(ramps, dividends, q)
    }

    #[inline(always)]
    fn origins(&mut self) -> &mut Origins {
        &mut self.origins
    }

    #[inline(always)]
    fn interpolate<S: Simd>(
        &self,
        pipeline: Pipeline,
        triangle: usize,
        places: u32x16<S>,
        pixels: &mut Pixels,
        at: usize,
    ) {
        let offsets = self.origins.pixels(triangle, places);
        if pipeline.filter.is_some() {
            let ([u, v], affine) = (&self.coordinates, self.affine >> triangle & 1 == 1);
            if affine {
                pixels.u.put(at, u.at(&offsets).bits(FRACTION_BITS));
                pixels.v.put(at, v.at(&offsets).bits(FRACTION_BITS));
            }
            if !affine || pipeline.mipmaps {
                let q = self.q.at(&offsets) + -ROUND;
                if pipeline.mipmaps {
                    pixels.q.put(at, q.bits(29) - (self.q_units[triangle].to_bits() >> 29) as i32);
                }
                if !affine {
                    let (scale, reciprocal) = (self.scales[triangle], q.under(1.0));
                    pixels.u.put(at, rounded(quotient(u.at(&offsets) + -ROUND, scale, reciprocal)));
                    pixels.v.put(at, rounded(quotient(v.at(&offsets) + -ROUND, scale, reciprocal)));
                }
            }
        }
        let [r, g, b, a, f] = &self.bytes;
        if r.varies | g.varies | b.varies | a.varies {
            let low = byte(r, places.simd, &offsets) | byte(g, places.simd, &offsets) << 8;
            let high = byte(b, places.simd, &offsets) | byte(a, places.simd, &offsets) << 8;
            pixels.colour.put(at, low | high << 16);
        } else {
            let low = r.first(triangle) | g.first(triangle) << 8;
            let colour = low | b.first(triangle) << 16 | a.first(triangle) << 24;
            pixels.colour.put(at, i32x16::splat(places.simd, colour as i32));
        }
        if pipeline.fog {
            pixels.fog.put(at, byte(f, places.simd, &offsets));
        }
    }
}

impl Depths for Ideal {
    #[inline(always)]
    fn depths<S: Simd>(&self, simd: S, spot: Spot) -> u32x16<S> {
        match self.z.varies {
            true => self.z.at(&self.origins.column(simd, spot.place)).bits(0).cast_unsigned(),
            false => u32x16::splat(simd, self.z.first(tag(spot.place))),
        }
    }
}

#[inline(always)]
fn byte<S: Simd>(gradient: &Gradient<false>, simd: S, offsets: &Offsets<S>) -> i32x16<S> {
    match gradient.varies {
        true => gradient.at(offsets).bits(0),
        false => i32x16::splat(simd, gradient.first(offsets.triangle) as i32),
    }
}

/// The power of two that brings `largest` just below 2^30.
#[inline(always)]
fn unit<S: Simd>(largest: f64x8<S>) -> f64x8<S> {
    power_of_two(29) / leading(largest.max(f64::from(f32::MIN_POSITIVE)))
}
