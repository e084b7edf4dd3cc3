"""Comparisons of the real program with theory, experiments and published simulations."""
