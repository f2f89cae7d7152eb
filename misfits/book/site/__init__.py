"""The build: executing the chapters, and compiling the pages."""
