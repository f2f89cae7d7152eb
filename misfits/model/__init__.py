"""The model. Read `scenario`, `rules`, `period`, `decisions` and `run` in that order; the rest serves them."""

# Raise this whenever the same scenario and seed would give different results.
MODEL_VERSION = 1
