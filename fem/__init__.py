"""The continuum reference: plane-strain finite elements that state their own error."""

from .elements import ElementQM6, ElementQuadHierarchical
from .model import fem

__all__ = ["ElementQM6", "ElementQuadHierarchical", "fem"]
