//! A thread for each open document, on which its checker lives.
//!
//! Any thread of the pool would do, but the allocator keeps what a thread has freed for that
//! thread. Each of them would come to hold room for a whole tree and a working copy.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc;
use std::thread;

use grammar_ide::diagnostics::Checker;
use tokio::sync::oneshot;

type Job = Box<dyn FnOnce(&mut Checker) + Send>;

/// The thread ends when this is dropped.
pub(super) struct CheckerThread(mpsc::Sender<Job>);

impl CheckerThread {
    pub(super) fn start() -> Self {
        let (sender, jobs) = mpsc::channel::<Job>();
        thread::spawn(move || {
            let mut checker = Checker::default();
            for job in jobs {
                if catch_unwind(AssertUnwindSafe(|| job(&mut checker))).is_err() {
                    // It may be half way through an edit.
                    checker = Checker::default();
                }
            }
        });
        Self(sender)
    }

    /// None if the work panics.
    pub(super) async fn run<T: Send + 'static>(
        &self,
        work: impl FnOnce(&mut Checker) -> T + Send + 'static,
    ) -> Option<T> {
        let (sender, result) = oneshot::channel();
        let job = move |checker: &mut Checker| drop(sender.send(work(checker)));
        self.0.send(Box::new(job)).ok()?;
        result.await.ok()
    }
}

#[cfg(test)]
mod tests {

    use super::CheckerThread;

    #[test]
    fn it_outlives_a_panic() {
        let runtime = tokio::runtime::Builder::new_current_thread().build();
        let thread = CheckerThread::start();
        let both = async {
            let first = thread.run(|_| -> u8 { panic!("a bug") }).await;
            (first, thread.run(|_| 1).await)
        };
        assert_eq!(runtime.unwrap().block_on(both), (None, Some(1)));
    }
}
