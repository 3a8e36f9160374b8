//! A primitive's records. `tables.wgsl` documents their fields.

use bytemuck::{Pod, Zeroable};
use gs::setup::{self, Blocks, Lag};

// The texels that `tables.wgsl` expects of each.
const _: () = assert!(size_of::<Primitive>() == 8 * 16);
const _: () = assert!(size_of::<Plane>() == 3 * 16);

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Primitive {
    bounds: [u32; 4],
    edges_at_origin: [i32; 4],
    edges_per_x: [i32; 4],
    edges_per_y: [i32; 4],
    attributes: [u32; 9],
    perspective: i32,
    q_exponent: i32,
    registers: u32,
    flags: u32,
    falloff: u32,
    depth: i32,
    blocks: i32,
}

impl Primitive {
    /// `store` keeps a plane, and returns its index.
    pub(crate) fn new(
        primitive: &setup::Primitive,
        registers: u32,
        mut store: impl FnMut(Plane) -> u32,
    ) -> Self {
        let setup::Primitive { bounds, colour: [r, g, b, a], fog, z, texture, .. } = primitive;
        let edges = primitive.four_edges();
        let fraction_bits = primitive.blocks.map_or(0, |_| Blocks::FRACTION_BITS as i32);
        let [r, g, b, a, fog] = [r, g, b, a, fog].map(|plane| scaled(plane, fraction_bits));
        let z = if primitive.depth_saturates() { setup::Plane::default() } else { *z };
        let planes = [r, g, b, a, fog, z, texture.u, texture.v, texture.q];
        let mut attributes = planes.map(|plane| plane.at(0, 0) as u32);
        if texture.perspective.is_none() {
            let (u, v) = texture.at(0, 0);
            (attributes[6], attributes[7]) = (u as u32, v as u32);
        }
        let mut flags = u32::from(texture.reciprocal.is_some_and(|by| by.rounds_up)) << 9;
        for (index, plane) in planes.iter().enumerate() {
            if plane.per_x != 0 || plane.per_y != 0 {
                attributes[index] = store(Plane::new(plane));
                flags |= 1 << index;
            }
        }
        let depth = primitive.depth_saturates().then(|| Plane::depth(primitive, &mut store));
        Self {
            bounds: [bounds.x, bounds.y, bounds.columns().end, bounds.rows().end],
            edges_at_origin: edges.map(|edge| edge.at_origin),
            edges_per_x: edges.map(|edge| edge.per_x),
            edges_per_y: edges.map(|edge| edge.per_y),
            attributes,
            perspective: texture.perspective.map_or(-1, |shift| shift as i32),
            q_exponent: texture.q_exponent,
            registers,
            flags,
            falloff: primitive.falloff.map_or(0, |falloff| {
                let (pixel, short) = (falloff.pixel as u32, (falloff.pixel - falloff.reach) as u32);
                pixel | short << 24 | u32::from(falloff.of_line) << 31
            }),
            depth: depth.map_or(-1, |depth| store(depth) as i32),
            blocks: primitive.blocks.map_or(-1, |blocks| store(Plane::blocks(&blocks)) as i32),
        }
    }
}

/// A plane times 2 to the power of `exponent`.
fn scaled(plane: &setup::Plane, exponent: i32) -> setup::Plane {
    let [at_origin, per_x, per_y] = [plane.at_origin, plane.per_x, plane.per_y]
        .map(|term| term << exponent.max(0) >> (-exponent).max(0));
    setup::Plane { at_origin, per_x, per_y }
}

/// A plane, or one of the records that take the place of one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Plane([[u32; 4]; 3]);

impl Plane {
    fn new(plane: &setup::Plane) -> Self {
        const { assert!(setup::Plane::FRACTION_BITS == 3 * 20) };
        let limb = |term: i128, place: u32| (term >> place) as u32 & 0xF_FFFF;
        let limbs = |term| [limb(term, 0), limb(term, 20), limb(term, 40), (term >> 60) as u32];
        Self([plane.at_origin, plane.per_x, plane.per_y].map(limbs))
    }

    fn depth(primitive: &setup::Primitive, store: impl FnMut(Self) -> u32) -> Self {
        let (first, middle) =
            primitive.depth_rows.map_or((0, 0), |rows| (rows.first_row, rows.middle_row));
        let [first_plane, lower] =
            [first, middle.max(first + 1)].map(|row| primitive.depth_plane(row.max(0) as u32));
        let planes = [first_plane, primitive.z, lower, scaled(&primitive.z, -8)];
        Self([
            [first as u32, middle as u32, 0, 0],
            planes.each_ref().map(Self::new).map(store),
            [0; 4],
        ])
    }

    fn blocks(blocks: &Blocks) -> Self {
        let pack = |lag: Lag| {
            u32::from_le_bytes([lag.across, lag.down, lag.early, 0].map(|part| part as u8))
        };
        let [r, g, b, a, fog] = blocks.lags.map(pack);
        let shape = [blocks.x0, blocks.direction, blocks.width, blocks.anchor_y];
        Self([shape.map(|number| number as u32), [r, g, b, a], [fog, blocks.odd_rows.into(), 0, 0]])
    }
}
