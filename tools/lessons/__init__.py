"""Keeps the lessons true to the source. docs/writing-lessons.md is the manual."""
