//! The rules of a Bison or yacc file as a grammar.

use grammar_analysis::Symbol;
use grammar_syntax::Notation;
use rustc_hash::{FxHashMap, FxHashSet};

use super::tokens::{Token, tokens};
use crate::exchange::code::visible;
use crate::exchange::named::NamedBuilder;
use crate::exchange::{Imported, Unreadable};
use crate::wording::line_after;

type Tokens<'t, 'a> = &'t [(usize, Token<'a>)];

const MID_RULE: &str = "a mid-rule action was dropped; Bison makes an empty rule of each, so it may find conflicts that this grammar lacks";

pub fn import(text: &str) -> Result<Imported, Unreadable> {
    if !text.contains("%%") {
        return Err(Unreadable::new(
            "it has no `%%`, which the rules of a Bison file follow",
        ));
    }
    let tokens = tokens(text)?;
    let mut sections = tokens.split(|(_, token)| *token == Token::Section);
    let mut file = File::default();
    let mut declarations = sections.next().unwrap_or_default();
    while !declarations.is_empty() {
        declarations = file.read_declaration(declarations);
    }
    file.read_rules(text, sections.next().unwrap_or_default())?;
    let mid_rule_action = file.mid_rule_action;
    let mut imported = file.into_grammar()?;
    if let Some(offset) = mid_rule_action {
        let line = line_after(&text.as_bytes()[..offset]);
        imported.remarks.push(format!("line {line}: {MID_RULE}"));
    }
    Ok(imported)
}

#[derive(Default)]
struct File<'t, 'a> {
    start: Vec<&'a str>,
    tokens: FxHashSet<&'a str>,
    nonterminals: FxHashSet<&'a str>,
    /// From `"<="` to the key of `LE`: one token.
    aliases: FxHashMap<&'t str, String>,
    productions: Vec<(&'a str, Vec<&'t Token<'a>>)>,
    has_precedence: bool,
    has_actions: bool,
    /// The offset of the first.
    mid_rule_action: Option<usize>,
}

impl<'t, 'a> File<'t, 'a> {
    /// Gives the tokens after it.
    fn read_declaration(&mut self, tokens: Tokens<'t, 'a>) -> Tokens<'t, 'a> {
        let ends_it =
            |(_, token): &(_, Token)| matches!(token, Token::Directive(_) | Token::Mark(';'));
        let length = tokens[1..]
            .iter()
            .position(ends_it)
            .unwrap_or(tokens.len() - 1);
        let (arguments, rest) = tokens[1..].split_at(length);
        let arguments = arguments.iter().map(|(_, token)| token);
        let names = arguments.clone().filter_map(|token| match token {
            Token::Name(name) => Some(*name),
            _ => None,
        });
        match tokens[0].1 {
            Token::Directive("%start") => self.start.extend(names),
            Token::Directive("%nterm") => self.nonterminals.extend(names),
            Token::Directive("%left" | "%right" | "%nonassoc" | "%precedence" | "%binary") => {
                self.has_precedence = true;
                self.tokens.extend(names);
            }
            Token::Directive("%token" | "%term") => {
                self.tokens.extend(names);
                let mut named = None;
                for token in arguments {
                    match token {
                        Token::Literal('"', alias) => self
                            .aliases
                            .extend(named.take().map(|key| (alias.as_str(), key))),
                        Token::Name(_) | Token::Literal(..) => named = Some(key(token)),
                        _ => {}
                    }
                }
            }
            _ => {}
        }
        rest
    }

