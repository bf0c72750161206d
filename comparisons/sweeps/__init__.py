"""Sweeps: a grid of cases, each scored against the continuum, saved point by point."""
