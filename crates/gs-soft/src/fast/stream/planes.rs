//! The attributes of any primitive, from the same set-up as the plain path's.

use fearless_simd::prelude::*;
use fearless_simd::{i32x16, u32x16};
use gs::setup::{Blocks, Coordinates, Falloff, Lag, Plane, Primitive, Reciprocal};

use super::doubles::{Doubles, power_of_two};
use super::packing::PLACES;
use super::perspective::{MAX_SHIFT, float_bits, quotient, rounded};
use super::pixels::{Pixels, Spot};
use super::sift::Depths;
use super::walk::{Grid, multiply};
use crate::fast::lanes::{LANE_X, LANE_Y, stage};
use crate::fast::limbs::Limbs;
use crate::fast::shared::Shared;

impl Depths for Primitive {
    #[inline(always)]
    fn depths<S: Simd>(&self, simd: S, spot: Spot) -> u32x16<S> {
        let (x, y) = spot.position();
        match self.depth_saturates() {
            true => u32x16::load_array(simd, saturated_depths(self, spot.lanes, x, y)),
            false => values(&self.z, (u32x16::load_array(simd, PLACES) + spot.place) >> 4, false)
                .cast_unsigned(),
        }
    }

    #[inline(always)]
    fn on_edge(&self) -> bool {
        self.falloff.is_some()
    }
}

#[inline(never)]
fn saturated_depths(primitive: &Primitive, mut lanes: u16, x: u32, y: u32) -> [u32; 16] {
    let mut depths = [0; 16];
    while lanes != 0 {
        let lane = lanes.trailing_zeros() as usize;
        depths[lane] = primitive.depth_at(x + LANE_X[lane] as u32, y + LANE_Y[lane] as u32);
        lanes &= lanes - 1;
    }
    depths
}

/// Stores the attributes of the pixels from `first` on.
#[inline(never)]
pub(super) fn interpolate<S: Simd>(
    simd: S,
    shared: &Shared<'_>,
    primitive: &Primitive,
    pixels: &mut Pixels,
    first: usize,
) {
    let pipeline = shared.pipeline;
    stage!(simd, {
        for at in (first..pixels.len).step_by(16) {
            let places = pixels.places.from(simd, at) >> 4 & 0x7FF_07FF;
            let mut colour = i32x16::splat(simd, 0);
            for index in (0..4 + usize::from(pipeline.fog)).rev() {
                match (index, byte(primitive, index, places)) {
                    (4, fog) => pixels.fog.put(at, fog),
                    (_, channel) => colour = colour << 8 | channel,
                }
            }
            pixels.colour.put(at, colour);
            if pipeline.filter.is_some() {
                let [u, v, q] = coordinates(&primitive.texture, places);
                pixels.u.put(at, u);
                pixels.v.put(at, v);
                pixels.q.put(at, q);
            }
            match &primitive.falloff {
                Some(falloff) => pixels.coverage.put(at, coverage(falloff, places)),
                None => pixels.coverage.put(at, i32x16::splat(simd, 0x80)),
            }
        }
    })
}

#[inline(always)]
fn values<S: Simd>(plane: &Plane, places: u32x16<S>, toward_zero: bool) -> i32x16<S> {
    match plane.per_x | plane.per_y {
        0 if !toward_zero => i32x16::splat(places.simd, plane.at(0, 0)),
        _ => Limbs::new(plane).at(places, toward_zero),
    }
}

/// R, G, B, A or the fog value.
#[inline(always)]
fn byte<S: Simd>(primitive: &Primitive, index: usize, places: u32x16<S>) -> i32x16<S> {
    let plane = primitive.colour.get(index).unwrap_or(&primitive.fog);
    let Some(Blocks { x0, direction, width, anchor_y, odd_rows, ref lags, .. }) = primitive.blocks
    else {
        return values(plane, places, false).max(0).min(255);
    };
    let grid = Grid { x0, direction, odd_rows: odd_rows.into(), anchor_y, width };
    let term = |term: i128| (term >> (Plane::FRACTION_BITS - Blocks::FRACTION_BITS)) as i32;
    let Lag { across, down, early, .. } = lags[index];
    let terms = [
        term(plane.at_origin),
        term(plane.per_x),
        term(plane.per_y),
        across.into(),
        down.into(),
        early.into(),
    ];
    grid.place((places & 0xFFFF).cast_signed(), (places >> 16).cast_signed()).value(terms)
}

/// U, V and Q's bits.
#[inline(always)]
fn coordinates<S: Simd>(texture: &Coordinates, places: u32x16<S>) -> [i32x16<S>; 3] {
    let (simd, cut) = (places.simd, texture.toward_zero && texture.perspective.is_none());
    let mut results = [i32x16::splat(simd, 0); 3];
    for (result, plane) in results.iter_mut().zip([&texture.u, &texture.v, &texture.q]) {
        *result = values(plane, places, cut);
    }
    let [mut u, mut v, signed_q] = results;
    let q = Doubles::unsigned(signed_q.abs().cast_unsigned().max(1), 0.0);
    match (texture.reciprocal, texture.perspective) {
        (_, None) => {}
        (Some(Reciprocal { shifts, rounds_up, .. }), _) => {
            let sizes = [power_of_two(shifts[0] as i32), power_of_two(shifts[1] as i32)];
            [u, v] = multiply([u, v], signed_q, sizes, rounds_up);
        }
        (_, Some(shift @ ..=MAX_SHIFT)) => {
            let (sign, reciprocal) = (Doubles::signed(signed_q >> 31 | 1), q.under(1.0));
            let (scale, limit) = (power_of_two(shift as i32), f64::from(Coordinates::LIMIT));
            for result in [&mut u, &mut v] {
                let quotient = quotient(Doubles::signed(*result) * sign, scale, reciprocal);
                *result = rounded(quotient.max(q.with(-limit)).min(q.with(limit)));
            }
        }
        _ => {
            let [us, vs] = one_by_one(texture, places.to_array());
            (u, v) = (i32x16::load_array(simd, us), i32x16::load_array(simd, vs));
        }
    }
    [u, v, float_bits(q, texture.q_exponent)]
}

/// For coordinates of 65,000 texels and more.
#[cold]
fn one_by_one(texture: &Coordinates, places: [u32; 16]) -> [[i32; 16]; 2] {
    let both = places.map(|place| texture.at(place & 0xFFFF, place >> 16));
    [both.map(|(u, _)| u), both.map(|(_, v)| v)]
}

/// The twin of [`Falloff::coverage`].
#[inline(always)]
fn coverage<S: Simd>(falloff: &Falloff, places: u32x16<S>) -> i32x16<S> {
    let Falloff { limit, reach, pixel, of_line, .. } = *falloff;
    let (x, y) = ((places & 0xFFFF).cast_signed(), (places >> 16).cast_signed());
    let distance = -((x * limit.per_x + y * limit.per_y + limit.at_origin) << 4) + reach;
    let twice = distance << 1;
    let nearer = twice.simd_gt(if of_line { -pixel } else { i32::MAX }) & twice.simd_le(pixel);
    let length = Doubles::signed(nearer.select(distance.abs(), -distance.abs() + pixel));
    let share = rounded(quotient(length, 65535.0, length.with(1.0 / f64::from(pixel)))) >> 9;
    nearer.select(-share + 127, share)
}
