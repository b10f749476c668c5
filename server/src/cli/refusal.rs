//! A refusal in a terminal's words.

use grammar_ide::refusal::{Refusal, Remedy, TableRefusal};

/// Its cause, and the flag that gets round it if there is one.
pub(super) fn words(refusal: &Refusal) -> String {
    if let Refusal::Table(TableRefusal::DoesNotFit {
        remedy: Some(Remedy::Rewrite(name)),
        ..
    }) = refusal
    {
        return format!("{} (`cfg-lsp rewrite {name}`)", refusal.cause());
    }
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
