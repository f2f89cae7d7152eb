"""The model in the reader's browser."""
