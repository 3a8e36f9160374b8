//! One line of the list, as text and as JSON.

use std::fmt;

use gs::reg::Field;
use gs::{Block, Buffer, DrawState, Rect};
use serde_json::{Map, Value, json};

use super::bleed::Bleed;
use super::search::read;
use crate::Position;

/// A draw, an upload or a copy. It displays as a line under [`Row::HEADINGS`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Row {
    /// The position once it is counted.
    pub position: Position,
    /// A draw's registers.
    pub state: Option<DrawState>,
    /// A draw's vertices, with strips and fans spelt out.
    pub vertices: usize,
    /// The smallest rectangle of the target that holds its pixels, if it has any.
    pub bounds: Option<Rect>,
    /// The pixels that it covers within the scissor, before any test, with each overlap counted.
    pub pixels: u64,
    /// The buffer written.
    pub target: Buffer,
    /// A draw's texture or a copy's source, and the texels of that.
    pub source: Option<(Buffer, Rect)>,
    /// Where the palette that a draw uses was loaded from. That need not be its own TEX0.CBP.
    pub palette: Option<Block>,
    /// Whether it looks like text.
    pub is_text: bool,
}

impl Row {
    /// The names of the columns.
    pub const HEADINGS: &str = "FRAME    DRAW  PRIMITIVE      VERTICES  BOUNDS               PIXELS  \
        TARGET           TEXTURE                    PALETTE";

    /// The value of a register field, if this is a draw.
    pub fn field(&self, field: Field) -> Option<u64> {
        read(field, self.state.as_ref()?)
    }

    /// One item of the JSON's `draws`, with the values of `fields`.
    pub fn json(&self, fields: &[Field]) -> Value {
        let source = self.source.map(|(buffer, area)| merged(json_buffer(buffer), json_rect(area)));
        let palette = self.indexed().map(|DrawState { tex0, .. }| {
            let block = self.palette.map(|block| block.0);
            json!({ "block": block, "psm": tex0.clut_psm().name(), "csa": tex0.csa() })
        });
        let value = |&field: &Field| Some((field.to_string(), json!(self.field(field)?)));
        json!({
            "kind": self.kind(),
            "frame": self.position.frame,
            "draw": self.state.map(|_| self.position.draws),
            "after_draw": self.position.draws - u64::from(self.state.is_some()),
            "primitive": self.primitive(),
            "vertices": self.vertices,
            "bounds": self.bounds.map(json_rect),
            "pixels": self.pixels,
            "target": json_buffer(self.target),
            "texture": source,
            "palette": palette,
            "text": self.is_text,
            "fields": fields.iter().filter_map(value).collect::<Map<_, _>>(),
        })
    }

    fn kind(&self) -> &'static str {
        match (self.state, self.source) {
            (Some(_), _) => "draw",
            (None, Some(_)) => "copy",
            (None, None) => "upload",
        }
    }

    fn primitive(&self) -> Option<&'static str> {
        let field = Field::named("PRIM.KIND")?;
        field.value_name(field.read(self.state?.prim.0))
    }

    fn indexed(&self) -> Option<DrawState> {
        self.state.filter(|state| state.prim.tme() && state.tex0.psm().is_indexed())
    }
}

impl fmt::Display for Row {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let cell = |text: Option<String>| text.unwrap_or_else(|| "-".to_owned());
        let buffer = |buffer: Buffer| format!("{:#06x} {}", buffer.base.0, buffer.psm);
        let Self { position: Position { frame, draws, .. }, pixels, .. } = *self;
        let number = cell(self.state.map(|_| draws.to_string()));
        let kind = self.primitive().unwrap_or(self.kind());
        let vertices = cell(self.state.map(|_| self.vertices.to_string()));
        let bounds =
            cell(self.bounds.map(|it| format!("{},{} {}x{}", it.x, it.y, it.width, it.height)));
        let source = cell(self.source.map(|(source, area)| match self.state {
            Some(_) => format!("{} {}x{}", buffer(source), area.width, area.height),
            None => format!("{} {},{}", buffer(source), area.x, area.y),
        }));
        let palette = cell(self.indexed().map(|DrawState { tex0, .. }| match self.palette {
            Some(block) => format!("{:#06x} {}", block.0, tex0.clut_psm()),
            None => "never loaded".to_owned(),
        }));
        let (target, mark) = (buffer(self.target), if self.is_text { "text" } else { "" });
        let line = format!(
            "{frame:>5} {number:>7}  {kind:<14} {vertices:>8}  {bounds:<17} {pixels:>9}  \
             {target:<15}  {source:<25}  {palette:<15}  {mark}"
        );
        f.pad(line.trim_end())
    }
}

impl Bleed {
    /// One item of the JSON's `bleed`.
    pub fn json(&self) -> Value {
        json!({
            "draw": self.draw,
            "text": self.is_text,
            "x": self.at.0,
            "y": self.at.1,
            "texture": merged(json_buffer(self.texture), json_rect(self.cell)),
            "sides": self.sides,
            "level": self.level,
        })
    }
}

fn json_buffer(buffer: Buffer) -> Value {
    json!({ "block": buffer.base.0, "buffer_width": buffer.width.0, "psm": buffer.psm.name() })
}

fn json_rect(Rect { x, y, width, height }: Rect) -> Value {
    json!({ "x": x, "y": y, "width": width, "height": height })
}

fn merged(mut object: Value, more: Value) -> Value {
    if let (Value::Object(object), Value::Object(more)) = (&mut object, more) {
        object.extend(more);
    }
    object
}
