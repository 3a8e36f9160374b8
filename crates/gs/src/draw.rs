//! A draw: primitives, and the registers that they were sent under.

use crate::reg::*;
use crate::{Buffer, Profile, Psm, Rect};

/// A run of primitives under one state. They are drawn in order, each as if alone, so it never
/// matters where one draw ends and the next begins.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Draw<'a> {
    /// The registers in force.
    pub state: &'a DrawState,
    /// Each primitive's vertices in turn. Strips and fans are spelt out.
    pub vertices: &'a [Vertex],
}

impl<'a> Draw<'a> {
    /// A draw from parts of others, such as those that a recording kept.
    #[inline]
    pub fn new(state: &'a DrawState, vertices: &'a [Vertex]) -> Self {
        Self { state, vertices }
    }

    /// The vertices of each primitive.
    #[inline]
    pub fn primitives(&self) -> std::slice::ChunksExact<'a, Vertex> {
        self.vertices.chunks_exact(self.state.shape().vertices())
    }
}

/// The vertex registers as they stood when XYZ was written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Vertex {
    /// The position, before XYOFFSET, and the depth.
    pub xyz: Xyz,
    /// The colour and Q.
    pub rgbaq: Rgbaq,
    /// The texture coordinates, unless FST is set.
    pub st: St,
    /// U in sixteenths of a texel, if FST is set.
    pub u: u16,
    /// V in sixteenths of a texel, if FST is set.
    pub v: u16,
    /// The fog value.
    pub f: u8,
}

/// What one primitive is, once strips and fans are spelt out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    /// One pixel.
    Point,
    /// A line one pixel thick.
    Line,
    /// A triangle.
    Triangle,
    /// An upright rectangle, given by two opposite corners.
    Sprite,
}

impl Shape {
    /// The vertices that describe it.
    #[inline]
    pub const fn vertices(self) -> usize {
        match self {
            Self::Point => 1,
            Self::Line | Self::Sprite => 2,
            Self::Triangle => 3,
        }
    }

    #[inline]
    pub(crate) const fn of(kind: PrimKind) -> Self {
        match kind {
            PrimKind::Point | PrimKind::Reserved => Self::Point,
            PrimKind::Line | PrimKind::LineStrip => Self::Line,
            PrimKind::Triangle | PrimKind::TriangleStrip | PrimKind::TriangleFan => Self::Triangle,
            PrimKind::Sprite => Self::Sprite,
        }
    }
}

/// Everything that decides how a primitive is drawn. Each register is that of the chosen context.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each type documents its register")]
pub struct DrawState {
    pub profile: Profile,
    /// The attributes in force, whether they came from PRIM or PRMODE.
    pub prim: Prim,
    pub xyoffset: XyOffset,
    pub scissor: Scissor,
    pub scanmsk: ScanMsk,
    pub tex0: Tex0,
    pub tex1: Tex1,
    pub clamp: Clamp,
    pub miptbp1: MipTbp1,
    pub miptbp2: MipTbp2,
    pub texa: Texa,
    pub fogcol: FogCol,
    pub test: Test,
    pub alpha: Alpha,
    pub pabe: Pabe,
    pub dimx: Dimx,
    pub dthe: Dthe,
    pub colclamp: ColClamp,
    pub fba: Fba,
    pub frame: Frame,
    pub zbuf: Zbuf,
}

impl DrawState {
    #[inline]
    pub(crate) fn new(registers: &Registers, profile: Profile) -> Self {
        let prim = registers.attributes();
        let context = &registers.contexts[prim.ctxt() as usize];
        Self {
            profile,
            prim,
            xyoffset: context.xyoffset,
            scissor: context.scissor,
            scanmsk: registers.scanmsk,
            tex0: context.tex0,
            tex1: context.tex1,
            clamp: context.clamp,
            miptbp1: context.miptbp1,
            miptbp2: context.miptbp2,
            texa: registers.texa,
            fogcol: registers.fogcol,
            test: context.test,
            alpha: context.alpha,
            pabe: registers.pabe,
            dimx: registers.dimx,
            dthe: registers.dthe,
            colclamp: registers.colclamp,
            fba: context.fba,
            frame: context.frame,
            zbuf: context.zbuf,
        }
    }

    /// Each register with its address, to show with [`Address::fields`].
    pub fn registers(&self) -> Vec<(Address, u64)> {
        macro_rules! list {
            ($($field:ident),+) => { vec![$(entry(self.$field, self.prim.ctxt())),+] };
        }
        fn entry<R: Register>(register: R, context: Context) -> (Address, u64) {
            (R::address(context), register.bits())
        }
        list![
            prim, xyoffset, scissor, scanmsk, tex0, tex1, clamp, miptbp1, miptbp2, texa, fogcol,
            test, alpha, pabe, dimx, dthe, colclamp, fba, frame, zbuf
        ]
    }

    /// The shape of each primitive.
    #[inline]
    pub fn shape(&self) -> Shape {
        Shape::of(self.prim.kind())
    }

