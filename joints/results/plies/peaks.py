"""The greatest value along each of several lines, and how far it moves between two levels of refinement."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...support.arrays import Array
from .lines import PlyLines

# Two ends that are equal by symmetry differ by this fraction at most. The right one is then named.
_TIE = 1e-7
# No peak rises between two stations by this fraction of the stress along its line.
_NEAR = 0.02


class Peaks(NamedTuple):
    """For each line: its greatest ``value``, and the ``station`` nearest to that, at ``x``."""

    value: Array
    station: Array
    x: Array


def _tops(x: Array, values: Array) -> Array:
    """Of the parabola through each row of three stations, between the outer two."""
    slopes = np.diff(values) / np.diff(x)
    # The parabola is f + slope t - bend t^2, where t is the distance from the middle station.
    bend = (slopes[:, 0] - slopes[:, 1]) / (x[:, 2] - x[:, 0])
    slope = slopes[:, 0] - bend * (x[:, 1] - x[:, 0])
    top = np.divide(slope, 2 * bend, out=np.zeros_like(slope), where=bend > 0)
    top = top.clip(x[:, 0] - x[:, 1], x[:, 2] - x[:, 1])
    return values[:, 1] + np.maximum(slope * top - bend * top**2, 0)


def peaks_of(lines: PlyLines, values: Array) -> Peaks:
    """Of ``values`` (line, station). A smooth peak is the top of a parabola through three stations.

    Each local peak is tried, since the highest need not have the highest station. One may lie beside a break.
    """
    rows = np.arange(len(values))
    greatest = values.max(axis=1)
    is_tied = values >= (greatest - _TIE * np.abs(greatest))[:, None]
    station = values.shape[1] - 1 - is_tied[:, ::-1].argmax(axis=1)
    least = greatest - _NEAR * np.abs(values).max(axis=1)
    line, middle = np.nonzero((values > least[:, None]) & ~lines.is_break)
    around = line[:, None], middle[:, None] + np.arange(-1, 2)
    three = values[around]
    is_peak = ((three <= three[:, 1:2]) | lines.is_break[around]).all(axis=1)
    np.maximum.at(greatest, line[is_peak], _tops(lines.x[around][is_peak], three[is_peak]))
    # A station at a break lies a hair's breadth to one side of it.
    places = [float(f"{each:.8g}") for each in lines.x[rows, station]]
    return Peaks(greatest, station, np.array(places))


def peak_errors(values: Array, coarse: Array) -> Array:
    """(line,): how far each peak would rise, were every station too low by its change from the ``coarse`` level."""
    return (values + np.abs(values - coarse)).max(axis=1) - values.max(axis=1)
