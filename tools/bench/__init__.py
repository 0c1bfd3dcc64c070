"""Measures how long a learner waits. It is run by hand, on a quiet machine."""
