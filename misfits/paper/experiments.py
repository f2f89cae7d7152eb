"""Every experiment of the book, by name. The build computes them all before it runs a chapter."""

from . import communities, dense, gain_design, sparse
from .claims import ceiling, moves, reinforcement
from .claims import experiments as claims
from .design import Experiment, cross

_EXPLORER = Experiment(
    "explorer",
    "How do rewiring, misfits and their placement combine?",
    cross(
        rewiring=sparse.REWIRINGS[3:],
        misfit_share=(0.0, 0.01, 0.05, 0.10),
        misfit_placement=("clustered", "random", "bridge", "hub"),
    ),
)

REPLICATION = {experiment.name: experiment for experiment in (*sparse.EXPERIMENTS, *dense.EXPERIMENTS)}
EXPERIMENTS = REPLICATION | {
    experiment.name: experiment
    for experiment in (_EXPLORER, *communities.EXPERIMENTS, *gain_design.EXPERIMENTS, *claims.EXPERIMENTS)
}
EXPERIMENTS |= {
    experiment.name: experiment for module in (ceiling, reinforcement, moves) for experiment in module.EXPERIMENTS
}
