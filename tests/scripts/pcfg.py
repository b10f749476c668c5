"""Has NLTK load probabilistic grammars, and parse words with its Viterbi and inside parsers.

Standard input is a JSON list of {"grammar", "words"}. Standard output has a JSON line for each: for
each word, the likeliest tree's labels in preorder, that tree's probability, and the sum of all trees.
"""

import json
import sys

from nltk import PCFG, InsideChartParser, Tree, ViterbiParser


def labels(tree: Tree | str) -> list[str]:
    if isinstance(tree, str):
        return [tree]
    return [tree.label(), *(label for child in tree for label in labels(child))]


def judge(grammar: PCFG, word: list[str]) -> dict[str, object]:
    [best] = ViterbiParser(grammar).parse(word)
    total = sum(tree.prob() for tree in InsideChartParser(grammar).parse(word))
    return {"labels": labels(best), "best": best.prob(), "total": total}


def main() -> None:
    for case in json.load(sys.stdin.buffer):
        grammar = PCFG.fromstring(case["grammar"])
        print(json.dumps([judge(grammar, word.split()) for word in case["words"]]))


main()
