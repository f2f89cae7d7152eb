"""Rules that users write: loading them, telling when they have changed, compiling them, and reporting their faults."""
