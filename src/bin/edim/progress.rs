//! The progress bar, on standard error and only on a terminal.

use std::io::{self, IsTerminal, Write};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

use edim::{Context, Progress};
use indicatif::{HumanDuration, ProgressBar, ProgressStyle};

const STEPS: u64 = 1000;
const TEMPLATE: &str = "{prefix} [{wide_bar}] {percent:>3}% {msg:18}";

/// The bar is made at the first report, which comes after a second. A short job never has one.
static BAR: OnceLock<ProgressBar> = OnceLock::new();
static IS_OVER: AtomicBool = AtomicBool::new(false);

pub fn watch(ctx: Context) -> Context {
    match io::stderr().is_terminal() {
        true => ctx.with_progress(show),
        false => ctx,
    }
}

fn show(progress: Progress) {
    if IS_OVER.load(Ordering::Relaxed) {
        return;
    }
    let bar = BAR.get_or_init(|| {
        let style = ProgressStyle::with_template(TEMPLATE).expect("the template is valid");
        ProgressBar::new(STEPS).with_style(style.progress_chars("=> "))
    });
    let left = (progress.left).map(|left| format!("{} left", HumanDuration(left)));
    bar.set_prefix(progress.phase);
    bar.set_message(left.unwrap_or_default());
    bar.set_position((progress.done * STEPS as f64) as u64);
}

/// Writes `text` to standard error, above the bar.
pub fn say(text: &str) {
    // A closed standard error is no reason to fail.
    let write = || drop(io::stderr().write_all(text.as_bytes()));
    BAR.get().map_or_else(write, |bar| bar.suspend(write));
}

/// Clears the bar for good, before anything is printed.
pub fn end() {
    if !IS_OVER.swap(true, Ordering::Relaxed)
        && let Some(bar) = BAR.get()
    {
        bar.finish_and_clear();
    }
}

/// What a signal handler writes in place of [`end`], which takes locks.
pub fn eraser() -> &'static str {
    let is_shown = BAR.get().is_some() && !IS_OVER.load(Ordering::Relaxed);
    if is_shown { "\r\x1b[2K" } else { "" }
}
