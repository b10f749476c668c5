//! An `align*` block to paste into a document that uses amsmath.

use grammar_analysis::Symbol;
use grammar_syntax::{latex_nonterminal, latex_terminal, latex_text};
use unicode_width::UnicodeWidthStr;

use super::{Exported, NamedGrammar};
use crate::refusal::Refusal;

/// About how many characters of alternatives fit on a line of an article.
const LINE_WIDTH: usize = 50;

pub fn export(source: &NamedGrammar) -> Result<Exported, Refusal> {
    let names = source.names.spelled(|symbol, name| match symbol {
        Symbol::Nonterminal(_) => latex_nonterminal(name),
        Symbol::Terminal(_) => latex_terminal(name),
    });
    let mut lines = Vec::new();
    for head in source.heads()? {
        let mut line = format!(r"  {} &\to ", names.of(head));
        let mut used = 0;
        for production in source.grammar.alternatives(head) {
            let widths = production
                .body
                .iter()
                .map(|&it| source.names.of(it).width() + 1);
            let width = widths.sum::<usize>() + 2;
            if used > 0 && used + width > LINE_WIDTH {
                lines.push(std::mem::replace(&mut line, r"    &\quad\mid ".to_owned()));
                used = 0;
            } else if used > 0 {
                line += r" \mid ";
            }
            used += width;
            line += &names.join(production.body, r" \; ", r"\varepsilon");
            if let Some(weight) = source.weights.get(production.id.index()) {
                line += &format!(r" \; [\text{{{}}}]", latex_text(weight));
                used += weight.len() + 3;
            }
        }
        lines.push(line);
    }
    let text = format!(
        "\\begin{{align*}}\n{}\n\\end{{align*}}\n",
        lines.join(" \\\\\n")
    );
    let beyond_pdflatex = text.chars().find(|&c| c > 'ÿ');
    let remark = |c| format!("`{c}` may need XeLaTeX or LuaLaTeX, and a font that has it");
    let remarks = beyond_pdflatex.map(remark).into_iter().collect();
    Ok(Exported { text, remarks })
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
}
