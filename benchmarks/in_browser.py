"""The browser's model against the package, on the same runs."""

import json
import time

import misfits
from misfits.book.live.chromium import chromium
from misfits.book.live.script import script

from .unit import REPEATS, compile_model

_TIMED = """async options => {
    const start = performance.now(), counts = await misfits.simulate({}, options);
    return [(performance.now() - start) / 1000, JSON.stringify(counts)];
}"""


def seconds(runs: int) -> tuple[float, float, bool]:
    """The best times of the package and the browser, each on one core and new networks, and whether they agree."""
    compile_model()
    ours, theirs, agree = [], [], True
    with chromium() as browser:
        page = browser.new_page()
        page.evaluate(f"() => {{ window.misfits = {script('page/workers.js')} }}")
        for seed in range(1001, 1001 + REPEATS):
            start = time.perf_counter()
            counts = misfits.simulate(replications=runs, seed=seed, workers=1, progress=False).counts
            ours.append(time.perf_counter() - start)
            taken, found = page.evaluate(_TIMED, {"replications": runs, "seed": seed, "workers": 1})
            theirs.append(taken)
            agree &= counts is not None and json.loads(found) == counts.tolist()
    return min(ours), min(theirs), agree
