//! The catalogue: a file for each kind.

mod alpha_scale;
mod buffer_width;
mod clut_load_rule;
mod clut_offset;
mod clut_order;
mod clut_stale;
mod clut_unlatched;
mod copy_format;
mod depth_range;
mod filter_indices;
mod frame_alias;
mod gif_count;
mod half_texel;
mod late_draw;
mod nibble_order;
mod region_clamp;
mod sprite_edge;
mod stale_texture;
mod swizzle;
mod texa;
mod upload_extent;
mod upload_odd_width;
mod uv_boundary;

use super::Kind;

/// Faults are applied in this order.
pub(super) static ALL: &[&Kind] = &[
    &upload_odd_width::KIND,
    &upload_extent::KIND,
    &nibble_order::KIND,
    &copy_format::KIND,
    &gif_count::KIND,
    &swizzle::KIND,
    &buffer_width::KIND,
    &frame_alias::KIND,
    &clut_order::KIND,
    &clut_offset::KIND,
    &clut_unlatched::KIND,
    &clut_stale::KIND,
    &clut_load_rule::KIND,
    &stale_texture::KIND,
    &late_draw::KIND,
    &uv_boundary::KIND,
    &sprite_edge::KIND,
    &half_texel::KIND,
    &region_clamp::KIND,
    &filter_indices::KIND,
    &alpha_scale::KIND,
    &texa::KIND,
    &depth_range::KIND,
];

#[cfg(test)]
mod tests {
    use crate::suite::Case;

    #[test]
    fn every_proof_names_scenes_of_the_suite() {
        for proof in super::ALL.iter().flat_map(|kind| kind.proofs) {
            for name in proof.controls.iter().chain([&proof.scene]) {
                assert!(Case::named(name).is_some(), "{name}");
            }
        }
    }
}
