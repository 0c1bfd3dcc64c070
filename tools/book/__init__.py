"""Builds the lessons and the manual as a site, with MkDocs Material. docs/command.md describes it."""
