//! Fonts for the characters that egui's own lack, so that Japanese text can be read as it is typed.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use egui::epaint::text::{FallbackRequest, FontInsert};
use egui::{Context, FontData};

/// Where common systems keep fonts with wide coverage. Most of these will not exist.
const UNIX: &[&str] = &[
    "/usr/share/fonts/opentype/noto/NotoSansCJK-Regular.ttc",
    "/usr/share/fonts/noto-cjk/NotoSansCJK-Regular.ttc",
    "/usr/share/fonts/google-noto-sans-cjk-fonts/NotoSansCJK-Regular.ttc",
    "/usr/share/fonts/truetype/droid/DroidSansFallbackFull.ttf",
    "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf",
    "/System/Library/Fonts/Supplemental/Arial Unicode.ttf",
];
const WINDOWS: &[&str] = &["msgothic.ttc", "malgun.ttf", "msyh.ttc"];
const MAX_FILE: u64 = 64 * files::MIB;

/// No file is read until a character is missing.
pub(super) fn install(context: &Context) {
    let folder = std::env::var_os("WINDIR").map(|windows| PathBuf::from(windows).join("Fonts"));
    let windows = folder.iter().flat_map(|folder| WINDOWS.iter().map(|name| folder.join(name)));
    for path in UNIX.iter().map(PathBuf::from).chain(windows).filter(|path| path.is_file()) {
        let bytes = OnceLock::new();
        context.add_font_provider(Arc::new(move |_: &FallbackRequest<'_>| {
            // Kept for good, since egui asks again for each character and would copy it each time.
            let read = || files::read(&path, MAX_FILE).ok().map(|bytes| &*bytes.leak());
            let data = FontData::from_static((*bytes.get_or_init(read))?);
            Some(FontInsert::new(&path.to_string_lossy(), data, Vec::new()))
        }));
    }
}
