//! From a changed grammar to edits of the user's text.
//!
//! New text is read back before anyone sees it. Unless it gives the grammar that was
//! computed, with its weights and every comment, the change is refused.

mod layout;
mod naming;
mod placement;
mod project;
pub(crate) mod read_back;
mod rule_text;
mod start;
mod target;
mod weight_text;
mod weights;
mod write;

pub use crate::text_edit::{Edit, apply, coalesce};
pub use layout::{join_rules, split_rules};
pub use project::pinned_against;
pub use start::state_start;
pub use target::Target;
pub use weight_text::{set_weights, single_rule};
pub use weights::rescaling_remark;
pub(crate) use weights::settle;
pub use write::{Options, Rewritten, rewrite_by, validate, write};
