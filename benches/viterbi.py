"""Times NLTK's ViterbiParser. Prints the seconds that parsing alone took, then the number of sentences.

Usage: viterbi.py WORK.json

It holds the productions, since NLTK's reader takes neither a treebank's names nor exponents, and each
sentence with the probability of its likeliest tree, which NLTK must confirm.
"""

import json
import math
import sys
import time
from pathlib import Path

import nltk


def main() -> None:
    work = json.loads(Path(sys.argv[1]).read_text(encoding="utf-8"))
    productions = [
        nltk.ProbabilisticProduction(
            nltk.Nonterminal(head),
            [item if isinstance(item, str) else nltk.Nonterminal(item) for item in body],
            prob=weight,
        )
        for head, body, weight in work["productions"]
    ]
    parser = nltk.ViterbiParser(nltk.PCFG(nltk.Nonterminal(work["start"]), productions), max_time=None)
    started = time.perf_counter()
    for words, probability in work["sentences"]:
        [tree] = parser.parse(words)
        assert math.isclose(tree.prob(), probability, rel_tol=1e-9), (words, tree.prob(), probability)
    print(time.perf_counter() - started, len(work["sentences"]))


main()
