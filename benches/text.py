"""Times the `abnf` package on one JSON text. Prints the seconds that parsing took, then the characters matched.

Usage: text.py GRAMMAR TEXT
"""

import sys
import textwrap
import time
from pathlib import Path

import abnf


class Json(abnf.Rule):
    """Holds the rules that are loaded."""


def main() -> None:
    grammar, text = (Path(path).read_text(encoding="utf-8") for path in sys.argv[1:3])
    Json.load_grammar(textwrap.dedent(grammar))
    started = time.perf_counter()
    tree = Json("JSON-text").parse_all(text)
    print(time.perf_counter() - started, len(tree.value))


main()
