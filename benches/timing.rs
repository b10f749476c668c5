//! Clocks, medians and table rows. Times are in milliseconds.

use std::ffi::OsStr;
use std::process::{Command, Stdio};
use std::time::Instant;

pub const BINARY: &str = env!("CARGO_BIN_EXE_cfg-lsp");

pub fn since(started: Instant) -> f64 {
    started.elapsed().as_secs_f64() * 1000.0
}

pub fn time<T>(work: impl FnOnce() -> T) -> f64 {
    let started = Instant::now();
    let _dropped_after_the_clock_is_read = std::hint::black_box(work());
    since(started)
}

/// The whole process, with its output written and thrown away.
pub fn process(arguments: &[&dyn AsRef<OsStr>]) -> f64 {
    let mut command = Command::new(BINARY);
    command
        .args(arguments)
        .stdout(Stdio::null())
        .stderr(Stdio::null());
    time(|| {
        assert!(
            matches!(command.status().unwrap().code(), Some(0 | 1)),
            "{command:?}"
        )
    })
}

pub fn percentile(samples: &mut [f64], percent: usize) -> f64 {
    samples.sort_by(f64::total_cmp);
    samples[(samples.len() - 1) * percent / 100]
}

pub fn median(runs: usize, run: impl FnMut() -> f64) -> f64 {
    percentile(
        &mut std::iter::repeat_with(run).take(runs).collect::<Vec<_>>(),
        50,
    )
}

/// The medians of two kinds of run, taken in turns so that a slow spell of the machine hits both.
pub fn in_turns(runs: usize, mut run: impl FnMut(usize) -> f64) -> [f64; 2] {
    let (mut first, mut second): (Vec<_>, Vec<_>) = (0..runs).map(|_| (run(0), run(1))).unzip();
    [percentile(&mut first, 50), percentile(&mut second, 50)]
}

pub fn shown(milliseconds: f64) -> String {
    match milliseconds {
        ..1.0 => format!("{milliseconds:.2} ms"),
        ..20.0 => format!("{milliseconds:.1} ms"),
        ..1000.0 => format!("{milliseconds:.0} ms"),
        _ => format!("{:.1} s", milliseconds / 1000.0),
    }
}

pub fn header(columns: &[&str]) {
    println!(
        "\n| {} |\n|{}",
        columns.join(" | "),
        " --- |".repeat(columns.len())
    );
}
