//! Measuring a whole process, under caps on time and memory.
//!
//! A child's peak memory includes what its parent held when it forked. So the harness, which holds
//! the workloads, runs a fresh copy of itself as the launcher, and that copy forks.

use std::ffi::OsString;
use std::fs::File;
use std::io;
use std::os::unix::process::CommandExt;
use std::process::{Command, Stdio};
use std::time::Instant;

use crate::workload::Site;

/// The file, in the site's directory, that receives standard output.
pub const OUTPUT: &str = "stdout";
const MESSAGES: &str = "stderr";
/// Where a driver may write the CPU and wall seconds that count, to leave out its interpreter's start.
const OWN_TIME: &str = "own-time";
const LAUNCH: &str = "--launch";
const CPU_SECONDS: libc::rlim_t = 60;
const WALL_SECONDS: libc::c_uint = 180;
const MEMORY_BYTES: libc::rlim_t = 8 << 30;
/// What a shell exits with when it does not find a command.
const NOT_FOUND: i32 = 127;

#[derive(Clone, Copy)]
pub struct Usage {
    /// Seconds of user and system time, those of the process's children included.
    pub cpu: f64,
    pub wall: f64,
    /// The most resident bytes of any one process.
    pub memory: f64,
}

/// What a command used in the site's directory, or why it gave no answer.
pub fn measure(command: &[OsString], site: &Site) -> io::Result<Result<Usage, String>> {
    let mut launcher = Command::new(std::env::current_exe()?);
    let report = launcher.arg(LAUNCH).args(command).current_dir(site.path(".")).output()?;
    let report = String::from_utf8_lossy(&report.stdout);
    let figures: Vec<f64> = report.split_whitespace().map_while(|it| it.parse().ok()).collect();
    if let [cpu, wall, memory] = figures[..] {
        return Ok(Ok(Usage { cpu, wall, memory }));
    }
    let messages = std::fs::read(site.path(MESSAGES))?;
    for line in String::from_utf8_lossy(&messages).lines().take(3) {
        eprintln!("{}: {line}", command[0].display());
    }
    Ok(Err(report.trim().to_owned()))
}

/// `usage` with the times that the last command gave for itself, if it did.
pub fn by_own_clock(usage: Usage, site: &Site) -> io::Result<Usage> {
    let Ok(text) = std::fs::read_to_string(site.path(OWN_TIME)) else { return Ok(usage) };
    std::fs::remove_file(site.path(OWN_TIME))?;
    match text.split_whitespace().map(str::parse).collect::<Vec<_>>()[..] {
        [Ok(cpu), Ok(wall)] => Ok(Usage { cpu, wall, ..usage }),
        _ => Err(io::Error::other(format!("`{OWN_TIME}` does not hold two numbers"))),
    }
}

/// If this process is the launcher: runs the command, prints what it used, and returns true.
pub fn serve_as_launcher() -> io::Result<bool> {
    let arguments: Vec<OsString> = std::env::args_os().skip(1).collect();
    let [flag, program, arguments @ ..] = arguments.as_slice() else { return Ok(false) };
    if flag != LAUNCH {
        return Ok(false);
    }
    let mut command = Command::new(program);
    command.args(arguments).stdin(Stdio::null());
    command.stdout(File::create(OUTPUT)?).stderr(File::create(MESSAGES)?);
    // SAFETY: the closure makes only system calls that are allowed between fork and exec.
    unsafe {
        command.pre_exec(|| {
            for (resource, cap) in
                [(libc::RLIMIT_CPU, CPU_SECONDS), (libc::RLIMIT_AS, MEMORY_BYTES)]
            {
                libc::setrlimit(resource, &libc::rlimit { rlim_cur: cap, rlim_max: cap });
            }
            libc::alarm(WALL_SECONDS);
            Ok(())
        });
    }
    let began = Instant::now();
    let status = command.status();
    let (wall, usage) = (began.elapsed().as_secs_f64(), usage_of_children());
    let seconds = |time: libc::timeval| time.tv_sec as f64 + time.tv_usec as f64 / 1e6;
    let cpu = seconds(usage.ru_utime) + seconds(usage.ru_stime);
    let unit = if cfg!(target_os = "macos") { 1.0 } else { 1024.0 };
    // A comparison that finds a difference prints it, and exits with 1.
    let has_printed = std::fs::metadata(OUTPUT)?.len() > 0;
    match status.map(|status| status.code()) {
        Ok(Some(code)) if code == 0 || (code == 1 && has_printed) => {
            println!("{cpu} {wall} {}", usage.ru_maxrss as f64 * unit);
        }
        Err(_) | Ok(Some(NOT_FOUND)) => println!("not installed"),
        _ if cpu + 1.0 >= CPU_SECONDS as f64 => println!("stopped at {CPU_SECONDS} s"),
        _ => println!("failed after {cpu:.1} s"),
    }
    Ok(true)
}

fn usage_of_children() -> libc::rusage {
    // SAFETY: `rusage` is plain numbers, for which zero is valid, and `getrusage` only fills it in.
    unsafe {
        let mut usage = std::mem::zeroed();
        libc::getrusage(libc::RUSAGE_CHILDREN, &raw mut usage);
        usage
    }
}
