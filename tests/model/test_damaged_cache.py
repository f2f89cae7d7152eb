"""Machine code that was damaged on disk is compiled again."""

import runpy

import numba
import pytest

SOURCE = "from misfits.model.compiled import compiled\n\n@compiled\ndef double(x):\n    return 2 * x\n"
DAMAGE = {
    "emptied": lambda data: b"",
    "cut short": lambda data: data[: len(data) // 2],
    "one bit changed": lambda data: data[:-40] + bytes([data[-40] ^ 1]) + data[-39:],
}


@pytest.mark.parametrize("damage", DAMAGE)
@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
def test_a_damaged_file_is_compiled_again_and_then_kept(tmp_path, monkeypatch, suffix, damage):
    def is_loaded():
        double = runpy.run_path(str(tmp_path / "small.py"), run_name="__main__")["double"]
        assert double(21) == 42
        return bool(double.stats.cache_hits)

    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    (tmp_path / "small.py").write_text(SOURCE)
    assert (is_loaded(), is_loaded()) == (False, True)
    [path] = tmp_path.rglob(f"*.{suffix}")
    path.write_bytes(DAMAGE[damage](path.read_bytes()))
    assert (is_loaded(), is_loaded()) == (False, True)
