use std::fs;

#[test]
fn a_file_is_read_up_to_its_limit_and_no_further() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("five");
    fs::write(&path, "12345").unwrap();
    assert_eq!(files::read(&path, 5).unwrap(), b"12345");
    let error = files::read(&path, 4).unwrap_err().to_string();
    assert!(error.ends_with("five: is larger than the limit of 4 bytes"), "{error}");
}

#[test]
fn a_missing_file_and_a_folder_are_named() {
    let folder = tempfile::tempdir().unwrap();
    let error = files::read(folder.path().join("absent"), 1).unwrap_err();
    assert_eq!(error.io_kind(), Some(std::io::ErrorKind::NotFound));
    assert!(error.to_string().contains("absent: cannot read it"), "{error}");
    assert!(files::read(folder.path(), 1).unwrap_err().to_string().contains("is a folder"));
}

#[cfg(unix)]
#[test]
fn an_endless_device_and_an_idle_pipe_are_refused() {
    let folder = tempfile::tempdir().unwrap();
    let pipe = folder.path().join("pipe");
    assert!(std::process::Command::new("mkfifo").arg(&pipe).status().unwrap().success());
    for path in [pipe.as_path(), "/dev/zero".as_ref()] {
        let error = files::read(path, files::MIB).unwrap_err().to_string();
        assert!(error.contains("not a regular file"), "{error}");
    }
}

#[test]
fn a_listing_is_sorted_deep_and_without_hidden_files() {
    let folder = tempfile::tempdir().unwrap();
    files::create_dir(folder.path().join("b")).unwrap();
    for name in ["c", "b/inner", "a", ".hidden"] {
        files::write(folder.path().join(name), "").unwrap();
    }
    let expected = ["a", "b/inner", "c"].map(|name| folder.path().join(name));
    assert_eq!(files::list(folder.path()).unwrap(), expected);
}
