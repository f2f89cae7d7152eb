"""Scenario files as editors save them, and as people get them wrong."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from misfits.cli.scenario_file import ScenarioFile, read_scenario
from misfits.engine.typed_fields import grid_of

TEXT = """format_version = 1
replications = 20
seed_firms = ["Müller & Söhne", "none"]
stop_at = "none"

[sweep]
stall_periods = [5, "none"]
"""
MEANT = ScenarioFile(
    {"seed_firms": ["Müller & Söhne", "none"], "stop_at": None}, {"replications": 20}, {"stall_periods": [5, None]}
)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_any_marked_encoding_and_line_end(tmp_path, encoding, line_end):
    (tmp_path / "plan.toml").write_bytes(TEXT.replace("\n", line_end).encode(encoding))
    assert read_scenario(tmp_path / "plan.toml") == MEANT


def test_fields_may_stand_in_a_table(tmp_path):
    (tmp_path / "plan.toml").write_text(TEXT.replace("seed_firms", "[scenario]\nseed_firms"), "utf-8")
    assert read_scenario(tmp_path / "plan.toml") == MEANT


@pytest.mark.parametrize(
    ("contents", "cause"),
    [
        (TEXT.encode("cp1252"), "line 3 is not UTF-8"),
        (b"format_version = 2", "format_version is 2"),
        (b"\nrule = success", "line 2"),
        (b"rewirring = 0.2", "Did you mean rewiring"),
        (b"[sweeps]\nrewiring = [0.2]", "Did you mean sweep"),
        (b"[sweep]\nrewiring = 0.2", "must be a list"),
        (b"sweep = 3", "must be tables"),
        (b"degree = 2\n[scenario]\ndegree = 4", "degree is given both"),
        (b"seed_firms = " + b"[" * 5000, "nested too deeply"),
        (b"# nothing\n", "sets nothing"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_is_named_with_the_cause(tmp_path, contents, cause):
    (tmp_path / "plan.toml").write_bytes(contents)
    with pytest.raises(ValueError, match=f"plan.toml: .*{cause}"):
        read_scenario(tmp_path / "plan.toml")


@settings(derandomize=True, database=None, deadline=None, max_examples=200)
@given(st.text('0123456789.:,-eE"\r\n naif', max_size=9))
def test_a_grid_flag_gives_values_or_a_clear_refusal(text):
    try:
        assert grid_of([f"rewiring={text}"])["rewiring"]
    except ValueError as error:
        assert "as in" in str(error)
