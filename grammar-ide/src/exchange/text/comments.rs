//! A file's comments and settings, with another marker.

use std::collections::BTreeSet;

use grammar_syntax::{Key, Setting, Span, Standard};

use super::Transcription;

pub(super) struct Comments<'a> {
    transcription: &'a Transcription<'a>,
    pub(super) remarks: BTreeSet<&'static str>,
}

impl<'a> Comments<'a> {
    pub(super) fn new(transcription: &'a Transcription<'a>) -> Self {
        Self {
            transcription,
            remarks: BTreeSet::new(),
        }
    }

    /// The comment as whole line comments. None is left of settings about the old dialect.
    pub(super) fn lines(&mut self, comment: Span) -> Vec<String> {
        let Transcription {
            snapshot, style, ..
        } = self.transcription;
        let settings = snapshot.tree.settings();
        let later = &settings[settings.partition_point(|it| it.line.start < comment.start)..];
        let own = &later[..later.partition_point(|it| it.line == comment)];
        let (written, is_note) = (snapshot.slice(comment), snapshot.is_note(comment));
        if !own.is_empty() && !is_note {
            let kept = own
                .iter()
                .filter(|it| matches!(it.key, Key::Allow | Key::AllowFile | Key::Expect));
            let kept = Vec::from_iter(kept.map(|it| format!("{}={}", it.key.name(), it.value)));
            let kept = (!kept.is_empty()).then(|| style.setting_line(&kept.join(" ")));
            let tests = own
                .iter()
                .filter(|it| matches!(it.key, Key::Accept | Key::Reject));
            let equals = own.iter().filter(|it| it.key == Key::Equals);
            return kept
                .into_iter()
                .chain(tests.map(|it| self.test(it)))
                .chain(equals.map(|it| style.setting_line(&format!("equals {}", it.value))))
                .collect();
        }
        let text = if is_note { &written } else { inside(&written) };
        let lines = text.trim_end().lines().flat_map(|line| line.split('\r'));
        let marked = lines.map(|line| {
            let gap = if line.starts_with([' ', '\t']) {
                ""
            } else {
                " "
            };
            let line = [style.reading.comment_marker(), gap, &self.legal(line)].concat();
            line.trim_end().to_owned()
        });
        let mut marked: Vec<_> = marked.collect();
        if marked.is_empty() {
            marked.push(style.reading.comment_marker().into());
        }
        marked
    }

    fn test(&mut self, setting: &Setting) -> String {
        let Transcription {
            snapshot, style, ..
        } = self.transcription;
        let word = self.legal(&setting.value);
        let test = format!("{} {word}", setting.key.name());
        if snapshot.tree.dialect().words_are_text && word == *setting.value {
            return style.setting_line(&test);
        }
        self.remarks
            .insert("tests whose words would read differently became plain comments");
        format!("{} {test}", style.reading.comment_marker())
    }

    /// Even a comment is ASCII in ABNF.
    fn legal(&mut self, text: &str) -> String {
        let is_abnf = self.transcription.standard() == Some(Standard::Abnf);
        let legal = |c: char| match c {
            '\t' | ' '..='~' => c.to_string(),
            _ if !is_abnf => c.to_string(),
            _ => {
                self.remarks
                    .insert("ABNF is ASCII, so other characters in comments became their codes");
                format!("<U+{:04X}>", u32::from(c))
            }
        };
        text.chars().map(legal).collect()
    }
}

/// Without its markers.
fn inside(comment: &str) -> &str {
    let block = [("/*", "*/"), ("(*", "*)")]
        .into_iter()
        .find_map(|(open, close)| comment.strip_prefix(open)?.strip_suffix(close));
    let line = || {
        let mut markers = ["#", "//", "--", ";", "%"].into_iter();
        markers.find_map(|marker| comment.strip_prefix(marker))
    };
    block.or_else(line).unwrap_or(comment)
}
