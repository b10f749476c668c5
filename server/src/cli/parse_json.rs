//! The JSON of `cfg-lsp parse`, whose trees `ambiguity` prints too.

use std::borrow::Cow;
use std::io;

use grammar_analysis::Weight;
use serde::{Serialize, Serializer};

use super::answer;
use grammar_ide::document::Snapshot;
use grammar_ide::questions::drawn_tree::DrawnTree;
use grammar_ide::questions::parse::{Entry, Verdict};
use grammar_ide::trace::{Contents, Trace};

#[derive(Serialize)]
struct JsonVerdict<'a> {
    /// Left out for a whole file.
    #[serde(skip_serializing_if = "Option::is_none")]
    word: Option<&'a str>,
    verdict: &'static str,
    /// A string, since it may be `infinite` or too large for a number of JSON.
    count: String,
    #[serde(flatten)]
    weight: Option<JsonWeight>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
    trees: Vec<JsonTree<'a>>,
    caveats: Vec<String>,
}

#[derive(Serialize)]
struct JsonTrace<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    word: Option<&'a str>,
    verdict: &'static str,
    #[serde(flatten)]
    contents: &'a Contents,
    caveats: Vec<String>,
}

#[derive(Serialize)]
pub(super) struct JsonTree<'a> {
    #[serde(flatten)]
    weight: Option<JsonWeight>,
    nodes: Vec<JsonNode<'a>>,
    truncated: bool,
}

#[derive(Serialize)]
struct JsonNode<'a> {
    label: Cow<'a, str>,
    kind: &'static str,
    parent: Option<usize>,
}

#[derive(Serialize)]
struct JsonWeight {
    #[serde(serialize_with = "wide_number")]
    probability: Weight,
    /// For readers whose numbers underflow. It is `null` for 0 and for infinity.
    log_probability: f64,
}

/// A number whose exponent may be beyond an `f64`'s, handed to [`BytesAsTheyAre`]. What has no
/// digits to give, such as `infinite`, is a string.
fn wide_number<S: Serializer>(weight: &Weight, serializer: S) -> Result<S::Ok, S::Error> {
    let text = format!("{weight:.13}");
    match text.starts_with(|c: char| c.is_ascii_digit()) {
        true => serializer.serialize_bytes(text.as_bytes()),
        false => serializer.serialize_str(&text),
    }
}

struct BytesAsTheyAre;

impl serde_json::ser::Formatter for BytesAsTheyAre {
    fn write_byte_array<W: ?Sized + io::Write>(
        &mut self,
        out: &mut W,
        bytes: &[u8],
    ) -> io::Result<()> {
        out.write_all(bytes)
    }
}

impl From<Weight> for JsonWeight {
    fn from(probability: Weight) -> Self {
        let log_probability = probability.ln();
        Self {
            probability,
            log_probability,
        }
    }
}

pub(super) fn trees<'a>(snapshot: &'a Snapshot, trees: &'a [DrawnTree]) -> Vec<JsonTree<'a>> {
    let tree = |tree: &'a DrawnTree| {
        let nodes = tree.nodes.iter().map(|node| JsonNode {
            label: node.label(|symbol| snapshot.name(symbol)),
            kind: node.kind(),
            parent: node.parent,
        });
        JsonTree {
            weight: tree.weight.map(Into::into),
            nodes: nodes.collect(),
            truncated: tree.omitted > 0,
        }
    };
    trees.iter().map(tree).collect()
}

/// One object, on one line.
pub(super) fn verdict(snapshot: &Snapshot, word: Entry<'_>, verdict: &Verdict) -> String {
    let (name, count, reason) = match verdict {
        Verdict::Accepted { count, .. } => ("accepted", count.to_string(), None),
        Verdict::Rejected(reason) => ("rejected", "0".into(), Some(reason.to_string())),
    };
    let total = verdict.weighing().map_or(Weight::ZERO, |it| it.total);
    let object = JsonVerdict {
        word: given(word),
        verdict: name,
        count,
        weight: snapshot.weighted_grammar().map(|_| total.into()),
        reason,
        trees: trees(snapshot, verdict.drawn_trees()),
        caveats: answer::caveats(snapshot),
    };
    json(&object)
}

/// One object, on one line.
pub(super) fn trace(snapshot: &Snapshot, word: Entry<'_>, trace: &Trace) -> String {
    json(&JsonTrace {
        word: given(word),
        verdict: if trace.is_accepted {
            "accepted"
        } else {
            "rejected"
        },
        contents: &trace.contents,
        caveats: answer::caveats(snapshot),
    })
}

fn given(word: Entry<'_>) -> Option<&str> {
    match word {
        Entry::Line(text) | Entry::Spaced(text) => Some(text),
        Entry::File(_) => None,
    }
}

/// On one line. Whatever holds a tree must be written by this, for the sake of its weight.
pub(super) fn json(object: &impl Serialize) -> String {
    let mut serializer = serde_json::Serializer::with_formatter(Vec::new(), BytesAsTheyAre);
    (object.serialize(&mut serializer))
        .expect("its keys are strings, and memory takes every write");
    String::from_utf8_lossy(&serializer.into_inner()).into_owned()
}
