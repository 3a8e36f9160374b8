//! Emulators to reduce on, and what every reduction must satisfy.

use std::path::Path;
use std::sync::atomic::AtomicBool;

use gs::{Memory, Profile};
use gs_dump::Dump;
use inspect::Subject;
use mutate::Mutant;
use play::{Found, NoPicture, Piece, Player};
use reduce::{Options, Reduction};

/// Plays each piece as a dump, as an emulator of its own would get it.
pub(crate) struct Emulator<F> {
    pub(crate) play: F,
    pub(crate) shows_memory: bool,
}

pub(crate) type Played = Result<Memory, NoPicture>;

pub(crate) fn mutated(name: &str) -> Emulator<impl Fn(&Dump) -> Played + use<>> {
    let mutants: Vec<Mutant> = name.split_terminator(',').map(|it| it.parse().unwrap()).collect();
    Emulator {
        play: move |dump: &Dump| Ok(mutate::play(&mutants, Profile::Ideal, dump).unwrap()),
        shows_memory: true,
    }
}

pub(crate) fn right(dump: &Dump, profile: Profile) -> Memory {
    dump.play(gs_soft::Soft::new(), profile).unwrap().gs().memory().unwrap().clone()
}

impl<F: Fn(&Dump) -> Played> Emulator<F> {
    fn run(&self, piece: &Piece<'_>) -> Played {
        let mut bytes = Vec::new();
        piece.write_dump(Path::new("dump"), &mut bytes).unwrap();
        (self.play)(&Dump::read(bytes.as_slice()).unwrap())
    }

    pub(crate) fn reduce(&self, dump: &Path, options: &Options) -> Reduction {
        let subject = Subject::open(dump, None).unwrap();
        reduce::reduce(&subject, self, options, &AtomicBool::new(false), &|_, _| {}).unwrap()
    }

    /// Reduces `dump` into a folder beside it, and makes sure that what is written there fails too.
    pub(crate) fn reduce_well(&self, dump: &Path, options: &Options) -> Reduction {
        let (reduction, folder) = (self.reduce(dump, options), tempfile::tempdir().unwrap());
        reduction.write(&Subject::open(dump, None).unwrap(), folder.path()).unwrap();
        let vertices = reduction.culprit.as_ref().and_then(|it| it.vertices());
        assert!(
            vertices.is_some_and(|count| count <= 12) && reduction.runs <= 150,
            "{reduction:#}"
        );

        let path = folder.path().join("reduced.toml");
        let scene = scene::Scene::open(&path, None).unwrap();
        let (program, mut bytes) = (scene.build(&mut scene::Fonts::new()).unwrap(), Vec::new());
        program.write_dump(&mut bytes).unwrap();
        assert!(bytes == std::fs::read(folder.path().join("reduced.gs")).unwrap(), "{reduction:#}");
        let (small, golden) = (Dump::read(bytes.as_slice()).unwrap(), judge::Golden::beside(path));
        let passes =
            |memory| golden.check(&program.picture(&memory), scene.tolerance).unwrap().is_none();
        assert!(passes(right(&small, Profile::Ideal)));
        assert!(!(self.play)(&small).is_ok_and(passes), "{reduction:#}");
        reduction
    }
}

impl<F: Fn(&Dump) -> Played> Player for Emulator<F> {
    fn play(&self, piece: &Piece<'_>, _: &AtomicBool) -> Found {
        Ok(self.run(piece).map(|memory| piece.picture_in(&memory).unwrap().unwrap()))
    }

    fn memory(&self, piece: &Piece<'_>, _: &AtomicBool) -> Option<Found<Memory>> {
        self.shows_memory.then(|| Ok(self.run(piece)))
    }
}
