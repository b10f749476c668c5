"""Times NLTK and pyformlang. Prints the seconds that the work alone took, then a figure to check it by.

Usage: peers.py load|facts|cnf GRAMMAR, or peers.py parse GRAMMAR SENTENCES
"""

import sys
import time
from pathlib import Path
from typing import Callable

import nltk
from pyformlang import cfg as formlang


def for_pyformlang(grammar: nltk.CFG) -> formlang.CFG:
    def symbol(item: nltk.Nonterminal | str) -> formlang.Variable | formlang.Terminal:
        # The prefixes keep a terminal apart from a nonterminal of the same name.
        return formlang.Terminal(f"t:{item}") if isinstance(item, str) else formlang.Variable(f"n:{item}")

    productions = {
        formlang.Production(symbol(rule.lhs()), [symbol(item) for item in rule.rhs()])
        for rule in grammar.productions()
    }
    return formlang.CFG(start_symbol=symbol(grammar.start()), productions=productions)


def accepted(grammar: nltk.CFG, sentences: list[str]) -> int:
    """Builds each chart, but does not list or count its trees."""
    parser, count = nltk.parse.LeftCornerChartParser(grammar), 0
    for words in map(str.split, sentences):
        try:
            chart = parser.chart_parse(words)
        except ValueError:  # an unknown word
            continue
        count += any(chart.select(start=0, end=len(words), lhs=grammar.start(), is_complete=True))
    return count


def prepare(work: str, text: str) -> Callable[[], int]:
    if work == "load":
        return lambda: len(nltk.CFG.fromstring(text).productions())
    grammar = nltk.CFG.fromstring(text)
    if work == "parse":
        sentences = Path(sys.argv[3]).read_text(encoding="utf-8").splitlines()
        return lambda: accepted(grammar, sentences)
    converted = for_pyformlang(grammar)
    if work == "facts":
        return lambda: len(converted.remove_useless_symbols().productions)
    return lambda: len(converted.to_normal_form().productions)


def main() -> None:
    run = prepare(sys.argv[1], Path(sys.argv[2]).read_text(encoding="latin-1"))
    started = time.perf_counter()
    figure = run()
    print(time.perf_counter() - started, figure)


main()
