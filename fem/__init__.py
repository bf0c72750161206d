"""The continuum reference: plane-strain finite elements that state their own error."""

from .continuum_model import fem
from .elements import ElementQM6, ElementQuadHierarchical

__all__ = ["ElementQM6", "ElementQuadHierarchical", "fem"]
