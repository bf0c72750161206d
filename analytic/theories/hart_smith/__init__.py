"""Hart-Smith's laps, straps and tee."""

from .model import hart_smith

__all__ = ["hart_smith"]
