//! The vertex queue, which turns lists, strips and fans into single primitives.

use crate::reg::PrimKind;
use crate::{Shape, Vertex};

#[derive(Clone, Debug, Default)]
pub(super) struct VertexQueue {
    vertices: [Vertex; 3],
    len: usize,
}

impl VertexQueue {
    pub(super) fn clear(&mut self) {
        self.len = 0;
    }

    pub(super) fn vertices(&self) -> &[Vertex; 3] {
        &self.vertices
    }

    pub(super) fn held(&self) -> &[Vertex] {
        &self.vertices[..self.len]
    }

    /// Adds a vertex. If that completes a primitive, returns how many vertices it has.
    #[inline(always)]
    pub(super) fn push(&mut self, kind: PrimKind, vertex: Vertex) -> Option<usize> {
        let needed = Shape::of(kind).vertices();
        if self.len == needed {
            self.retire(kind);
        }
        self.vertices[self.len] = vertex;
        self.len += 1;
        (self.len == needed).then_some(needed)
    }

    /// Keeps what the next primitive shares with the one just completed.
    #[inline(always)]
    fn retire(&mut self, kind: PrimKind) {
        let [first, second, third] = &mut self.vertices;
        self.len = match kind {
            PrimKind::LineStrip => {
                *first = *second;
                1
            }
            PrimKind::TriangleStrip => {
                (*first, *second) = (*second, *third);
                2
            }
            PrimKind::TriangleFan => {
                *second = *third;
                2
            }
            _ => 0,
        };
    }
}
