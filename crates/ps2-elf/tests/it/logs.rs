use std::sync::LazyLock;

use ps2_elf::{Log, Missing};

use super::*;

static DRAWINGS: LazyLock<[Drawing; 2]> =
    LazyLock::new(|| [1, 2].map(|seed| Drawing::new(Psm::Ct32, 64, 20, seed)));
static TEXT: LazyLock<String> = LazyLock::new(|| printed(&scenes(), soft()));

fn scenes() -> [Scene<'static>; 2] {
    [DRAWINGS[0].scene("menu/größe #1"), DRAWINGS[1].scene("second")]
}

fn pictures(bytes: &[u8]) -> [Result<Picture, Missing>; 2] {
    let log = Log::parse(bytes);
    scenes().map(|scene| log.picture(&scene))
}

fn each_line(change: impl Fn(usize, &str) -> String) -> Vec<u8> {
    TEXT.lines().enumerate().flat_map(|(index, line)| change(index, line).into_bytes()).collect()
}

#[test]
fn logs_are_read_as_emulators_and_shells_save_them() {
    let interrupted = |index: usize, line: &str| {
        let (head, tail) = line.split_at(5 + index * 7 % (line.len() - 5));
        format!("{head}[GS] frame #12\nDMA 2 done\n{tail}\n")
    };
    let logs = [
        each_line(|_, line| format!("{line}\n")),
        each_line(|_, line| format!("{line}\r")),
        each_line(|index, line| format!("[ {index}.0412] \x1b[36m{line}\x1b[0m\nIOP: é\n")),
        each_line(|_, line| format!("{}{line}\n", "x".repeat(9000))),
        each_line(|_, line| format!("{line}\n{line}\n")),
        each_line(interrupted),
        "\u{FEFF}".encode_utf16().chain(TEXT.encode_utf16()).flat_map(u16::to_le_bytes).collect(),
        [&TEXT.as_bytes()[..TEXT.len() / 9], b"\n", TEXT.as_bytes()].concat(),
    ];
    for (index, log) in logs.iter().enumerate() {
        assert_eq!(pictures(log), DRAWINGS.each_ref().map(|it| Ok(it.expected())), "form {index}");
    }
}

#[test]
fn a_log_may_arrive_in_any_pieces() {
    let mut log = Log::default();
    TEXT.as_bytes().chunks(7).for_each(|piece| log.feed(piece));
    assert!(log.has_ended());
    assert_eq!(log.picture(&scenes()[1]), Ok(DRAWINGS[1].expected()));
}

#[test]
fn damage_never_gives_a_wrong_picture() {
    let right = DRAWINGS.each_ref().map(Drawing::expected);
    let end = TEXT.find("@GS1 end").unwrap();
    let mut noticed = 0;
    for at in (0..end).step_by(61) {
        let (mut changed, mut gap) = (TEXT.as_bytes()[..end].to_vec(), TEXT.as_bytes().to_vec());
        changed[at] ^= 1 << (at % 7);
        gap.drain(at..at + at % 3000);
        for log in [changed, gap] {
            for (picture, right) in pictures(&log).iter().zip(&right) {
                assert!(
                    picture.as_ref().is_ok_and(|it| it == right) || picture.is_err(),
                    "at {at}"
                );
                noticed += usize::from(picture.is_err());
            }
        }
    }
    assert!(noticed > end / 61);
}

#[test]
fn a_log_that_ends_early_says_where() {
    let upto = |words: &str, nth: usize| {
        let (at, _) = TEXT.match_indices(words).nth(nth).unwrap();
        pictures(&TEXT.as_bytes()[..at]).map(Result::err)
    };
    assert_eq!(pictures(b"no BIOS found\n")[0], Err(Missing::NeverRan));
    assert_eq!(upto("@GS1 card", 0)[0], Some(Missing::Stopped("resetting the GS")));
    assert!(matches!(upto("@GS1 px", 0)[0], Some(Missing::ReadBack(_))));
    let sending = Some(Missing::Stopped("sending packets to the GS"));
    assert_eq!(upto("@GS1 read", 1), [sending.clone(), Some(Missing::NotReached)]);
    assert_eq!(upto("@GS1 read", 2), [None, sending]);
    assert_eq!(upto("@GS1 px", 4)[0], Some(Missing::Stopped("printing the picture")));
}

#[test]
fn a_log_of_an_edited_scene_is_not_judged() {
    let log = Log::parse(TEXT.as_bytes());
    let edited = Drawing::new(Psm::Ct32, 64, 20, 3);
    assert_eq!(log.picture(&edited.scene("second")), Err(Missing::OtherVersion));
    assert_eq!(log.picture(&DRAWINGS[1].scene("renamed")), Ok(DRAWINGS[1].expected()));
}
