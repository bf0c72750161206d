"""Renton and Vinson's BOND3."""

from .model import renton_vinson

__all__ = ["renton_vinson"]
