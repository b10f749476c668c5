//! A line of Markdown with inline HTML. Code spans would cut a sentential form
//! into separate boxes at its marked symbol.

use super::{Face, Line};

/// VS Code keeps a span's colour; a client that drops it still shows the bold.
const MARK: (&str, &str) = (
    "<strong><span style=\"color:var(--vscode-textLink-foreground);\">",
    "</span></strong>",
);

pub(super) fn line(line: &Line) -> String {
    let is_prose = |piece: &(Face, String)| matches!(piece.0, Face::Prose | Face::Verbatim);
    let mut out = String::new();
    for run in line
        .0
        .chunk_by(|left, right| is_prose(left) == is_prose(right))
    {
        let is_code = !is_prose(&run[0]);
        out.push_str(if is_code { "<code>" } else { "" });
        for (face, text) in run {
            match face {
                Face::Prose => out.push_str(&super::markdown::prose(text)),
                Face::Delimiter => {}
                Face::Code | Face::Verbatim => out.push_str(&escape(text)),
                Face::Marked => out.extend([MARK.0, &escape(text), MARK.1]),
            }
        }
        out.push_str(if is_code { "</code>" } else { "" });
    }
    out
}

/// A character reference is text to both HTML and Markdown.
fn escape(text: &str) -> String {
    let escaped = |c: char| {
        if c.is_ascii_punctuation() {
            format!("&#{};", u32::from(c))
        } else {
            c.into()
        }
    };
    text.chars().map(escaped).collect()
}
