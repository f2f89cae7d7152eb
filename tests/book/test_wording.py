import numpy as np
import pandas as pd
import pytest

from misfits.book.references import bibliography, cite, works
from misfits.book.released import compared, worded
from misfits.book.wording import count, number, percent, points

ROW = pd.Series({"cascade_prob": 0.431, "label": "A"})


def test_numbers_in_sentences():
    shares = (ROW, 0, 1, 0.003, 0.9996)
    assert [percent(share) for share in shares] == ["43%", "0%", "100%", "0.3%", "99.96%"]
    assert [points(0.31, ROW), points(-0.01), points(0.002)] == ["12 points", "1 point", "less than a point"]
    assert [number(-1234.5, 1), number(-0.001)] == ["−1,234.5", "0.00"]
    assert [count(0), count(np.int64(3)), count(1200)] == ["none", "three", "1,200"]
    assert worded(a=ROW, b=1000, c=True) == {"a": "0.43", "b": "1,000", "c": "yes"}
    others = (0.3, 0.45, 0.6, np.nan)
    assert [compared(ROW, other, ">", "<", "=", within=0.05) for other in others] == [">", "=", "<", "="]


@pytest.mark.parametrize("word", [percent, points, number, count])
def test_a_missing_number_is_said_to_be_missing(word):
    assert (word(np.nan), word(np.nan, missing="never")) == ("–", "never")


def test_works_are_cited_by_author_and_year():
    assert cite("centola2007", in_sentence=True) == "[Centola and Macy (2007)](references.ipynb#centola2007)"
    assert cite("almirall2026package") == "([Almirall et al., 2026b](references.ipynb#almirall2026package))"
    with pytest.raises(ValueError, match="no work called nobody2000"):
        cite("nobody2000")


def test_the_list_of_references_is_whole():
    entries = bibliography().split("\n\n")
    assert len(entries) == len(works())
    assert (
        '<a id="barabasi1999"></a>Barabási, A.-L. and Albert, R. (1999). Emergence of Scaling in Random Networks. '
        "*Science*, 286(5439), 509–512. [doi:10.1126/science.286.5439.509](https://doi.org/10.1126/science.286.5439.509)"
    ) in entries
    assert not [entry for entry in entries if "`" in entry or "others" in entry or "{" in entry]
