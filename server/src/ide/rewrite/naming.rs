//! Names for new nonterminals, as a lecturer would write them: `S_0`, `C_a`, `D_1`, `E'`.
//! None is a word of the file, and each is legal in its notation.

use std::borrow::Cow;

use grammar_analysis::{Grammar, Nonterminal, Origin};
use grammar_syntax::{Notation, is_compact_name};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::ide::Snapshot;
use crate::ide::model::Shape;

/// A name that is built from others stops being readable past this many bytes.
const LONGEST_STEM: usize = 100;

pub(super) struct Namer<'a> {
    snapshot: &'a Snapshot,
    taken: FxHashSet<Cow<'a, str>>,
    /// The last number that each stem got.
    numbers: FxHashMap<String, usize>,
}

impl<'a> Namer<'a> {
    pub(super) fn new(snapshot: &'a Snapshot, source: &'a str) -> Self {
        let notation = snapshot.tree.notation();
        let mut taken: FxHashSet<Cow<'a, str>> = snapshot
            .tree
            .settings()
            .iter()
            .map(|it| it.name(notation).into())
            .collect();
        if notation == Notation::Compact {
            // Defining `A_10` would change how an old `A_1` before a `0` is read.
            for node in snapshot.tree.all_nodes() {
                let rest = &source[node.span.start as usize..];
                let prefixes =
                    (node.span.len()..node.span.len() + 8).filter_map(|end| rest.get(..end));
                taken.extend(prefixes.filter(|name| is_compact_name(name)).map(Cow::from));
            }
        }
        Self {
            snapshot,
            taken,
            numbers: FxHashMap::default(),
        }
    }

    /// `names` holds those of the nonterminals with a lower index.
    pub(super) fn name(
        &mut self,
        grammar: &Grammar,
        fresh: Nonterminal,
        names: &[Option<Cow<'_, str>>],
    ) -> String {
        let snapshot = self.snapshot;
        let name_of = |of: Nonterminal| {
            names[of.index()]
                .as_deref()
                .filter(|name| name.len() <= LONGEST_STEM)
                .unwrap_or("X")
        };
        let (wishes, stem): (Vec<String>, &str) = match grammar.origin(fresh) {
            Origin::Start(old) => (vec![format!("{}_0", name_of(old)), "S_0".into()], "S"),
            Origin::Terminal(terminal) => (vec![format!("C_{}", snapshot.name(terminal))], "C"),
            Origin::Tail(head) => (
                vec![
                    format!("{}'", name_of(head)),
                    format!("{}''", name_of(head)),
                    format!("{}_tail", name_of(head)),
                ],
                name_of(head),
            ),
            Origin::Remainder { goal, corner } => {
                let corner = corner
                    .nonterminal()
                    .map_or_else(|| snapshot.name(corner), |it| name_of(it).into());
                (vec![format!("{}_{corner}", name_of(goal))], name_of(goal))
            }
            Origin::Level { atom: true, .. } => (vec!["F".into()], "F"),
            Origin::Level { .. } => (vec!["T".into()], "T"),
            _ if let Some(construct) = snapshot.model.construct(fresh) => {
                let suffix = match construct.shape {
                    Shape::Group => "choice",
                    Shape::Optional => "opt",
                    Shape::Star => "star",
                    Shape::Plus => "plus",
                };
                let only = construct.choices.concat();
                let only = Some(&only[..])
                    .filter(|it| it.len() == 1)
                    .and_then(|it| snapshot.model.word(it[0]));
                let owner = snapshot
                    .tree
                    .rule_before(snapshot.model.first_span(fresh).start);
                let owner = owner.map_or("X", |rule| name_of(snapshot.model.rule_heads()[rule]));
                let stems = only
                    .map(|word| snapshot.tree.words().name(word))
                    .into_iter()
                    .chain([owner]);
                let wishes: Vec<_> = stems.map(|stem| format!("{stem}_{suffix}")).collect();
                return self.first_free(wishes, &format!("{owner}_{suffix}"));
            }
            _ => (Vec::new(), "D"),
        };
        self.first_free(wishes, stem)
    }

    fn first_free(&mut self, wishes: Vec<String>, stem: &str) -> String {
        let style = self.snapshot.style();
        let stem = if style.is_legal_nonterminal(&format!("{stem}_1")) {
            stem
        } else {
            "X"
        };
        let wish = wishes
            .into_iter()
            .find(|wish| style.is_legal_nonterminal(wish) && self.is_free(wish));
        let name = wish.unwrap_or_else(|| {
            let last = self.numbers.get(stem).copied().unwrap_or(0);
            let numbered = (last + 1..).map(|number| (number, format!("{stem}_{number}")));
            let (number, name) = numbered
                .into_iter()
                .find(|(_, name)| self.is_free(name))
                .unwrap_or_default();
            self.numbers.insert(stem.to_owned(), number);
            name
        });
        self.taken.insert(name.clone().into());
        name
    }

    fn is_free(&self, name: &str) -> bool {
        let model = &self.snapshot.model;
        let is_symbol =
            |word| model.nonterminal_of(word).is_some() || model.terminal_of(word).is_some();
        !self.taken.contains(name)
            && !self
                .snapshot
                .tree
                .words()
                .find_name(name)
                .is_some_and(is_symbol)
    }
}
