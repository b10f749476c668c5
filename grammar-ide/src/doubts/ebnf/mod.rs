//! Brackets, marks, classes and ranges that may have another meaning than EBNF's.

pub(super) mod bare_brackets;
pub(super) mod classes;
pub(super) mod grouping_brackets;
pub(super) mod legend;
pub(super) mod marks;
pub(super) mod parentheses;
pub(super) mod ranges;
pub(super) mod weights;
