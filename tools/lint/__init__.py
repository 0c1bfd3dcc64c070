"""Checks the format and the style of all C, C++, shell and Python in the project."""
