"""Read real and awkward network files, and check their counts of firms and ties, and which are read without a guess.

Usage: python .ci/networks.py FOLDER, where FOLDER holds firms/, formats/ and typed/.
"""

import sys
import warnings
from pathlib import Path

from misfits import read_network

TYPED = (
    "clean.csv",
    "excel_german.csv",
    "excel_unicode.txt",
    "gephi_columns.csv",
    "konect_style.tsv",
    "no_header.csv",
    "old_mac.csv",
    "own_column_names.csv",
    "repeats_and_loops.csv",
)
# The network's file and any node list, with the firms and ties that they hold.
EXPECTED: dict[tuple[str, ...], tuple[int, int]] = {
    ("firms/us_boards_2004_edges.csv",): (440, 1_599),
    ("firms/us_boards_2004_edges.csv", "firms/us_boards_2004_nodes.csv"): (493, 1_599),
    ("firms/h2020_firms_2014_2017_edges.csv",): (11_864, 76_732),
    ("formats/Geant2012.graphml",): (40, 61),
    ("formats/Cogentco.gml",): (197, 243),
    ("formats/starwars-links.csv", "formats/starwars-characters.csv"): (111, 444),
    ("formats/13_AdjacencyUndirecterWeighted.csv",): (28, 378),
    **{(f"typed/{name}",): (6, 6) for name in TYPED},
}
# Its last row and column are spelled differently. Every other file is clean, and must raise no warning.
GUESSED = {"formats/13_AdjacencyUndirecterWeighted.csv"}


def is_read_rightly(folder: Path, names: tuple[str, ...]) -> bool:
    try:
        with warnings.catch_warnings(record=True) as said:
            warnings.simplefilter("always", UserWarning)
            graph = read_network(*(folder / name for name in names))
    except (ValueError, OSError) as error:
        print(f"MISS {error}")
        return False
    expected = *EXPECTED[names], int(names[0] in GUESSED)
    is_right = (len(graph), graph.number_of_edges(), sum(each.category is UserWarning for each in said)) == expected
    verdict = "ok  " if is_right else "MISS (expected {:,} firms, {:,} ties and {} warnings)".format(*expected)
    print(f"{verdict} {' with '.join(names)}: {graph.graph['report']}")
    return is_right


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    misses = sum(not is_read_rightly(Path(sys.argv[1]), names) for names in EXPECTED)
    sys.exit(f"{misses} of {len(EXPECTED)} networks were misread." if misses else 0)
