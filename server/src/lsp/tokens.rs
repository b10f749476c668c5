//! Semantic tokens in the protocol's relative encoding.

use grammar_syntax::Span;
use tower_lsp::lsp_types::*;

use super::Context;
use grammar_ide::tokens::{self, Kind};

const TYPES: [(Kind, SemanticTokenType); 7] = [
    (Kind::Nonterminal, SemanticTokenType::TYPE),
    (Kind::Terminal, SemanticTokenType::STRING),
    (Kind::Keyword, SemanticTokenType::KEYWORD),
    (Kind::Operator, SemanticTokenType::OPERATOR),
    (Kind::Comment, SemanticTokenType::COMMENT),
    (Kind::Weight, SemanticTokenType::NUMBER),
    (Kind::Setting, SemanticTokenType::MACRO),
];
const MODIFIERS: [SemanticTokenModifier; 3] = [
    SemanticTokenModifier::DEFINITION,
    SemanticTokenModifier::DEPRECATED,
    SemanticTokenModifier::new("nullable"),
];

pub(super) fn options() -> SemanticTokensServerCapabilities {
    let legend = SemanticTokensLegend {
        token_types: TYPES.map(|(_, name)| name).into(),
        token_modifiers: MODIFIERS.into(),
    };
    let full = Some(SemanticTokensFullOptions::Bool(true));
    SemanticTokensOptions {
        legend,
        range: Some(true),
        full,
        ..Default::default()
    }
    .into()
}

/// One pass over the text, where asking the rope for each position would take many times as long.
pub(super) fn tokens(context: &Context, range: Option<Range>) -> SemanticTokens {
    let snapshot = &context.snapshot;
    let window = range.map_or(Span::new(0, snapshot.text.len_bytes()), |range| {
        context.span(range)
    });
    let found = tokens::tokens(snapshot, window);
    let Some(whole) = found
        .first()
        .zip(found.last())
        .map(|(first, last)| first.span.to(last.span))
    else {
        return SemanticTokens::default();
    };
    let (text, columns, types) = (
        snapshot.slice(whole),
        context.abilities.columns,
        TYPES.map(|(kind, _)| kind),
    );
    let within =
        |start: u32, end: u32| &text[(start - whole.start) as usize..(end - whole.start) as usize];
    // From the start of the last token that was sent to `done`.
    let mut delta = context.range(Span::empty(whole.start)).start;
    let (mut data, mut done) = (Vec::with_capacity(found.len()), whole.start);
    for token in found {
        for (index, line) in lines(within(done, token.span.start)).enumerate() {
            delta = if index > 0 {
                Position::new(delta.line + 1, 0)
            } else {
                delta
            };
            delta.character += columns.width(line);
        }
        // Few clients take a token of several lines.
        for (index, line) in lines(within(token.span.start, token.span.end)).enumerate() {
            delta = if index > 0 {
                Position::new(delta.line + 1, 0)
            } else {
                delta
            };
            if line.is_empty() {
                continue;
            }
            let length = columns.width(line);
            data.push(SemanticToken {
                delta_line: delta.line,
                delta_start: delta.character,
                length,
                token_type: types
                    .iter()
                    .position(|&kind| kind == token.kind)
                    .unwrap_or(0) as u32,
                token_modifiers_bitset: u32::from(token.is_definition)
                    | u32::from(token.is_dead) << 1
                    | u32::from(token.is_nullable) << 2,
            });
            delta = Position::new(0, length);
        }
        done = token.span.end;
    }
    SemanticTokens {
        result_id: None,
        data,
    }
}

/// Split at LF, CRLF and CR.
fn lines(text: &str) -> impl Iterator<Item = &str> {
    let mut rest = Some(text);
    std::iter::from_fn(move || {
        let text = rest.take()?;
        let Some(end) = memchr::memchr2(b'\n', b'\r', text.as_bytes()) else {
            return Some(text);
        };
        rest = Some(text[end..].strip_prefix("\r\n").unwrap_or(&text[end + 1..]));
        Some(&text[..end])
    })
}