    /// A rule needs no `;`: the next one starts at a name with a colon.
    fn read_rules(&mut self, text: &str, mut tokens: Tokens<'t, 'a>) -> Result<(), Unreadable> {
        // The last action, and the number of productions when it was met.
        let (mut is_in_rule, mut action) = (false, None);
        while let [(offset, token), rest @ ..] = tokens {
            let last_head = self.productions.last().map(|(head, _)| *head);
            let earlier_action = action
                .filter(|&(_, count)| count == self.productions.len())
                .map(|(offset, _)| offset);
            let open = self.productions.last_mut().filter(|_| is_in_rule);
            tokens = match (token, rest, open) {
                (
                    Token::Name(head),
                    [(_, Token::Mark(':')), rest @ ..]
                    | [(_, Token::Annotation), (_, Token::Mark(':')), rest @ ..],
                    _,
                ) => {
                    self.productions.push((head, Vec::new()));
                    is_in_rule = true;
                    rest
                }
                (Token::Mark('|'), ..) if let Some(head) = last_head => {
                    self.productions.push((head, Vec::new()));
                    is_in_rule = true;
                    rest
                }
                (Token::Mark(';'), ..) => {
                    is_in_rule = false;
                    rest
                }
                (Token::Name(_) | Token::Literal(..), _, Some((_, body))) => {
                    body.push(token);
                    self.mid_rule_action = self.mid_rule_action.or(earlier_action);
                    rest
                }
                (Token::Directive("%prec" | "%dprec" | "%merge"), [_, rest @ ..], Some(_)) => {
                    self.has_precedence = true;
                    rest
                }
                (Token::Code, rest, Some(_))
                | (Token::Mark('='), [(_, Token::Code), rest @ ..], Some(_)) => {
                    self.has_actions = true;
                    self.mid_rule_action = self.mid_rule_action.or(earlier_action);
                    action = Some((*offset, self.productions.len()));
                    rest
                }
                (Token::Annotation, ..)
                | (Token::Directive("%empty" | "%expect" | "%expect-rr"), _, Some(_)) => rest,
                (Token::Directive(_), ..) => {
                    is_in_rule = false;
                    self.read_declaration(tokens)
                }
                (Token::Mark(mark), _, Some(_)) => {
                    let reason =
                        format!("`{mark}` has no meaning in a rule; a terminal needs quotes");
                    return Err(Unreadable::new(reason).at(text, *offset));
                }
                _ => {
                    let reason = "expected a rule: a name and a colon";
                    return Err(Unreadable::new(reason).at(text, *offset));
                }
            };
        }
        Ok(())
    }

    fn into_grammar(mut self) -> Result<Imported, Unreadable> {
        let (first_head, _) = self
            .productions
            .first()
            .ok_or_else(|| Unreadable::new("it has no rule after `%%`"))?;
        self.nonterminals
            .extend(self.productions.iter().map(|(head, _)| head));
        let mut builder = NamedBuilder::default();
        let start = self.start.first().unwrap_or(first_head);
        let start = builder.nonterminal(start, start);
        let mut undeclared = Vec::new();
        for (head, body) in &self.productions {
            let head = builder.nonterminal(head, head);
            let mut symbols = Vec::with_capacity(body.len());
            for token in body {
                symbols.push(match token {
                    Token::Name(name) if self.nonterminals.contains(name) => {
                        Symbol::from(builder.nonterminal(name, name))
                    }
                    Token::Name(name) => {
                        if self.tokens.insert(name) {
                            undeclared.push(*name);
                        }
                        builder.terminal(name, name)
                    }
                    Token::Literal(quote, text) => {
                        let alias = self.aliases.get(text.as_str()).filter(|_| *quote == '"');
                        builder.terminal(alias.unwrap_or(&key(token)), &visible(text))
                    }
                    _ => continue,
                });
            }
            builder.add(head, &symbols);
        }
        Ok(Imported {
            grammar: builder.finish(start),
            notation: Notation::Quoted,
            remarks: self.remarks(&undeclared),
        })
    }

