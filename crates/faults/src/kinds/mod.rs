//! The catalogue: a file for each kind.

mod alpha_scale;
mod buffer_width;
mod clut_load_rule;
mod clut_offset;
mod clut_order;
mod clut_readback;
mod clut_stale;
mod clut_unlatched;
mod colour_widening;
mod copy_format;
mod depth_range;
mod dither_sign;
mod extremes;
mod filter_choice;
mod filter_indices;
mod float_z;
mod frame_alias;
mod gif_count;
mod half_texel;
mod late_draw;
mod low_colour;
mod mipmap_level;
mod negative_coordinate;
mod nibble_order;
mod nudge;
mod point_position;
mod region_clamp;
mod rounding;
mod scissor_edge;
mod sprite_edge;
mod stale_texture;
mod swizzle;
mod texa;
mod triangle_edge;
mod upload_extent;
mod upload_format;
mod upload_odd_width;
mod uv_boundary;

pub use extremes::extreme;

use super::Kind;

/// Faults are applied in this order.
pub(super) static ALL: &[&Kind] = &[
    &upload_odd_width::KIND,
    &upload_extent::KIND,
    &upload_format::KIND,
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
    &clut_readback::KIND,
    &clut_load_rule::KIND,
    &stale_texture::KIND,
    &late_draw::KIND,
    &uv_boundary::KIND,
    &sprite_edge::KIND,
    &triangle_edge::KIND,
    &point_position::KIND,
    &scissor_edge::KIND,
    &half_texel::KIND,
    &negative_coordinate::KIND,
    &region_clamp::KIND,
    &filter_choice::KIND,
    &filter_indices::KIND,
    &mipmap_level::KIND,
    &colour_widening::KIND,
    &alpha_scale::KIND,
    &texa::KIND,
    &depth_range::KIND,
    &dither_sign::KIND,
    &rounding::KIND,
    &low_colour::KIND,
    &nudge::KIND,
    &float_z::KIND,
];
