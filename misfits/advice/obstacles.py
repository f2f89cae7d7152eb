"""Why no run was a cascade: the first condition of equation 8 that none met, and what stood in its way."""

import math

import numpy as np
from scipy import sparse

from ..model.scenario import Scenario, exact
from ..model.state import Places
from ..results import Results
from .candidates import ties_matrix
from .wording import counted, percentages


def obstacle(results: Results, scenario: Scenario, places: Places) -> str | None:
    """A few sentences, or None if some run cascaded."""
    runs, definition = results.outcomes, results.definition
    if definition.holds(runs).any():
        return None
    high, quick, _ = definition.conditions(runs).values()
    if not (far := high & runs["t50"].notna()).any():
        return _too_few_adopt(results, scenario, places)
    if not (far & quick).any():
        return (
            f"Adoption goes far enough, but too slowly. A cascade must get from 10% to 50% of firms within "
            f"{definition.window:g} periods, and the quickest run took {runs['transition'][far].min():g}."
        )
    needed = math.ceil(exact(definition.slope) * places.firms)
    most = round(runs["max_slope"][far & quick].max() * places.firms)
    return (
        f"Adoption goes far and fast enough, but too evenly. A cascade needs one period in which "
        f"{counted(needed, 'firm')} adopt, and the most in such a run was {most:,}."
    )


def _too_few_adopt(results: Results, scenario: Scenario, places: Places) -> str:
    runs, level = results.outcomes, max(results.definition.cutoff, 0.5)
    group = np.bincount(sparse.csgraph.connected_components(ties_matrix(places.network))[1]).max() / places.firms
    furthest, needed = percentages(runs["final_adoption"].max(), level)
    short = f"A cascade needs {needed} of firms to be digital, and the furthest run ended at {furthest}."
    if scenario.count("seed", places.firms) == 0 and runs["final_adoption"].max() == 0:
        return "There are no seeds, so no firm has a digital neighbour to copy."
    # The hazard rule takes no notice of ties, and a rule of the user's own need not.
    needs_ties, watching = scenario.rule in ("success", "frequency", "count"), (places.watched.degrees > 0).mean()
    if needs_ties and group < level:
        return (
            f"The largest connected group holds only {percentages(group, level)[0]} of the firms, and imitation "
            f"cannot pass between groups that share no tie. {short} Judge that group alone, or add the missing ties."
        )
    if needs_ties and watching < level:
        return (
            f"Only {percentages(watching, level)[0]} of firms watch another. {short} Do the ties point the right way?"
        )
    if scenario.stall_periods and (runs["periods_run"] < scenario.periods).mean() > 0.5:
        return f"{short} Most runs were stopped after {counted(scenario.stall_periods, 'period')} without progress."
    return f"{short} Most runs used all {counted(scenario.periods, 'period')}, so a longer horizon may go further."
