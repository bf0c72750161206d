"""Delale, Erdogan and Aydinoglu's two plates on a layer."""

from .model import delale, delale_with_end_loads

__all__ = ["delale", "delale_with_end_loads"]
