//! A program with all its descendants, which must not outlive this process.

#[cfg(not(unix))]
pub use other::Group;
#[cfg(unix)]
pub use unix::Group;

#[cfg(unix)]
mod unix {
    use std::io::{self, Write};
    use std::os::unix::process::CommandExt;
    use std::path::Path;
    use std::process::{Child, Command, ExitStatus, Stdio};
    use std::thread::sleep;
    use std::time::Duration;

    use rustix::process::{Pid, Signal, kill_process, kill_process_group};

    /// No code of ours runs after SIGKILL, but the kernel closes our pipes. So a shell leads the program's process
    /// group, waits for the end of a pipe, and then does what `drop` would have. The folder goes at once, and again
    /// in case the program has written its last words there. `command -p` needs no `PATH`.
    const WATCHDOG: &str = r#"
        trap '' HUP INT TERM
        read -r child
        read -r end
        kill -s TERM -- $child 0
        command -p rm -rf -- "$1"
        command -p sleep 0.2
        command -p rm -rf -- "$1"
        kill -s KILL -- ${child:+-$child} 0
    "#;

    /// Launchers such as `mpirun` and `timeout` put their children in other groups, and pass SIGTERM on to them.
    const MILLISECONDS_TO_TERMINATE: u32 = 200;

    pub struct Group {
        /// `None` on a system with no shell, where only `drop` cleans up.
        watchdog: Option<Child>,
        child: Option<Child>,
    }

    impl Group {
        /// If this process is killed, `folder` goes too.
        pub fn new(folder: &Path) -> Self {
            let mut shell = Command::new("/bin/sh");
            shell.args(["-c", WATCHDOG, "circ2lp-watchdog"]).arg(folder).env_clear().process_group(0);
            shell.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null());
            Self { watchdog: shell.spawn().ok(), child: None }
        }

        /// Starts the group's one program.
        pub fn spawn(&mut self, command: &mut Command) -> io::Result<()> {
            assert!(self.child.is_none(), "a group has one program");
            let leader = self.watchdog.as_ref().map_or(0, |watchdog| watchdog.id().cast_signed());
            let child = self.child.insert(command.process_group(leader).spawn()?);
            if let Some(pipe) = self.watchdog.as_mut().and_then(|watchdog| watchdog.stdin.as_mut()) {
                pipe.write_all(format!("{}\n", child.id()).as_bytes())?;
            }
            Ok(())
        }

        pub fn try_wait(&mut self) -> io::Result<Option<ExitStatus>> {
            self.child.as_mut().map_or(Ok(None), Child::try_wait)
        }

        /// Does what Ctrl-C would.
        pub fn interrupt(&self) {
            if let Some(leader) = self.leader() {
                _ = kill_process_group(leader, Signal::INT);
            }
        }

        fn leader(&self) -> Option<Pid> {
            self.watchdog.as_ref().or(self.child.as_ref()).map(Pid::from_child)
        }
    }

    /// Failures are of no interest: mostly the process is already gone.
    impl Drop for Group {
        fn drop(&mut self) {
            let Some(leader) = self.leader() else { return };
            if let Some(child) = &mut self.child
                && matches!(child.try_wait(), Ok(None))
            {
                _ = kill_process(Pid::from_child(child), Signal::TERM);
                _ = kill_process_group(leader, Signal::TERM);
                for _ in 0..MILLISECONDS_TO_TERMINATE {
                    if !matches!(child.try_wait(), Ok(None)) {
                        break;
                    }
                    sleep(Duration::from_millis(1));
                }
                // It may have made a group of its own.
                _ = kill_process_group(Pid::from_child(child), Signal::KILL);
            }
            _ = kill_process_group(leader, Signal::KILL);
            for process in self.child.iter_mut().chain(&mut self.watchdog) {
                _ = process.kill();
                _ = process.wait();
            }
        }
    }
}

/// The console passes Ctrl-C to the program and its children itself.
#[cfg(not(unix))]
mod other {
    use std::io;
    use std::path::Path;
    use std::process::{Child, Command, ExitStatus};

    pub struct Group(Option<Child>);

    impl Group {
        pub fn new(_folder: &Path) -> Self {
            Self(None)
        }

        pub fn spawn(&mut self, command: &mut Command) -> io::Result<()> {
            self.0 = Some(command.spawn()?);
            Ok(())
        }

        pub fn try_wait(&mut self) -> io::Result<Option<ExitStatus>> {
            self.0.as_mut().map_or(Ok(None), Child::try_wait)
        }

        pub fn interrupt(&self) {}
    }

    impl Drop for Group {
        fn drop(&mut self) {
            if let Some(child) = &mut self.0 {
                _ = child.kill();
                _ = child.wait();
            }
        }
    }
}
