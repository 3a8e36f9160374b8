//! Pictures side by side. The script flips the first two, and reads their pixels.

use std::fmt::{self, Write};

use base64::Engine;
use base64::engine::general_purpose::STANDARD as BASE64;
use gs::Picture;
use judge::encode_png;
use upscale::Flaw;

use super::Page;

/// Once the page is this long, its pictures are files, which a browser reads only when they show.
const MAX_EMBEDDED: usize = 6 << 20;

impl Page<'_> {
    pub(super) fn write_pictures(&mut self, pictures: &[(&str, &Picture)]) -> fmt::Result {
        writeln!(self, "<div class=\"pictures\">")?;
        pictures.iter().try_for_each(|&(caption, picture)| self.write_figure(caption, picture))?;
        writeln!(self, "</div>\n<output></output>")
    }

    /// It is magnified already.
    pub(super) fn write_crop(&mut self, flaw: &Flaw) -> fmt::Result {
        self.write_figure(&format!("{}: ideal, and actual", flaw.kind().name()), flaw.crop())
    }

    fn write_figure(&mut self, caption: &str, picture: &Picture) -> fmt::Result {
        let png = encode_png(picture);
        let source = match self.attachments.as_mut().filter(|_| self.html.len() > MAX_EMBEDDED) {
            Some(files) => {
                files.add(&format!("picture-{}", files.files.len()), [("png", png)]).concat()
            }
            None => format!("data:image/png;base64,{}", BASE64.encode(png)),
        };
        let (width, height) = (picture.width(), picture.height());
        writeln!(
            self,
            "<figure><figcaption>{caption}</figcaption><img alt=\"{caption}\" loading=\"lazy\" \
             width=\"{width}\" height=\"{height}\" style=\"--width:{width}\" src=\"{source}\"></figure>"
        )
    }
}
