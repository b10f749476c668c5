//! Recognizes INI files, other lists of keys and values, and documents of data.

use rustc_hash::FxHashSet;

use super::Sample;

impl Sample {
    /// As an INI file does.
    pub(super) fn starts_with_section(&self) -> bool {
        let mut lines = self.lines().map(|(_, line, _)| line);
        lines.next().is_some_and(is_section)
    }

    /// If it starts as a document of data does: the format's name, and where it starts.
    pub(crate) fn data_format(&self) -> Option<(u32, &'static str)> {
        let (offset, first, _) = self.lines().next()?;
        let has_keys = || self.lines_with("\":", false).next().is_some();
        match first.as_bytes() {
            [b'<', b'?', b'x', b'm', b'l', ..] => Some((offset, "XML")),
            [b'{', ..] | [b'['] | [b'[', b'{', ..] if has_keys() => Some((offset, "JSON")),
            _ => None,
        }
    }

    /// If it is a file of settings: the line that shows it, and a clause that says how.
    pub(crate) fn settings(&self) -> Option<(u32, &'static str)> {
        let lines: Vec<_> = self.lines().collect();
        let pairs = lines.iter().filter_map(|&(offset, line, _)| {
            let (key, value) = key_and_value(line)?;
            Some((offset, key, value))
        });
        let pairs: Vec<_> = pairs.collect();
        let &(first_pair, ..) = pairs.first()?;
        let sections = lines.iter().filter(|(_, line, _)| is_section(line));
        let section = sections.clone().next();
        // Text generators write their nonterminals so, in bodies too.
        let is_used = |name: &str| pairs.iter().any(|(.., value)| value.contains(name));
        let used_sections = sections.clone().filter(|it| is_used(it.1)).count();
        if used_sections > 0 && 2 * used_sections >= sections.count() {
            return None;
        }
        if let Some(&(offset, ..)) = section.filter(|(offset, ..)| *offset <= first_pair) {
            return Some((offset, "starts a section"));
        }
        let mut words = FxHashSet::default();
        for (_, line, _) in &lines {
            let value = key_and_value(line).map_or(*line, |(_, value)| value);
            words.extend(value.split(|c| !is_in_key(c)));
        }
        let used = pairs.iter().filter(|(_, key, _)| words.contains(key));
        let like_rules = pairs.iter().filter(|(.., value)| is_like_a_body(value));
        let others = lines
            .iter()
            .filter(|&&(_, line, is_indented)| !is_indented && key_and_value(line).is_none());
        let is_settings = pairs.len() > others.count().max(1)
            && !lines.iter().any(|(_, line, _)| line.contains("::="))
            && 3 * used.count() < pairs.len()
            && 4 * like_rules.count() < pairs.len();
        is_settings.then_some((first_pair, "sets a key, and few keys are used again"))
    }
}

fn is_in_key(c: char) -> bool {
    c.is_ascii_alphanumeric() || "_-.".contains(c)
}

fn is_section(line: &str) -> bool {
    let name = line.strip_prefix('[').and_then(|it| it.strip_suffix(']'));
    name.is_some_and(|it| it.contains(char::is_alphabetic) && !it.contains(['[', ']', '|']))
}

fn key_and_value(line: &str) -> Option<(&str, &str)> {
    let (key, rest) = line.split_at(line.find(|c| !is_in_key(c))?);
    let value = rest.trim_start().strip_prefix(['=', ':'])?;
    (!key.is_empty() && !value.starts_with(":=")).then_some((key, value))
}

/// It has alternatives, a range, or a quoted symbol beside others.
fn is_like_a_body(value: &str) -> bool {
    let is_beside = value.contains(['"', '\'']) && value.split_whitespace().nth(1).is_some();
    value.contains('|')
        || value.contains("\"..\"")
        || value.contains(" ~ ")
        || (is_beside && !value.contains(','))
}
