//! Grammars of any size, in NLTK's notation. Each size is a number of productions or of symbols.

/// Five productions a nonterminal, each using a few nearby ones, over a lexicon that grows too.
pub fn layered(productions: usize) -> String {
    let heads = productions / 5;
    let rule = |head: usize| {
        let below = |step: usize| match head + step {
            next if next < heads => format!("Phrase{next}"),
            _ => "'end'".into(),
        };
        let (word, other) = (head % (heads / 4), head * 7 % (heads / 4));
        let bodies = [
            format!("'w{word}' {}", below(1)),
            format!("{} 'w{other}' {}", below(heads / 2 + 2), below(3)),
            format!("'w{word}' 'w{other}'"),
            format!("'v{other}'"),
            if head.is_multiple_of(4) {
                below(5)
            } else {
                format!("'v{word}' 'w{word}' {}", below(8))
            },
        ];
        bodies
            .map(|body| format!("Phrase{head} -> {body}\n"))
            .concat()
    };
    (0..heads).map(rule).collect()
}

pub fn chain(productions: usize) -> String {
    let links: String = (0..productions)
        .map(|link| format!("Link{link} -> 'a' Link{}\n", link + 1))
        .collect();
    format!("{links}Link{productions} -> 'b'\n")
}

/// One rule, with an alternative a line.
pub fn huge_rule(productions: usize) -> String {
    let alternatives: String = (0..productions)
        .map(|word| format!("  | 'w{word}' S\n"))
        .collect();
    format!("S -> 'end'\n{alternatives}")
}

/// One body.
pub fn huge_line(symbols: usize) -> String {
    let body: String = (0..symbols / 2)
        .map(|word| format!(" 'w{word}' Word"))
        .collect();
    format!("S ->{body}\nWord -> 'w'\n")
}
