//! The texels that a primitive may read. Too many only costs a barrier; too few would be a race.

use std::ops::Range;

use gs::reg::{Filter, Wrap};
use gs::setup::{Coordinates, Plane, Primitive};
use gs::{DrawState, Profile, Rect};

use super::region::Region;

/// The least and the greatest of some values.
type Bounds = (i64, i64);

const ANY: Bounds = (i32::MIN as i64, i32::MAX as i64);

/// Adds to `regions`.
pub(super) fn footprint(state: &DrawState, primitive: &Primitive, regions: &mut Vec<Region>) {
    if !state.prim.tme() {
        return;
    }
    let (tex1, clamp) = (state.tex1, state.clamp);
    let minifies = state.last_level() > 0;
    let may_filter = minifies || tex1.mmag() == Filter::Bilinear;
    let [u, v] = coordinates(&primitive.texture, primitive.bounds);

    for level in 0..=if state.is_mipmapped() { state.last_level() } else { 0 } {
        let texels = |(least, most): Bounds| {
            // Bilinear reads the texels half a texel either side.
            let (back, on) = if may_filter { (8, 16) } else { (0, 0) };
            if state.profile != Profile::Console {
                return (((least >> level) - back) >> 4, ((most >> level) - back + on) >> 4);
            }
            // A console rounds a negative coordinate up, and one that saturates does not go back.
            let cut = |at: i64| (at / (1 << level)).clamp(i16::MIN.into(), i16::MAX.into());
            let (least, most) = (cut(least), cut(most + i64::from(most < 0)));
            let saturated = most == i16::MAX.into() || least == i16::MIN.into();
            ((least - back) >> 4, (most + on - if saturated { 0 } else { back }) >> 4)
        };
        let region = |min: u16, max: u16| (u32::from(min) >> level, u32::from(max) >> level);
        let (width, height) = state.texture_size(level);
        let across = wrap(clamp.wms(), width, region(clamp.minu(), clamp.maxu()), texels(u));
        let down = wrap(clamp.wmt(), height, region(clamp.minv(), clamp.maxv()), texels(v));
        for rows in &down {
            let area = |columns: &Range<u32>| {
                Rect::new(columns.start, rows.start, columns.len() as u32, rows.len() as u32)
            };
            let areas = across.iter().map(area).filter(|area| area.area() > 0);
            regions.extend(areas.map(|area| Region { buffer: state.texture_buffer(level), area }));
        }
    }
}

/// Bounds on U and V within `area`, in sixteenths of a texel.
fn coordinates(texture: &Coordinates, area: Rect) -> [Bounds; 2] {
    [0, 1].map(|axis| {
        let (least, most) = bounds([&texture.u, &texture.v][axis], area);
        let Some(shift) = texture.perspective else { return (least, most) };
        let shift = texture.reciprocal.map_or(shift, |reciprocal| reciprocal.shifts[axis]);
        let limit = i64::from(Coordinates::LIMIT);
        let (least_q, most_q) = bounds(&texture.q, area);
        if least_q <= 0 && (most_q >= 0 || texture.reciprocal.is_some()) {
            return (-limit, limit);
        }
        // Division rounds towards zero here, and down in the shader.
        let corners = [(least, least_q), (least, most_q), (most, least_q), (most, most_q)];
        let quotients = corners.map(|(dividend, q)| (dividend << shift) / q);
        let least = quotients.into_iter().fold(i64::MAX, i64::min) - 1;
        let most = quotients.into_iter().fold(i64::MIN, i64::max);
        // A reciprocal is off by less than one part in 2^15.
        let slack = |at: i64| texture.reciprocal.map_or(0, |_| (at.abs() >> 14) + 2);
        ((least - slack(least)).clamp(-limit, limit), (most + slack(most)).clamp(-limit, limit))
    })
}

