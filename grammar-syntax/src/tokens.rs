//! The names that a lexer would supply: `ID` and `NUM` among `stmt` and `expr`, or `id` among `STMT`.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Name, NodeKind, Role, Roles, Spelling, Tree};

/// A slip of the fingers is looked for in names from this length on, and while there are at most so many pairs.
const SHORTEST_MISSPELLED: usize = 4;
const MOST_PAIRS: usize = 1_000_000;

const LAYOUT: [&str; 6] = ["EOF", "EOL", "EOI", "NEWLINE", "INDENT", "DEDENT"];
const IDENTIFIERS: [&str; 6] = ["id", "ident", "identifier", "name", "number", "string"];

/// Words of programming languages that seldom name a nonterminal.
const KEYWORDS: &str = "and begin break case continue def do done elif else elseif elsif end endif esac false fi for foreach goto if in let mod new nil not null od of or repeat return self switch then this to true until void while xor";
const FEWEST_KEYWORDS: usize = 3;

/// The names without a rule that are in another case than the heads, and no near miss of one.
/// None if no name without a rule [could be](could_be) one.
pub(crate) fn of(tree: &Tree, roles: &Roles) -> Option<Vec<Name>> {
    let text = |name| tree.names().text(name);
    let heads: FxHashSet<Name> = tree.rules().iter().map(|rule| rule.head).collect();
    // Each undefined name, with the heads whose rules use it.
    let mut undefined: FxHashMap<Name, FxHashSet<Name>> = FxHashMap::default();
    let mut capitals_are_lexical = true;
    for rule in tree.rules() {
        let is_in_capitals = in_capitals(text(rule.head));
        for node in tree.alternatives(rule).iter().flat_map(|it| tree.nodes(it)) {
            let (
                NodeKind::Symbol {
                    spelling: Spelling::Bare,
                    ..
                },
                Some((name, Role::Nonterminal)),
            ) = (node.kind, roles.of_node(node.kind))
            else {
                continue;
            };
            if !roles.is_head(name) {
                undefined.entry(name).or_default().insert(rule.head);
            } else if is_in_capitals && !in_capitals(text(name)) {
                capitals_are_lexical = false;
            }
        }
    }
    let has_candidate = (undefined.keys()).any(|&name| could_be(text(name), tree, roles));
    let with_lower_case = heads
        .iter()
        .filter(|&&head| text(head).contains(char::is_lowercase))
        .count();
    let with_capitals = heads
        .iter()
        .filter(|&&head| in_capitals(text(head)))
        .count();
    let starts_in_capitals = tree
        .rules()
        .first()
        .is_some_and(|rule| in_capitals(text(rule.head)));
    // `NUMBER ::= DIGIT+` may be there too; `NP -> Det N` shows that capitals are nonterminals.
    let are_capitals_tokens = with_lower_case > 0
        && (with_capitals == 0
            || (!starts_in_capitals
                && with_lower_case >= with_capitals * if capitals_are_lexical { 1 } else { 5 }));
    let has_letter_head = heads.iter().any(|&it| crate::is_compact_name(text(it)));
    let has_number_head = heads.iter().any(|&it| is_number(text(it)));
    let is_token = |name: &str| match with_lower_case {
        0 => {
            with_capitals > 0
                && name.starts_with(char::is_lowercase)
                && !name.contains(char::is_uppercase)
        }
        _ => {
            are_capitals_tokens && (in_capitals(name) || (!has_letter_head && is_sized_type(name)))
        }
    };
    // One such name may be a rule that is yet to be written; several are a lexer's.
    let literals = undefined
        .keys()
        .filter(|&&name| names_literal(text(name)))
        .count();
    let is_usual_token = |name: &str| {
        LAYOUT.contains(&name)
            || (literals > 1 && (names_literal(name) || IDENTIFIERS.contains(&&*fold(name))))
    };
    // Several of a kind show that the file leaves them bare, unless it names rules so.
    let are_bare = |is_so: fn(&str) -> bool, fewest: usize| {
        let missing = undefined.keys().map(|&it| text(it));
        missing
            .filter(|it| is_so(it) && it.starts_with(char::is_lowercase))
            .count()
            >= fewest
            && !heads.iter().any(|&it| is_so(text(it)))
    };
    let (keywords, letters) = (
        are_bare(is_keyword, FEWEST_KEYWORDS),
        are_bare(is_letter, 2),
    );
    let is_token = |name: &str| {
        is_token(name)
            || name.contains("::")
            || (keywords && is_keyword(name))
            || (letters && is_letter(name))
    };
    undefined.retain(|&name, _| {
        is_usual_token(text(name))
            || (tree.dialect().quotes_terminals()
                && (is_token(text(name)) || (!has_number_head && is_number(text(name)))))
    });
    // In the order of the text: that of a set would depend on how the names came to be numbered.
    let mut seen = FxHashSet::default();
    let folded: FxHashMap<String, Name> = (tree.rules().iter().map(|rule| rule.head))
        .filter(|&head| seen.insert(head))
        .map(|head| (fold(text(head)), head))
        .collect();
    let compares = undefined.len().saturating_mul(heads.len()) <= MOST_PAIRS;
    let is_near_miss = |name: &str, users: &FxHashSet<Name>| {
        let name = fold(name);
        let is_slip = |head: &str| {
            let is_plural =
                head.strip_suffix('s') == Some(&name) || name.strip_suffix('s') == Some(head);
            name.len() >= SHORTEST_MISSPELLED
                && !LAYOUT.contains(&&*name.to_uppercase())
                && head.len().abs_diff(name.len()) < 2
                && !is_plural
                && name.len() < 100
                && strsim::osa_distance(head, &name) == 1
        };
        // `number -> NUMBER` means the token.
        let is_other = |head: &Name| !users.contains(head);
        match folded.get(&name) {
            Some(head) => is_other(head),
            None => {
                compares
                    && folded
                        .iter()
                        .any(|(head, id)| is_slip(head) && is_other(id))
            }
        }
    };
    let tokens = undefined
        .iter()
        .filter(|&(&name, users)| !is_near_miss(text(name), users));
    let tokens = Vec::from_iter(tokens.map(|(&name, _)| name));
    debug_assert!(tokens.iter().all(|&name| could_be(text(name), tree, roles)));
    (has_candidate || !tokens.is_empty()).then_some(tokens)
}

