//! Counts a closure's instructions. The program runs itself again under callgrind, which collects only inside one
//! function, and writes a numbered file whenever that returns.

use std::path::Path;
use std::process::Command;
use std::sync::atomic::{AtomicUsize, Ordering};

/// The variable that tells the second run what the files' names start with.
const PROFILE: &str = "BENCH_CALLGRIND_PROFILE";

pub fn is_running() -> bool {
    std::env::var_os(PROFILE).is_some()
}

/// Runs this program with the same arguments. The profiles stay, for `callgrind_annotate`.
pub fn run_again() {
    let folder = lrgen_benches::corpus::project().join("target/instructions");
    // A count must never be read from an earlier run's file.
    if folder.exists() {
        std::fs::remove_dir_all(&folder).expect("the old profiles can be removed");
    }
    std::fs::create_dir_all(&folder).expect("the folder can be made");
    let profile = folder.join("callgrind.out");
    let status = Command::new("valgrind")
        .args(["--quiet", "--tool=callgrind", "--toggle-collect=counted_pass", "--dump-after=counted_pass"])
        .arg(format!("--callgrind-out-file={}", profile.display()))
        .arg(std::env::current_exe().expect("the program has a path"))
        .args(std::env::args_os().skip(1))
        .env(PROFILE, &profile)
        .status()
        .expect("valgrind runs; on Debian, `apt-get install valgrind`");
    assert!(status.success(), "the run under callgrind failed");
}

pub fn count(pass: &mut dyn FnMut()) -> u64 {
    static DUMPS: AtomicUsize = AtomicUsize::new(1);
    counted_pass(pass);
    let profile = std::env::var(PROFILE).expect("this runs under callgrind");
    total(Path::new(&format!("{profile}.{}", DUMPS.fetch_add(1, Ordering::Relaxed))))
}

#[unsafe(no_mangle)]
#[inline(never)]
fn counted_pass(pass: &mut dyn FnMut()) {
    pass();
    // A tail call would leave the function before the work.
    std::hint::black_box(());
}

fn total(dump: &Path) -> u64 {
    let text = std::fs::read_to_string(dump).expect("callgrind wrote a profile");
    let total = text.lines().find_map(|line| line.strip_prefix("totals:")?.trim().parse().ok());
    total.filter(|&total| total > 0).expect("the profile has a total")
}
