//! Leaving nothing behind when the process ends without unwinding: on Ctrl-C, or out of memory.

#[cfg(not(unix))]
pub use elsewhere::*;
#[cfg(unix)]
pub use unix::*;

#[cfg(unix)]
mod unix {
    use std::ffi::{CString, c_char, c_int};
    use std::os::unix::ffi::OsStrExt;
    use std::path::Path;
    use std::sync::atomic::{AtomicI32, AtomicPtr, Ordering::SeqCst};

    use crate::status::Status;

    static UNFINISHED_FILE: AtomicPtr<c_char> = AtomicPtr::new(std::ptr::null_mut());
    static CHILD: AtomicI32 = AtomicI32::new(0);

    pub fn install() {
        // SAFETY: the handler makes only async-signal-safe calls.
        unsafe {
            for signal in [libc::SIGINT, libc::SIGTERM, libc::SIGHUP, libc::SIGQUIT] {
                let handler = on_signal as extern "C" fn(c_int) as libc::sighandler_t;
                // What `nohup` has turned off stays off.
                if libc::signal(signal, handler) == libc::SIG_IGN {
                    libc::signal(signal, libc::SIG_IGN);
                }
            }
            // A file that passes `ulimit -f` is then an ordinary error in writing.
            libc::signal(libc::SIGXFSZ, libc::SIG_IGN);
        }
    }

    /// Names a temporary file to remove. Its path is leaked, since a handler may be reading it.
    pub fn remove_on_exit(path: &Path) {
        if let Ok(path) = CString::new(path.as_os_str().as_bytes()) {
            UNFINISHED_FILE.store(path.into_raw(), SeqCst);
        }
    }

    /// Names a process to stop, or none.
    pub fn kill_on_exit(child: Option<u32>) {
        CHILD.store(child.map_or(0, |id| id as i32), SeqCst);
    }

    pub fn exit_at_once(status: Status) -> ! {
        clean_up();
        // SAFETY: `_exit` has no preconditions.
        unsafe { libc::_exit(status as c_int) }
    }

    extern "C" fn on_signal(signal: c_int) {
        clean_up();
        // SAFETY: both calls are async-signal-safe.
        unsafe {
            libc::signal(signal, libc::SIG_DFL);
            libc::raise(signal);
        }
    }

    fn clean_up() {
        let (path, child) = (UNFINISHED_FILE.load(SeqCst), CHILD.load(SeqCst));
        // SAFETY: a path that is not null is a C string that is never freed.
        unsafe {
            if !path.is_null() {
                libc::unlink(path);
            }
            if child > 0 {
                libc::kill(child, libc::SIGKILL);
            }
        }
    }
}

/// Without signals the target of `-o` is as safe, but a temporary file may stay behind.
#[cfg(not(unix))]
mod elsewhere {
    pub fn install() {}

    pub fn remove_on_exit(_: &std::path::Path) {}

    pub fn kill_on_exit(_: Option<u32>) {}

    pub fn exit_at_once(status: crate::status::Status) -> ! {
        std::process::exit(status as i32)
    }
}
