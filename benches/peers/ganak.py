"""Prints the number of models of a DIMACS file, as the model counter Ganak finds it."""

import sys
from pathlib import Path

from pyganak import Counter


def count_models(dimacs: str) -> int:
    """Each clause must be on a line of its own, after the one line of the header."""
    counter = Counter()
    for line in dimacs.splitlines()[1:]:
        counter.add_clause([int(word) for word in line.split()[:-1]])
    return int(counter.count())


if __name__ == "__main__":
    print(count_models(Path(sys.argv[1]).read_text()))
