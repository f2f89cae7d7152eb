"""The experiments that test the paper's claims."""

from ..design import Experiment

EXPERIMENTS: list[Experiment] = []
