//! Tables that pack eight lanes together and spread them out again, by a bit for each lane.

use crate::fast::lanes::{LANE_X, LANE_Y};

#[repr(align(32))]
pub(super) struct ByLanes(pub(super) [[u32; 8]; 256]);

/// Each lane's place in its column in sixteenths, with x in the low half and y in the high one.
pub(super) const PLACES: [u32; 16] = {
    let (mut places, mut lane) = ([0; 16], 0);
    while lane < 16 {
        places[lane] = (LANE_X[lane] << 4 | LANE_Y[lane] << 20) as u32;
        lane += 1;
    }
    places
};

/// The numbers of the chosen lanes, and their [`PLACES`].
pub(super) static PACKED: ByLanes = packed(&[0, 1, 2, 3, 4, 5, 6, 7]);
pub(super) static PACKED_PLACES: ByLanes = packed(&PLACES);

/// Which of the packed values each lane has, with the top bit set if it is chosen.
pub(super) static SPREAD: ByLanes = {
    let (mut table, mut index) = ([[0; 8]; 256], 0usize);
    while index < 256 * 8 {
        let (lanes, lane) = (index / 8, index % 8);
        table[lanes][lane] = before(lanes, lane) as u32 | ((lanes >> lane) as u32) << 31;
        index += 1;
    }
    ByLanes(table)
};

const fn packed(values: &[u32]) -> ByLanes {
    let (mut table, mut index) = ([[0; 8]; 256], 0usize);
    while index < 256 * 8 {
        let (lanes, lane) = (index / 8, index % 8);
        if lanes >> lane & 1 == 1 {
            table[lanes][before(lanes, lane)] = values[lane];
        }
        index += 1;
    }
    ByLanes(table)
}

/// How many of `lanes` come before `lane`.
const fn before(lanes: usize, lane: usize) -> usize {
    (lanes % (1 << lane)).count_ones() as usize
}
