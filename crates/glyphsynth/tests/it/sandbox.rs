//! A scratch folder in which to run the binary.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

/// The full path of a file in the project's `testdata`.
pub(crate) fn testdata(path: &str) -> String {
    format!("{}/../../testdata/{path}", env!("CARGO_MANIFEST_DIR"))
}

pub(crate) struct Sandbox(tempfile::TempDir);

/// What a finished command left behind.
#[derive(Debug)]
pub(crate) struct Run {
    pub(crate) status: Option<i32>,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl Sandbox {
    pub(crate) fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn command(&self, args: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_glyphsynth"));
        command.args(args).current_dir(self.0.path()).env_remove("CLICOLOR_FORCE");
        command
    }

    /// Runs a command that must end with status 0.
    #[track_caller]
    pub(crate) fn ok(&self, args: &[&str]) -> Run {
        let run = Run::of(&mut self.command(args));
        assert_eq!(run.status, Some(0), "{args:?}: {run:#?}");
        run
    }

    /// Runs a command that must end with status 2, say all of `words`, and change no file.
    #[track_caller]
    pub(crate) fn refuses(&self, args: &[&str], words: &[&str]) -> Run {
        self.refused(self.command(args), args, words)
    }

    /// As [`Self::refuses`], with at most 512 MiB of address space and 20 s of processor time.
    #[cfg(target_os = "linux")]
    #[track_caller]
    pub(crate) fn refuses_within_caps(&self, args: &[&str], words: &[&str]) -> Run {
        let script = r#"ulimit -v 524288 && ulimit -t 20 && exec "$0" "$@""#;
        let mut command = Command::new("sh");
        command.args(["-c", script, env!("CARGO_BIN_EXE_glyphsynth")]).args(args);
        command.current_dir(self.0.path());
        self.refused(command, args, words)
    }

    #[track_caller]
    fn refused(&self, mut command: Command, args: &[&str], words: &[&str]) -> Run {
        let before = self.contents();
        let run = Run::of(&mut command);
        assert_eq!(run.status, Some(2), "{args:?}: {run:#?}");
        for word in words {
            assert!(run.stderr.contains(word), "{args:?} does not say {word:?}: {run:#?}");
        }
        assert!(before == self.contents(), "{args:?} changed the folder");
        run
    }

    fn contents(&self) -> Vec<(PathBuf, Option<Vec<u8>>)> {
        let paths = fs::read_dir(self.0.path()).unwrap().map(|entry| entry.unwrap().path());
        let mut contents: Vec<_> =
            paths.map(|path| (path.clone(), files::read(path, 16 * files::MIB).ok())).collect();
        contents.sort();
        contents
    }
}

impl Run {
    pub(crate) fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        let (stdout, stderr) = (text(&output.stdout), text(&output.stderr));
        Self { status: output.status.code(), stdout, stderr }
    }
}
