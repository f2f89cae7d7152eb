"""The figures and tables of the book: a file for each chapter, and one for what several share."""
