//! What each `# cfg:` setting does, for hover and completion.

use grammar_syntax::Key;

pub fn describe(key: Key) -> &'static str {
    match key {
        Key::Notation => "How symbols are written, in place of the detected notation.",
        Key::Epsilon => "A symbol that means the empty word when it is a whole alternative.",
        Key::Start => "The start symbol, in place of the first head.",
        Key::Terminals => "Names that are terminals, whatever they look like.",
        Key::Nonterminals => "Names that are nonterminals, even without a rule.",
        Key::Terminator => "The character that ends each rule.",
        Key::Ebnf => "Whether brackets and repetition marks are EBNF operators.",
        Key::Escapes => "Whether a backslash escapes a quote inside quotes.",
        Key::Words => "Whether a word is text, in which spaces count, or a sequence of tokens.",
        Key::Allow => "Silences these diagnostics in the rule below, or on this line.",
        Key::AllowFile => "Silences these diagnostics in the whole file.",
        Key::Expect => "Reports whatever keeps the grammar out of this class or form.",
        Key::Accept => "A test: the grammar must derive this word.",
        Key::Reject => "A test: the grammar must not derive this word.",
        _ => "A setting of this file.",
    }
}