/// Whether a name without a rule may be a token, as far as its spelling and the heads' case tell.
pub(crate) fn could_be(name: &str, tree: &Tree, roles: &Roles) -> bool {
    let is_in_other_case = || match roles.has_lower_case_head() {
        true => in_capitals(name) || is_sized_type(name),
        false => name.starts_with(char::is_lowercase),
    };
    LAYOUT.contains(&name)
        || (tree.dialect().quotes_terminals()
            && (is_in_other_case()
                || is_number(name)
                || name.contains("::")
                || is_keyword(name)
                || is_letter(name)))
        || names_literal(name)
        || IDENTIFIERS.contains(&&*fold(name))
}

/// A word such as `else`, which is a terminal in most grammars that have it.
#[doc(hidden)]
pub fn is_keyword(name: &str) -> bool {
    KEYWORDS.split(' ').any(|it| it == name)
}

fn is_letter(name: &str) -> bool {
    name.parse().is_ok_and(|it: char| it.is_ascii_alphabetic())
}

/// Two letters at least, and none in lower case.
fn in_capitals(name: &str) -> bool {
    name.matches(char::is_uppercase).nth(1).is_some() && !name.contains(char::is_lowercase)
}

/// `I8` or `F64`.
fn is_sized_type(name: &str) -> bool {
    name.strip_prefix(char::is_uppercase).is_some_and(is_number)
}

fn is_number(name: &str) -> bool {
    !name.is_empty() && name.bytes().all(|it| it.is_ascii_digit())
}

fn fold(name: &str) -> String {
    name.to_lowercase().replace(['_', '-'], "")
}

/// `int-literal`, `LiteralInt` or `char_const`.
fn names_literal(name: &str) -> bool {
    let name = fold(name);
    name.starts_with("literal") && name.len() > "literals".len()
        || ["literal", "constant", "const"]
            .iter()
            .any(|end| name.len() > end.len() && name.ends_with(end))
}
