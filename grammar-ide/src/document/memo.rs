//! Results that other modules keep with a version, so that it need not know their types.

use std::any::Any;
use std::sync::OnceLock;

/// At most one value of each type. A list that only grows, so a value can be lent out.
#[derive(Default)]
pub struct Memo(OnceLock<Box<(Box<dyn Any + Send + Sync>, Memo)>>);

impl Memo {
    /// The value of this type, which starts as its default.
    pub fn get<T: Any + Default + Send + Sync>(&self) -> &T {
        let mut memo = self;
        loop {
            let blank = || Box::new((Box::new(T::default()) as _, Self::default()));
            let (value, rest) = &**memo.0.get_or_init(blank);
            match value.downcast_ref() {
                Some(value) => return value,
                None => memo = rest,
            }
        }
    }
}
