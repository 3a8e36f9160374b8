//! A process and all its descendants, as each system can hold them together.

pub(super) use system::Family;

#[cfg(unix)]
mod system {
    use std::os::unix::process::CommandExt;
    use std::path::Path;
    use std::process::{Child, Command};
    use std::{fs, io};

    use rustix::process::{Pid, Signal, getpid, kill_process, kill_process_group};

    /// The variable by which a descendant that has left the process group is known.
    const MARK: &str = "GLYPHSYNTH_RUN";

    pub(crate) struct Family {
        group: Pid,
        mark: Vec<u8>,
    }

    impl Family {
        pub(crate) fn spawn(command: &mut Command, folder: &Path) -> io::Result<(Child, Self)> {
            let child = command.process_group(0).env(MARK, folder).spawn()?;
            let mark = [MARK.as_bytes(), b"=", folder.as_os_str().as_encoded_bytes()].concat();
            let group = Pid::from_child(&child);
            Ok((child, Self { group, mark }))
        }

        /// A daemon is one that has a session of its own, such as `wineserver`.
        pub(crate) fn end(self, daemons_too: bool) {
            let _ = kill_process_group(self.group, Signal::KILL);
            // `timeout`, and shells with job control, start groups. Only Linux lists processes so.
            let entries = fs::read_dir("/proc").into_iter().flatten().flatten();
            let ids = entries.filter_map(|entry| entry.file_name().to_str()?.parse().ok());
            let session = session_of(getpid());
            for id in ids.filter_map(Pid::from_raw) {
                if self.has(id) && (daemons_too || session_of(id) == session) {
                    let _ = kill_process(id, Signal::KILL);
                }
            }
        }

        fn has(&self, id: Pid) -> bool {
            let variables = fs::read(format!("/proc/{}/environ", id.as_raw_nonzero()));
            variables.is_ok_and(|all| all.split(|&byte| byte == 0).any(|one| one == self.mark))
        }
    }

    /// Not `getsid`, whose result cannot hold the 0 of a session that began outside a container.
    fn session_of(id: Pid) -> Option<Pid> {
        let stat = fs::read_to_string(format!("/proc/{}/stat", id.as_raw_nonzero())).ok()?;
        // After the name come the state, the parent, the group and the session.
        Pid::from_raw(stat.rsplit_once(')')?.1.split_whitespace().nth(3)?.parse().ok()?)
    }
}

#[cfg(windows)]
mod system {
    use std::io;
    use std::os::windows::io::AsRawHandle;
    use std::path::Path;
    use std::process::{Child, Command};

    use win32job::{ExtendedLimitInfo, Job};

    /// Windows ends a job's processes when its handle is closed, even if that is by our own death.
    pub(crate) struct Family(Job);

    impl Family {
        pub(crate) fn spawn(command: &mut Command, _: &Path) -> io::Result<(Child, Self)> {
            let job =
                Job::create_with_limit_info(ExtendedLimitInfo::new().limit_kill_on_job_close())?;
            let child = command.spawn()?;
            // This fails if the process has already ended, which is no reason not to judge it.
            let _ = job.assign_process(child.as_raw_handle() as isize);
            Ok((child, Self(job)))
        }

        pub(crate) fn end(self, _daemons_too: bool) {
            drop(self.0);
        }
    }
}

#[cfg(not(any(unix, windows)))]
mod system {
    use std::process::{Child, Command};

    pub(crate) struct Family;

    impl Family {
        pub(crate) fn spawn(
            command: &mut Command,
            _: &std::path::Path,
        ) -> std::io::Result<(Child, Self)> {
            Ok((command.spawn()?, Self))
        }

        pub(crate) fn end(self, _daemons_too: bool) {}
    }
}