    fn remarks(&self, undeclared: &[&str]) -> Vec<String> {
        let mut remarks = Vec::new();
        if self.has_precedence {
            remarks.push(
                "precedence and associativity were dropped, so the grammar may be ambiguous"
                    .to_owned(),
            );
        }
        if self.has_actions {
            remarks.push("actions were dropped".to_owned());
        }
        if let [first, _, ..] = self.start[..] {
            remarks.push(format!("of several start symbols, only `{first}` was kept"));
        }
        remarks.extend(undeclared.iter().map(|&name| match name {
            "error" => "the recovery token `error` became an ordinary terminal".to_owned(),
            _ => format!("`{name}` has neither a rule nor a declaration; it became a terminal"),
        }));
        remarks
    }
}

/// To Bison, `a`, `'a'` and `"a"` are three tokens.
fn key(token: &Token) -> String {
    match token {
        Token::Name(name) => (*name).to_owned(),
        Token::Literal(quote, text) => format!("{quote}{text}"),
        _ => String::new(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn listing(text: &str) -> String {
        import(text).unwrap().grammar.listing()
    }

    #[test]
    fn code_is_skipped_whatever_it_holds() {
        let imported = import(
            r#"%{ #define OPEN { /* %} */
               char *s = "%%"; %}
               %union { struct { int n; } pair; }
               %token <std::map<int, a->b>> NUM 300
               %left '+'
               %%
               sum[out] : sum[l] '+' { if (c == '}') puts("\"}"); /* } */ } <int>{ 1'000; } NUM %prec '+'
                        | %empty { f::<'a>(); // }
                        } ;
               %%
               unbalanced { ' "#,
        )
        .unwrap();
        assert_eq!(imported.grammar.listing(), "sum -> sum '+ 'NUM |");
        assert!(imported.remarks[0].starts_with("precedence and associativity were dropped"));
        assert_eq!(
            imported.remarks[1..],
            ["actions were dropped".into(), format!("line 7: {MID_RULE}")]
        );
    }

    #[test]
    fn a_long_character_literal_hides_no_brace() {
        let text =
            r"%% s: 'a' { f('\033','{'); } | 'b' | 'c' { f('\033','}', 'é','{', '}}'); } | 'd';";
        assert_eq!(listing(text), "s -> 'a | 'b | 'c | 'd");
    }

    #[test]
    fn a_character_is_one_terminal_however_it_is_escaped() {
        let grammar = import(r"%% s: '\n' '\012' '\x0a' '\033' '\x1B';")
            .unwrap()
            .grammar;
        assert_eq!(grammar.names.terminals, [r"\n", r"\x1b"]);
    }

    #[test]
    fn commas_and_line_directives_mean_nothing() {
        assert_eq!(
            listing("%%\n#line 7 \"g.y\"\ns: 'a', 'b'\n#line 9\n| ',';"),
            "s -> 'a 'b | ',"
        );
    }

    #[test]
    fn only_an_action_inside_a_rule_is_pointed_out() {
        let remarks = |text| import(text).unwrap().remarks;
        assert_eq!(
            remarks("%%\ns: 'a' 'b'\n| { go(); } 'a' 'c';")[1],
            format!("line 3: {MID_RULE}")
        );
        assert_eq!(
            remarks("%% s: 'a' { a(); } | 'b' = { b(); } t: 'c';"),
            ["actions were dropped"]
        );
    }

    #[test]
    fn semicolons_are_optional_and_declarations_may_stand_between_rules() {
        assert_eq!(
            listing("%%\na: b 'x' b: | a ;; | 'y' = { }\n%start b; %nterm c; a: c"),
            "b -> | a | 'y\na -> b 'x | c"
        );
    }

    #[test]
    fn a_token_and_its_alias_are_one_terminal() {
        let text = "%token LE \"<=\" NUM 7 _(\"number\")\n%%\ns: \"<=\" LE NUM \"number\";";
        assert_eq!(listing(text), "s -> '<= '<= 'NUM 'NUM");
    }

    #[test]
    fn escapes_of_visible_characters_are_read() {
        assert_eq!(
            listing(r"%% s: '\'' '\\' '\x41' '\101' '\n';"),
            r"s -> '' '\ 'A 'A '\n"
        );
    }

    #[test]
    fn a_name_without_rule_or_declaration_is_reported() {
        let remarks = import("%token A\n%%\ns: A typo typo | error;")
            .unwrap()
            .remarks;
        assert!(
            remarks.len() == 2 && remarks[0].contains("`typo`") && remarks[1].contains("`error`")
        );
    }

    #[test]
    fn a_broken_file_is_refused_with_its_line() {
        let reason = |text| import(text).unwrap_err().to_string();
        assert_eq!(reason("%%\ns: a {\n"), "line 2: this `{` is never closed");
        assert_eq!(
            reason("%%\ns: a;\nt b;"),
            "line 3: expected a rule: a name and a colon"
        );
        assert!(reason("%%\ns: a + b").starts_with("line 2: `+` has no meaning"));
        assert_eq!(reason("%%\n%%"), "it has no rule after `%%`");
        assert!(reason("S -> a").contains("no `%%`"));
    }
}
