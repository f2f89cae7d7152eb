"""The book: one plot style, figure and table builders, and the build. A chapter starts with `Chapter(...)`."""