/// Bounds on a plane within `area`. They are its values at two corners, unless it wraps around.
fn bounds(plane: &Plane, area: Rect) -> Bounds {
    const SPARE_BITS: u32 = 128 - 32 - Plane::FRACTION_BITS;
    let signed = |term: i128| term << SPARE_BITS >> SPARE_BITS;
    let (per_x, per_y) = (signed(plane.per_x), signed(plane.per_y));
    let first =
        signed(signed(plane.at_origin) + per_x * i128::from(area.x) + per_y * i128::from(area.y));
    let (across, down) = (per_x * i128::from(area.width - 1), per_y * i128::from(area.height - 1));
    let least = ((first + across.min(0) + down.min(0)) >> Plane::FRACTION_BITS) as i64;
    let most = ((first + across.max(0) + down.max(0)) >> Plane::FRACTION_BITS) as i64;
    if least < ANY.0 || most > ANY.1 { ANY } else { (least, most) }
}

/// Where the texels from `first` to `last` end up: in one range, or in two if they wrap around.
fn wrap(mode: Wrap, size: u32, (min, max): (u32, u32), (first, last): Bounds) -> [Range<u32>; 2] {
    let clamped = |min: u32, max: u32| {
        let [first, last] = [first, last].map(|texel| texel.max(min.into()).min(max.into()) as u32);
        [first..last + 1, 0..0]
    };
    match mode {
        Wrap::Clamp => clamped(0, size - 1),
        Wrap::RegionClamp => clamped(min, max),
        Wrap::RegionRepeat => {
            // The bits above the highest in which the ends differ are the same all the way.
            let varying = u64::MAX.unbounded_shr((first ^ last).leading_zeros()) as u32;
            let (least, most) = (first as u32 & !varying, first as u32 | varying);
            let mask = min & (size - 1);
            [least & mask | max..(most & mask | max) + 1, 0..0]
        }
        Wrap::Repeat if last - first >= size.into() => [0..size, 0..0],
        Wrap::Repeat => match [first, last].map(|texel| texel as u32 % size) {
            [first, last] if first <= last => [first..last + 1, 0..0],
            [first, last] => [first..size, 0..last + 1],
        },
    }
}

#[cfg(test)]
mod tests {
    use std::cell::{Cell, RefCell};

    use gs::{Buffer, Gs, Location, Path, Vertex};
    use gs_random::{Flavour, Generator};
    use gs_soft::{Plain, Stages};

    use super::*;

    /// Checks each texel that the plain path reads against the primitive's footprint.
    struct Spy<'a> {
        regions: RefCell<Vec<Region>>,
        texels: &'a Cell<u64>,
    }

    impl Stages for Spy<'_> {
        fn set_up(&self, state: &DrawState, vertices: &[Vertex]) -> Option<Primitive> {
            let mut regions = self.regions.borrow_mut();
            regions.clear();
            let note = |primitive: &Primitive| {
                primitive.parts().for_each(|part| footprint(state, part, &mut regions))
            };
            Primitive::new(state, vertices).inspect(note)
        }

        fn texel_address(&self, buffer: Buffer, x: u32, y: u32) -> Location {
            let regions = self.regions.borrow();
            let holds = |region: &Region| region.buffer == buffer && region.area.contains(x, y);
            assert!(regions.iter().any(holds), "({x}, {y}) of {buffer:?} is not in {regions:?}");
            self.texels.set(self.texels.get() + 1);
            buffer.locate(x, y)
        }
    }

    #[test]
    fn a_footprint_holds_every_texel_that_the_model_reads() {
        let texels = Cell::new(0);
        for seed in 0..300 {
            let spy = Spy { regions: RefCell::default(), texels: &texels };
            let mut gs = Gs::with_profile(Plain::with_stages(spy), Profile::ALL[seed % 2]);
            let flavour = if seed % 5 == 0 { Flavour::Text } else { Flavour::Wild };
            for packet in Generator::new(flavour, seed as u64).take(20) {
                gs.transfer(Path::Three, packet.as_bytes()).unwrap();
            }
            gs.into_backend();
        }
        assert!(texels.get() > 1_000_000, "only {} texels were read", texels.get());
    }
}
