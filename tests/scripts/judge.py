"""Has other people's readers of ABNF and GBNF judge words.

Standard input is a JSON list of {"standard", "grammar", "start", "words"}. Standard output has a
line for each: a 1 or a 0 for each word, or the reader's complaint about the grammar.
"""

import json
import sys
import textwrap
from collections.abc import Callable

import abnf
import llguidance
from llguidance import gbnf_to_lark as gbnf

Judge = Callable[[str], bool]


def abnf_judge(grammar: str, start: str) -> Judge:
    class Rules(abnf.Rule):
        """Holds the rules of one grammar."""

    Rules.load_grammar(textwrap.dedent(grammar))

    def accepts(word: str) -> bool:
        try:
            Rules(start).parse_all(word)
        except abnf.ParseError:
            return False
        return True

    return accepts


class Bytes:
    """A tokenizer with one token for each byte."""

    tokens = [bytes([byte]) for byte in range(256)] + [b"<end>"]
    eos_token_id = 256
    bos_token_id = None
    special_token_ids = [256]

    def __call__(self, text: bytes) -> list[int]:
        return list(text)


class CharacterParser(gbnf.GrammarParser):
    """llguidance's lexer is greedy and llama.cpp has none, so each lexeme is one character."""

    def _parse_literal(self, pos: gbnf.Position) -> tuple[gbnf.ASTNode, gbnf.Position]:
        characters: list[gbnf.ASTNode] = []
        character, pos = self._parse_char(pos.advance())
        while character != '"':
            is_long_code = character.startswith("\\U")
            characters.append(gbnf.RegexNode(character) if is_long_code else gbnf.LiteralNode(character))
            character, pos = self._parse_char(pos)
        return gbnf.SequenceNode(characters), pos

    def _parse_char(self, pos: gbnf.Position) -> tuple[str, gbnf.Position]:
        """Keeps the leading zeros of a code, which llguidance drops and then cannot read."""
        _, after = super()._parse_char(pos)
        return pos.text[pos.pos : after.pos], after


def references(node: gbnf.ASTNode) -> list[gbnf.RuleRefNode]:
    if isinstance(node, gbnf.RuleRefNode):
        return [node]
    return [found for child in node.children() for found in references(child)]


TOKENIZER = llguidance.LLTokenizer(llguidance.TokenizerWrapper(Bytes()), slices=[])


def gbnf_judge(grammar: str, _start: str) -> Judge:
    rules = CharacterParser().parse(grammar)
    # Lower case makes each a rule of the parser, where llguidance would make some of them lexemes.
    names = {name: f"r{index}" for index, name in enumerate(rules)} | {"root": "start"}
    for rule in rules.values():
        rule.name, rule.comment = names[rule.name], ""
        for reference in references(rule):
            reference.name = names[reference.name]
    lark = "\n".join(str(rule) for rule in rules.values())
    fresh = llguidance.LLMatcher(TOKENIZER, llguidance.LLMatcher.grammar_from_lark(lark), log_level=0)
    if fresh.is_error():
        raise ValueError(fresh.get_error())

    def accepts(word: str) -> bool:
        matcher, tokens = fresh.deep_copy(), list(word.encode())
        return matcher.try_consume_tokens(tokens) == len(tokens) and matcher.is_accepting()

    return accepts


def main() -> None:
    sys.setrecursionlimit(20_000)
    for case in json.load(sys.stdin.buffer):
        reader = {"abnf": abnf_judge, "gbnf": gbnf_judge}[case["standard"]]
        try:
            accepts = reader(case["grammar"], case["start"])
            print("".join(str(int(accepts(word))) for word in case["words"]))
        except Exception as error:
            print(ascii(error))


main()
