"""Renton and Vinson's BOND3."""
