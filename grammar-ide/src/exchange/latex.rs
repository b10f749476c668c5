//! An `align*` block to paste into a document that uses amsmath.

use grammar_analysis::Symbol;
use grammar_syntax::{latex_nonterminal, latex_terminal, latex_text};
use unicode_width::UnicodeWidthStr;

use super::{Exported, NamedGrammar};
use crate::refusal::Refusal;

/// About how many characters of alternatives fit on a line of an article.
const LINE_WIDTH: usize = 50;
/// A longer block may be broken between pages. One of 36 lines would not fit on any.
const MOST_UNBROKEN_LINES: usize = 20;
/// Latin-1 that LaTeX's default font encoding lacks.
const BEYOND_OT1: [char; 6] = ['«', '»', 'Ð', 'ð', 'Þ', 'þ'];

pub fn export(source: &NamedGrammar) -> Result<Exported, Refusal> {
    let names = source.names.spelled(|symbol, name| match symbol {
        Symbol::Nonterminal(_) => latex_nonterminal(name),
        Symbol::Terminal(_) => latex_terminal(name),
    });
    let width_of = |symbol: &Symbol| source.names.of(*symbol).width() + 1;
    let mut lines = Vec::new();
    for head in source.heads()? {
        let mut line = format!(r"  {} &\to ", names.of(head));
        let mut used = 0;
        for production in source.grammar.alternatives(head) {
            let width = production.body.iter().map(width_of).sum::<usize>() + 2;
            if used > 0 && used + width > LINE_WIDTH {
                lines.push(std::mem::replace(&mut line, r"    &\quad\mid ".to_owned()));
                used = 0;
            } else if used > 0 {
                line += r" \mid ";
            }
            used += 2;
            if production.body.is_empty() {
                line += r"\varepsilon";
            }
            for (index, symbol) in production.body.iter().enumerate() {
                if index > 0 && used + width_of(symbol) > LINE_WIDTH {
                    lines.push(std::mem::replace(&mut line, r"    &\qquad ".to_owned()));
                    used = 2;
                } else if index > 0 {
                    line += r" \; ";
                }
                used += width_of(symbol);
                line += names.of(*symbol);
            }
            if let Some(weight) = source.weights.get(production.id.index()) {
                line += &format!(r" \; [\text{{{}}}]", latex_text(weight));
                used += weight.len() + 3;
            }
        }
        lines.push(line);
    }
    let mut text = format!(
        "\\begin{{align*}}\n{}\n\\end{{align*}}\n",
        lines.join(" \\\\\n")
    );
    if lines.len() > MOST_UNBROKEN_LINES {
        text = format!("\\begingroup\\allowdisplaybreaks\n{text}\\endgroup\n");
    }
    let remarks = font_remarks(&text);
    Ok(Exported { text, remarks })
}

fn font_remarks(text: &str) -> Vec<String> {
    let beyond_ot1 = text.chars().find(|c| BEYOND_OT1.contains(c));
    let beyond_pdflatex = text.chars().find(|&c| c > 'ÿ');
    let remarks = [
        beyond_ot1.map(|c| format!(r"`{c}` needs `\usepackage[T1]{{fontenc}}` in pdfLaTeX")),
        beyond_pdflatex
            .map(|c| format!("`{c}` may need XeLaTeX or LuaLaTeX, and a font that has it")),
    ];
    remarks.into_iter().flatten().collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lines(listing: &str) -> Vec<String> {
        let text = export(&NamedGrammar::from_listing(listing)).unwrap().text;
        text.lines().map(|line| line.trim().to_owned()).collect()
    }

    #[test]
    fn textbook_names_are_mathematics_and_others_are_text() {
        assert_eq!(
            lines("S -> 'a A_12' |\nA_12' -> noun_phrase"),
            [
                r"\begin{align*}",
                r"S &\to \texttt{a} \; A_{12}' \mid \varepsilon \\",
                r"A_{12}' &\to \textit{noun\_phrase}",
                r"\end{align*}"
            ]
        );
    }

    #[test]
    fn a_name_cannot_run_a_command() {
        assert_eq!(
            lines(r"S -> '}\input{x}%--")[1],
            r"S &\to \texttt{\}\textbackslash{}input\{x\}\%-{}-}"
        );
    }

    #[test]
    fn a_long_rule_is_broken_between_alternatives() {
        let lines = lines(&format!("S -> '{} | '{}", "a".repeat(30), "b".repeat(30)));
        assert!(lines[1].ends_with(r"aaa} \\") && lines[2].starts_with(r"&\quad\mid \texttt{bbb"));
    }

    #[test]
    fn a_long_alternative_is_broken_between_symbols() {
        let lines = lines(&format!("S -> '{} '{}", "a".repeat(30), "b".repeat(30)));
        assert!(lines[1].ends_with(r"aaa} \\") && lines[2].starts_with(r"&\qquad \texttt{bbb"));
    }

    #[test]
    fn a_long_block_may_break_between_pages_and_reads_back() {
        let body = " 'terminal".repeat(12);
        let rules = (0..40).map(|n| format!("A_{n} -> 'a A_{} |{body}\n", (n + 1) % 40));
        let source = NamedGrammar::from_listing(rules.collect::<String>().trim_end());
        let text = export(&source).unwrap().text;
        assert!(text.starts_with("\\begingroup\\allowdisplaybreaks\n\\begin{align*}\n"));
        assert!(text.ends_with("\\end{align*}\n\\endgroup\n"));
        assert_eq!(crate::fixture::found(&text), [""; 0]);
        let read = crate::document::Snapshot::new(&text, None);
        let lengths = read.grammar().productions().map(|it| it.body.len());
        assert_eq!(Vec::from_iter(lengths), [2, 12].repeat(40));
    }

    #[test]
    fn a_letter_that_the_default_fonts_lack_gets_a_remark() {
        let remarks = |listing| {
            export(&NamedGrammar::from_listing(listing))
                .unwrap()
                .remarks
        };
        assert_eq!(
            remarks("S -> '« 'é"),
            [r"`«` needs `\usepackage[T1]{fontenc}` in pdfLaTeX"]
        );
        assert_eq!(remarks("S -> 'é 'ß"), [""; 0]);
    }
}
