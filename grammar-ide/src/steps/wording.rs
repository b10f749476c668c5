//! What each pass is called, and the rule that it applies.

use grammar_analysis::rewrite::Pass;

use super::listing::{Listing, code};
use crate::rewrite::Rewrite;

/// A title and a paragraph.
pub(super) fn of(rewrite: Rewrite, pass: &Pass, listing: &Listing<'_>) -> (String, String) {
    let (title, rule) = match *pass {
        Pass::ExposeTerminals if rewrite == Rewrite::Ll1 => (
            "Substitute where a common prefix hides",
            "Alternatives conflict if they can begin with the same terminal, or if one can vanish before a terminal \
             that begins another. The nonterminal that hides this is replaced by its bodies, so that the prefix can be factored out.",
        ),
        Pass::LeftFactor if rewrite == Rewrite::Ll1 => (
            "Factor out common prefixes",
            "A → α β | α γ becomes A → α A′ and A′ → β | γ. If A, or a symbol that was made for it, once had just the \
             bodies β | γ, it serves as A′.",
        ),
        Pass::RemoveUnreachable { .. } if rewrite == Rewrite::Ll1 => (
            "Remove the rules that are no longer used",
            "A symbol that was substituted wherever it stood is unreachable now, and its rules go. \
             Rules that were unreachable from the beginning stay, with all that they use.",
        ),
        Pass::RemoveNonGenerating { .. } => (
            "Remove non-generating symbols",
            "A symbol is generating if one of its bodies holds only terminals and generating symbols. \
             Every production that holds another nonterminal goes.",
        ),
        Pass::RemoveUnreachable { .. } => (
            "Remove unreachable symbols",
            "The start symbol is reachable, and so is each symbol in a body of a reachable one. \
             The rules of the others go.",
        ),
        Pass::SplitNullable => (
            "Split bodies with many nullable symbols",
            "A body with n nullable symbols has up to 2ⁿ variants without ε. \
             One with more than eight is halved first, until its pieces are small.",
        ),
        Pass::RemoveEpsilon { .. } => (
            "Remove ε-productions",
            "A symbol is nullable if one of its bodies is ε or holds only nullable symbols. \
             Each body is written with and without each of its nullable symbols, and ε goes. \
             A nullable start symbol keeps ε; if it is in a body, a new start symbol takes it.",
        ),
        Pass::RemoveUnits { .. } => (
            "Remove unit productions",
            "(A, B) is a unit pair if A derives B by unit productions alone. \
             For each pair, A gets the bodies of B that are not units, and the unit productions go.",
        ),
        Pass::RemoveSomeEpsilon { .. } => (
            "Remove the ε that hides recursion",
            "A recursion is left recursion, or a cycle, when the symbols beside it vanish. \
             Those symbols lose their ε, and each body is written with and without them.",
        ),
        Pass::RemoveCycles => (
            "Break cycles",
            "Symbols on a cycle of unit productions derive the same words. \
             The first takes the bodies of all, and the others lead to it.",
        ),
        Pass::IsolateTerminals => (
            "Give terminals rules of their own",
            "A terminal that stands where the form allows only a nonterminal is replaced by a new symbol, \
             whose one body is that terminal.",
        ),
        Pass::SplitLongBodies => (
            "Split long bodies",
            "A body of more than two symbols becomes its first symbol and a new symbol for the rest. \
             New symbols with the same bodies are one symbol.",
        ),
        Pass::SharePairs => (
            "Share repeated pairs",
            "Where many heads have bodies X B, X C, … with the same B, C, …, one new symbol takes the bodies of those. \
             Likewise for B X, C X, …",
        ),
        Pass::LeftFactor => (
            "Factor out common prefixes",
            "A → α β | α γ becomes A → α A′ and A′ → β | γ, for the longest prefix α that the alternatives \
             with one first symbol share.",
        ),
        Pass::GroupSeeds => (
            "Group the alternatives that are not left-recursive",
            "The next step copies the rules of mutually left-recursive symbols, so those are made few first.",
        ),
        Pass::LeftCorner => (
            "Build each symbol from its left corner",
            "B is a left corner of G if G derives something that starts with B. A new symbol G/B stands for \
             the rest of a G once a B has been read. B → β, where β starts with no left corner, gives G → β G/B; \
             C → B γ gives G/B → γ G/C; and a G can end at G/G. Symbols that were only left corners go.",
        ),
        Pass::Order { .. } => (
            "Order the nonterminals",
            "Each is taken in turn, and afterwards none of its bodies starts with itself or with an earlier one \
             that could lead back to it.",
        ),
        Pass::SubstituteEarlier { head } => {
            let head = code(&listing.symbol(head));
            let rule = format!(
                "Where a body of {head} starts with an earlier symbol, that symbol's bodies take its place."
            );
            return (format!("Substitute into {head}"), rule);
        }
        Pass::RemoveDirectRecursion { head } => {
            let title = format!(
                "Remove the direct left recursion of {}",
                code(&listing.symbol(head))
            );
            let rule = "A → A α | β derives one β and then any number of α. A new symbol, after each β, derives the α.";
            return (title, rule.into());
        }
        Pass::OrderedSubstitution => (
            "Substitute in order",
            "Earlier symbols are substituted where they start a body, and direct left recursion is removed. \
             A symbol that is left without rules derives nothing, so its uses go.",
        ),
        Pass::ExposeTerminals => (
            "Substitute until every body starts with a terminal",
            "No left recursion is left, so some symbols' bodies all start with terminals. \
             They are substituted where they start a body, and so on backwards.",
        ),
        Pass::MergeEquivalent { .. } => (
            "Merge equivalent nonterminals",
            "Nonterminals are equivalent if they have the same bodies once equivalent symbols count as one.",
        ),
    };
    (title.into(), rule.into())
}
