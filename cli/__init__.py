"""The ``bondline`` command. Numerical libraries are imported inside the commands, so help is instant."""

from .app import main

__all__ = ["main"]
