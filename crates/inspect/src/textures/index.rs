//! The two indexes of a folder of textures: JSON for programs and a page for people.

use gs::reg::Address;
use serde_json::{Map, Value, json};

use super::super::{describe_buffer, describe_field};
use super::item::Item;
use super::options::Extraction;
use super::watched::Use;

pub(super) const JSON: &str = "index.json";
pub(super) const HTML: &str = "index.html";

/// The version of `index.json`.
const VERSION: u32 = 1;

const STYLE: &str = "body{font:14px system-ui,sans-serif;background:#1b1d22;color:#ddd}\
    main{display:flex;flex-wrap:wrap;gap:16px;align-items:start}\
    figure{margin:0;padding:12px;background:#272a31;width:384px}\
    img{image-rendering:pixelated;max-width:384px;\
    background:repeating-conic-gradient(#555 0 25%,#666 0 50%) 0/16px 16px}\
    .palette{width:192px}p{margin:6px 0}code{font-size:12px}";

pub(super) fn json(source: &str, options: &Extraction, complete: bool, items: &[Item]) -> String {
    let texture = |item: &Item| {
        json!({
            "file": item.file,
            "width": item.size.0,
            "height": item.size.1,
            "palette": item.palette,
            "draws": item.uses.draws,
            "uses": item.uses.listed.iter().map(json_use).collect::<Value>(),
        })
    };
    let index = json!({
        "version": VERSION,
        "source": source,
        "complete": complete,
        "alpha": if options.raw_alpha { "raw" } else { "doubled" },
        "textures": items.iter().map(texture).collect::<Value>(),
    });
    format!("{index:#}\n")
}

fn json_use(listed: &Use) -> Value {
    let register = |(address, bits): (Address, u64)| {
        // As a string, since many readers of JSON hold only 53 bits of a number.
        let mut fields = Map::from_iter([("bits".to_owned(), json!(format!("{bits:#018x}")))]);
        fields.extend(address.fields().iter().map(|f| (f.name.to_owned(), json!(f.read(bits)))));
        (short_name(address).to_owned(), Value::Object(fields))
    };
    let buffer = listed.state.texture_buffer(listed.level);
    json!({
        "first_frame": listed.first.frame,
        "first_draw": listed.first.draws,
        "draws": listed.draws,
        "level": listed.level,
        "block": buffer.base.0,
        "buffer_width": buffer.width.0,
        "psm": buffer.psm.name(),
        "registers": registers(listed).map(register).collect::<Map<_, _>>(),
    })
}

pub(super) fn html(source: &str, items: &[Item]) -> String {
    let source = files::escaped(source);
    let figures: String = items.iter().map(figure).collect();
    format!(
        "<!doctype html>\n<meta charset=\"utf-8\">\n<title>Textures of {source}</title>\n\
         <style>{STYLE}</style>\n<h1>Textures of {source}</h1>\n<main>\n{figures}</main>\n"
    )
}

fn figure(Item { file, palette, uses, .. }: &Item) -> String {
    let mut html = format!("<figure><a href=\"{file}\"><img src=\"{file}\" alt=\"\"></a>");
    html += &format!("<p><b>{file}</b><br>Draws: {}</p>", uses.draws);
    if let Some(palette) = palette {
        html += &format!("<img class=\"palette\" src=\"{palette}\" alt=\"{palette}\">");
    }
    for listed in &uses.listed {
        let buffer = describe_buffer(listed.state.texture_buffer(listed.level));
        let (draw, frame) = (listed.first.draws, listed.first.frame);
        html += &format!("<details><summary>{buffer}; draw {draw}, frame {frame}</summary>");
        for (address, bits) in registers(listed) {
            let field = |f: &gs::reg::FieldInfo| {
                format!("{}&nbsp;{}", f.name, describe_field(address, f, bits))
            };
            let fields: Vec<String> = address.fields().iter().map(field).collect();
            let (name, fields) = (short_name(address), fields.join(", "));
            html += &format!("<p><code><b>{name}</b> {bits:#018x}<br>{fields}</code></p>");
        }
        html += "</details>";
    }
    html + "</figure>\n"
}

fn registers(listed: &Use) -> impl Iterator<Item = (Address, u64)> {
    let of_texture = |address| matches!(short_name(address), "TEX0" | "TEX1" | "CLAMP" | "TEXA");
    listed.state.registers().into_iter().filter(move |&(address, _)| of_texture(address))
}

/// The name without its context.
fn short_name(address: Address) -> &'static str {
    address.name().and_then(|name| name.split('_').next()).unwrap_or_default()
}
