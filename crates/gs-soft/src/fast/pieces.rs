//! Cutting a draw into jobs for the kernel, and groups of primitives for the stream.

use gs::{Draw, Shape};

use super::fan;
use super::job::{Piece, Setup};
use super::pipeline::Pipeline;

/// The primitives that share one footprint. Neighbours in a draw tend to be so in the texture.
const GROUP: usize = 8;

/// With `feedback`, a primitive may read what the last one wrote, so each is a piece by itself.
#[inline(always)]
pub(super) fn each(
    setup: &Setup<'_>,
    draw: &Draw<'_>,
    pipeline: Pipeline,
    feedback: bool,
    mut add: impl FnMut(Piece<'_>),
) {
    let (vertices, group) = (draw.vertices, if feedback { 1 } else { GROUP });
    match draw.state.shape() {
        Shape::Sprite if !pipeline.mipmaps => {
            let jobs = vertices.as_chunks().0.iter().filter_map(|sprite| setup.sprite(sprite));
            jobs.map(Piece::Rectangle).for_each(add);
        }
        Shape::Triangle => {
            let merges = !feedback && !pipeline.mipmaps && !pipeline.antialiased;
            let (mut triangles, _) = vertices.as_chunks();
            while !triangles.is_empty() {
                let mut count = if merges { fan::merge(setup, triangles, &mut add) } else { 0 };
                if count == 0 {
                    count = triangles.len().min(group);
                    add(Piece::Triangles(&triangles[..count]));
                }
                triangles = &triangles[count..];
            }
        }
        Shape::Point => vertices.as_chunks().0.chunks(group).map(Piece::Points).for_each(add),
        Shape::Line | Shape::Sprite => {
            vertices.as_chunks().0.chunks(group).map(Piece::Pairs).for_each(add)
        }
    }
}
