//! The output folder: each distinct picture once.

use std::collections::HashMap;
use std::hash::{BuildHasher, RandomState};
use std::path::Path;

use files::Error;
use gs::{Picture, Rgba};

use super::super::Subject;
use super::index;
use super::item::Item;
use super::options::{Extracted, Extraction};
use super::watched::Watched;
use judge::encode_png;

pub(super) struct Gallery<'a> {
    options: &'a Extraction,
    subject: &'a Subject,
    folder: &'a Path,
    items: Vec<Item>,
    /// Pictures are not kept, so 128 bits of hash stand for each.
    hashers: [RandomState; 2],
    places: HashMap<[u64; 2], usize>,
    palettes: HashMap<Vec<Rgba>, String>,
    full: bool,
    failure: Option<Error>,
}

impl<'a> Gallery<'a> {
    pub(super) fn new(
        options: &'a Extraction,
        subject: &'a Subject,
        folder: &'a Path,
    ) -> Result<Self, Error> {
        let mut roles = files::Roles::new();
        for input in subject.inputs() {
            roles.input(input, format!("the input {}", input.display()));
        }
        let is_picture = |name: &str| {
            name.ends_with(".png") && (name.starts_with("texture-") || name.starts_with("palette-"))
        };
        roles.outputs_in(folder, is_picture, "a texture's picture");
        roles.output(folder.join(index::JSON), "the index");
        roles.output(folder.join(index::HTML), "the index's page").check()?;
        files::create_dir(folder)?;
        Ok(Self {
            options,
            subject,
            folder,
            items: Vec::new(),
            hashers: Default::default(),
            places: HashMap::new(),
            palettes: HashMap::new(),
            full: false,
            failure: None,
        })
    }

    /// The textures written so far.
    pub(super) fn len(&self) -> usize {
        self.items.len()
    }

    /// How many more the limit allows.
    pub(super) fn room(&self) -> usize {
        self.options.limit - self.len()
    }

    /// Whether no new picture will be written.
    pub(super) fn is_closed(&self) -> bool {
        self.full || self.failure.is_some()
    }

    pub(super) fn add(&mut self, watched: &Watched) {
        if self.failure.is_none() {
            self.failure = self.try_add(watched).err();
        }
    }

    fn try_add(&mut self, watched: &Watched) -> Result<(), Error> {
        let (picture, texture) = (watched.picture(), &watched.texture);
        // Without TCC a draw never sees the texture's alpha, which often is zero.
        let has_alpha = watched.uses.listed.iter().any(|listed| listed.state.tex0.tcc());
        let content = (&picture, &texture.palette, has_alpha);
        let hash = self.hashers.each_ref().map(|hasher| hasher.hash_one(content));
        if let Some(&place) = self.places.get(&hash) {
            self.items[place].uses.merge(&watched.uses);
            return Ok(());
        }
        if self.room() == 0 {
            self.full = true;
            return Ok(());
        }
        let (number, (width, height)) = (self.items.len() + 1, texture.size);
        let psm = texture.buffer.psm.name().trim_start_matches("PSM").to_lowercase();
        let file = format!("texture-{number:04}-{psm}-{width}x{height}.png");
        self.write(&file, &picture, has_alpha)?;
        let palette = self.add_palette(&texture.palette)?;
        self.places.insert(hash, self.items.len());
        self.items.push(Item { file, size: texture.size, palette, uses: watched.uses.clone() });
        Ok(())
    }

    /// A pixel for each index, in rows of 16.
    fn add_palette(&mut self, palette: &[Rgba]) -> Result<Option<String>, Error> {
        if !palette.is_empty() && !self.palettes.contains_key(palette) {
            let file = format!("palette-{:04}.png", self.palettes.len() + 1);
            let rows = palette.len() as u32 / 16;
            let picture = Picture::from_fn(16, rows, |x, y| palette[(y * 16 + x) as usize]);
            self.write(&file, &picture, true)?;
            self.palettes.insert(palette.to_vec(), file);
        }
        Ok(self.palettes.get(palette).cloned())
    }

    fn write(&self, file: &str, picture: &Picture, has_alpha: bool) -> Result<(), Error> {
        let shown =
            Picture::from_fn(picture.width(), picture.height(), |x, y| match picture.pixel(x, y) {
                colour if self.options.raw_alpha => colour,
                colour if has_alpha => Rgba { a: colour.a.saturating_mul(2), ..colour },
                colour => Rgba { a: 255, ..colour },
            });
        files::write(self.folder.join(file), encode_png(&shown))
    }

    pub(super) fn finish(self, warnings: Vec<String>) -> Result<Extracted, Error> {
        if let Some(failure) = self.failure {
            return Err(failure);
        }
        let source = self.subject.path().to_string_lossy();
        let json = index::json(&source, self.options, !self.full, &self.items);
        files::write(self.folder.join(index::JSON), json)?;
        let page = self.folder.join(index::HTML);
        files::write(&page, index::html(&source, &self.items))?;
        let (textures, palettes) = (self.items.len(), self.palettes.len());
        Ok(Extracted { textures, palettes, page, stopped_early: self.full, warnings })
    }
}
