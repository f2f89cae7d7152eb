"""Safe files and terminal text."""
