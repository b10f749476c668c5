//! Symbols that may be of another kind, or end elsewhere, than was read.

pub(super) mod bare_words;
pub(super) mod epsilon;
pub(super) mod glued_symbols;
pub(super) mod lookalikes;
pub(super) mod names;
pub(super) mod odd_terminals;
pub(super) mod own_head;
pub(super) mod prose_names;
pub(super) mod split_words;
pub(super) mod unpaired_brackets;
