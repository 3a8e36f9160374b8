use std::fs;

use files::{Output, protect_inputs};

#[test]
fn an_abandoned_output_leaves_the_old_file_and_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("golden");
    files::write(&path, "old").unwrap();
    let mut output = Output::create(&path).unwrap();
    output.append(&vec![7; 100_000]).unwrap();
    assert_eq!(fs::read(&path).unwrap(), b"old");
    drop(output);
    assert_eq!(fs::read(&path).unwrap(), b"old");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn places_that_cannot_be_written_say_why() {
    let folder = tempfile::tempdir().unwrap();
    let locked = folder.path().join("locked");
    fs::write(&locked, "kept").unwrap();
    let mut permissions = fs::metadata(&locked).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&locked, permissions).unwrap();
    for (name, cause) in [
        ("absent/out", "no folder"),
        (".", "a folder"),
        ("new/", "a folder"),
        ("locked", "read-only"),
    ] {
        let error = files::write(folder.path().join(name), "x").unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
    assert_eq!(fs::read(&locked).unwrap(), b"kept");
}

#[test]
fn an_input_is_known_under_any_name() {
    let folder = tempfile::tempdir().unwrap();
    let at = |name| folder.path().join(name);
    fs::write(at("font"), "").unwrap();
    fs::create_dir(at("sub")).unwrap();
    fs::hard_link(at("font"), at("twin")).unwrap();
    for name in ["font", "sub/../font", "twin"] {
        assert!(protect_inputs([at("font")], [at(name)]).is_err(), "{name}");
    }
    assert!(protect_inputs([at("font")], [at("new"), at("sub/../new")]).is_err());
    protect_inputs([at("font")], [at("new"), at("sub/new")]).unwrap();
}

#[cfg(unix)]
mod unix {
    use std::fs;
    use std::os::unix::fs::{FileTypeExt, PermissionsExt, symlink};

    #[test]
    fn a_link_is_written_through() {
        let folder = tempfile::tempdir().unwrap();
        let (link, target) = (folder.path().join("link"), folder.path().join("target"));
        symlink("target", &link).unwrap();
        for contents in ["dangling", "existing"] {
            files::write(&link, contents).unwrap();
            assert!(link.is_symlink());
            assert_eq!(fs::read_to_string(&target).unwrap(), contents);
        }
        assert!(files::protect_inputs([&target], [&link]).is_err());
    }

    #[test]
    fn permissions_are_the_usual_ones_or_the_old_ones() {
        let folder = tempfile::tempdir().unwrap();
        let (plain, ours) = (folder.path().join("plain"), folder.path().join("ours"));
        let mode = |path| fs::metadata(path).unwrap().permissions().mode() & 0o777;
        fs::write(&plain, "").unwrap();
        files::write(&ours, "").unwrap();
        assert_eq!(mode(&ours), mode(&plain));
        fs::set_permissions(&ours, fs::Permissions::from_mode(0o640)).unwrap();
        files::write(&ours, "again").unwrap();
        assert_eq!(mode(&ours), 0o640);
    }

    #[test]
    fn a_pipe_is_written_and_not_replaced() {
        let folder = tempfile::tempdir().unwrap();
        let pipe = folder.path().join("pipe");
        assert!(std::process::Command::new("mkfifo").arg(&pipe).status().unwrap().success());
        files::protect_inputs([&pipe], [&pipe, &pipe]).unwrap();
        std::thread::scope(|scope| {
            scope.spawn(|| files::write(&pipe, "through").unwrap());
            assert_eq!(fs::read(&pipe).unwrap(), b"through");
        });
        assert!(fs::metadata(&pipe).unwrap().file_type().is_fifo());
    }
}
