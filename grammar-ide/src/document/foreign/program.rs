//! Recognizes the sample programs that lie beside a compiler's grammar.

use super::Sample;

const FIRST_WORDS: [&str; 9] = [
    "void", "int", "char", "float", "double", "long", "bool", "static", "const",
];
const MARKS_OF_RULES: [&str; 5] = [" ->", "::=", " | ", "→", " =>"];

impl Sample {
    /// If it is a program with the syntax of C: the start of its first function.
    pub(super) fn program(&self) -> Option<u32> {
        let lines = || self.lines().map(|(offset, line, _)| (offset, line));
        after_type(lines().next()?.1)?;
        let (offset, _) = lines().find(|(_, line)| starts_function(line))?;
        let statements = lines().filter(|(_, line)| line.ends_with([';', '{', '}']));
        let has_rules = MARKS_OF_RULES
            .iter()
            .any(|it| self.lines_with(it, true).next().is_some());
        (!has_rules && 3 * statements.count() >= 2 * lines().count()).then_some(offset)
    }
}

fn after_type(line: &str) -> Option<&str> {
    let (first, rest) = line.split_once(' ')?;
    FIRST_WORDS.contains(&first).then_some(rest)
}

/// `int main() {`
fn starts_function(line: &str) -> bool {
    let is_in_name = |c: char| c.is_ascii_alphanumeric() || "_* ".contains(c);
    let name = after_type(line).and_then(|it| it.split_once('('));
    name.is_some_and(|(name, _)| !name.is_empty() && name.chars().all(is_in_name))
        && line.ends_with([')', '{'])
}
