"""Every experiment of the book, by name. The build computes them all before it runs a chapter."""

from . import ceiling, communities, experiments_on_sizes, moves, reinforcement
from . import experiments_a_to_j as sparse
from . import experiments_k_and_l as dense
from . import experiments_on_claims as claims
from . import experiments_on_gain as gain_design
from .cells import Experiment

_EXPLORER = Experiment(
    "explorer",
    "How do rewiring, misfits and their placement combine?",
    [
        {
            "rewiring": sparse.REWIRINGS[3:],
            "misfit_share": (0.0, 0.01, 0.05, 0.10),
            "misfit_placement": ("clustered", "random", "bridge", "hub"),
        }
    ],
)

# A build need not run these: only copies of released chapters do, and pages quote them from the full run.
RETIRED = (_EXPLORER.name, communities.WHOLE.name)
REPLICATION = {experiment.name: experiment for experiment in (*sparse.EXPERIMENTS, *dense.EXPERIMENTS)}
EXPERIMENTS = REPLICATION | {
    experiment.name: experiment
    for experiment in (_EXPLORER, *communities.EXPERIMENTS, *gain_design.EXPERIMENTS, *claims.EXPERIMENTS)
}
EXPERIMENTS |= {
    experiment.name: experiment
    for module in (ceiling, reinforcement, moves, experiments_on_sizes)
    for experiment in module.EXPERIMENTS
}
