//! A refusal in a terminal's words.

use grammar_ide::refusal::Refusal;

/// Its cause, and the flag that gets round it if there is one.
pub(super) fn words(refusal: &Refusal) -> String {
    let way_out = match refusal {
        Refusal::Weights(_) => "; ask for the weights to be dropped (--drop-weights)",
        Refusal::Foreign {
            is_importable: true,
            ..
        } => " with `cfg-lsp import`",
        _ if refusal.is_over_production_limit() => {
            " (`cfg-lsp rewrite --max-productions` raises it)"
        }
        _ => "",
    };
    refusal.cause() + way_out
}
