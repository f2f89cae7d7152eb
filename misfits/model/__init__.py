"""The model. Read `scenario`, `period`, `decisions`, `variants` and `run` in that order; the rest serves them."""

# Raise this whenever the same scenario and seed would give different results.
MODEL_VERSION = 1
