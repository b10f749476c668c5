//! Locking that outlives a panic in one request.

use std::sync::{Mutex, MutexGuard, PoisonError};

/// Every value behind our locks is whole between statements, so poisoning says nothing.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
