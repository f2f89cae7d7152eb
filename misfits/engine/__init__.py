"""From scenarios to runs: checks, chunks of work, workers and the store."""
