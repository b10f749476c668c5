//! Noticing that the editor has died while something else still holds our input open.

use std::time::Duration;

use serde_json::Value;

/// Completes when the `processId` of these `initialize` parameters is gone.
///
/// A process that cannot be seen even now is outside our container, and is not watched.
pub(super) fn death(params: Option<&Value>) -> impl Future<Output = ()> + use<> {
    let id = params.and_then(|params| i32::try_from(params["processId"].as_u64()?).ok());
    let watched = id.filter(|&id| is_visible(id));
    async move {
        while watched.is_none_or(is_visible) {
            tokio::time::sleep(Duration::from_secs(1)).await;
        }
    }
}

#[cfg(unix)]
fn is_visible(id: i32) -> bool {
    use rustix::process::{Pid, test_kill_process};
    Pid::from_raw(id).is_some_and(|id| test_kill_process(id) != Err(rustix::io::Errno::SRCH))
}

/// Elsewhere only the end of input tells.
#[cfg(not(unix))]
fn is_visible(_: i32) -> bool {
    false
}
