//! A line on the terminal while a search takes long.

use std::ops::ControlFlow;
use std::time::Duration;

use grammar_analysis::{Budget, Progress};
use indicatif::{ProgressBar, ProgressStyle};

const PATIENCE: Duration = Duration::from_millis(400);

/// Runs `work` on `budget`. Nothing is drawn unless standard error is a terminal.
pub(super) fn with_progress<T>(
    title: &str,
    budget: Budget<'_>,
    work: impl FnOnce(&mut Budget<'_>) -> T,
) -> T {
    let style = ProgressStyle::with_template("{spinner} {msg} ({elapsed}; Ctrl-C stops)");
    let bar = ProgressBar::new_spinner().with_style(style.expect("the template is valid"));
    let watcher = |progress: Progress| {
        if bar.elapsed() > PATIENCE {
            bar.set_message(match progress.length {
                Some(length) => format!("{title}: words of length {length}"),
                None => title.to_owned(),
            });
        }
        ControlFlow::Continue(())
    };
    let result = work(&mut budget.watched(&watcher));
    bar.finish_and_clear();
    result
}