    /// A vertex's place in the frame, in sixteenths of a pixel. Pixel (x, y) is sampled at exactly
    /// (16x, 16y), which is its corner and not its centre.
    #[inline]
    pub fn window(&self, vertex: &Vertex) -> (i32, i32) {
        let x = i32::from(vertex.xyz.x()) - i32::from(self.xyoffset.ofx());
        let y = i32::from(vertex.xyz.y()) - i32::from(self.xyoffset.ofy());
        (x, y)
    }

    /// A rectangle that holds every pixel that `vertices` could draw, if the scissor leaves any.
    #[inline]
    pub fn reach(&self, vertices: &[Vertex]) -> Option<Rect> {
        let (mut min, mut max) = ((i32::MAX, i32::MAX), (i32::MIN, i32::MIN));
        for (x, y) in vertices.iter().map(|vertex| self.window(vertex)) {
            min = (min.0.min(x), min.1.min(y));
            max = (max.0.max(x), max.1.max(y));
        }
        // A line's end pixels can lie a whole pixel beside its vertices.
        let range = |min: i32, max: i32| (min >> 4) - 1..(max >> 4) + 3;
        self.scissor.area().clip(range(min.0, max.0), range(min.1, max.1))
    }

    /// The buffer of mipmap `level`, from 0 to 6.
    #[inline]
    pub fn texture_buffer(&self, level: u8) -> Buffer {
        let (base, width) = match level {
            0 => (self.tex0.tbp0(), self.tex0.tbw()),
            1 => (self.miptbp1.tbp1(), self.miptbp1.tbw1()),
            2 => (self.miptbp1.tbp2(), self.miptbp1.tbw2()),
            3 => (self.miptbp1.tbp3(), self.miptbp1.tbw3()),
            4 => (self.miptbp2.tbp4(), self.miptbp2.tbw4()),
            5 => (self.miptbp2.tbp5(), self.miptbp2.tbw5()),
            _ => (self.miptbp2.tbp6(), self.miptbp2.tbw6()),
        };
        Buffer::new(base, width, self.tex0.psm())
    }

    /// The width and height at which mipmap `level` wraps.
    ///
    /// Measured: an axis of more than 1024 texels wraps as if it had one. PCSX2 then takes a large
    /// texture for one of 8 texels instead, and `ideal` follows it.
    #[inline]
    pub fn texture_size(&self, level: u8) -> (u32, u32) {
        let (tw, th) = (self.tex0.tw(), self.tex0.th());
        let size = |log2: u8| match log2 {
            ..=10 => 1 << log2.saturating_sub(level),
            _ if self.profile == Profile::Ideal && tw + th >= 19 && !self.is_mipmapped() => 8,
            _ => 1,
        };
        (size(tw), size(th))
    }

    /// Whether a pixel can read a level other than 0.
    #[inline]
    pub fn is_mipmapped(&self) -> bool {
        use MinFilter::*;
        self.tex1.mxl() > 0 && !matches!(self.tex1.mmin(), Nearest | Linear | Reserved)
    }

    /// The last mipmap level that a pixel can use.
    #[inline]
    pub fn last_level(&self) -> u8 {
        self.tex1.mxl().min(6)
    }

    /// Whether AA1 is in force: it does nothing to points and sprites.
    #[inline]
    pub fn antialiases(&self) -> bool {
        self.prim.aa1() && matches!(self.shape(), Shape::Line | Shape::Triangle)
    }

    /// Whether pixels are blended, PABE aside. Antialiasing needs no ABE for that.
    #[inline]
    pub fn blends(&self) -> bool {
        self.prim.abe() || self.antialiases()
    }

    /// Whether pixels are dithered. Measured: a console does that in frames of 24 and 32 bits too.
    #[inline]
    pub fn dithers(&self) -> bool {
        self.dthe.dthe() && (self.frame.psm().bits() == 16 || self.profile == Profile::Console)
    }

    /// The bits of a PSMCT32 pixel that keep their value. That is FBMSK, but a frame in one of the
    /// high-bit formats keeps all except the bits of its index.
    #[inline]
    pub fn frame_mask(&self) -> u32 {
        match self.frame.psm() {
            Psm::T8H => 0x00FF_FFFF,
            Psm::T4HL => 0xF0FF_FFFF,
            Psm::T4HH => 0x0FFF_FFFF,
            _ => self.frame.fbmsk(),
        }
    }

    /// The Z buffer. Measured: under a frame in a Z format, it takes the colour formats' layout.
    #[inline]
    pub fn depth_buffer(&self) -> Buffer {
        let psm = match self.zbuf.psm() {
            colour if self.frame.psm().is_depth() => colour,
            Psm::Ct24 => Psm::Z24,
            Psm::Ct16 => Psm::Z16,
            Psm::Ct16S => Psm::Z16S,
            _ => Psm::Z32,
        };
        Buffer::new(self.zbuf.zbp().block(), self.frame.buffer().width, psm)
    }

    /// Whether the depth test looks at the Z buffer.
    #[inline]
    pub fn reads_depth(&self) -> bool {
        self.test.zte() && matches!(self.test.ztst(), DepthTest::GEqual | DepthTest::Greater)
    }

    /// Whether a pixel that passes every test stores its depth.
    #[inline]
    pub fn writes_depth(&self) -> bool {
        self.test.zte() && !self.zbuf.zmsk()
    }
}
