"""The greatest value along each of several lines, and how far it moves between two levels of refinement."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...support.arrays import Array
from .lines import PlyLines

# Two ends that are equal by symmetry differ by this fraction at most. The right one is then named.
_TIE = 1e-7


class Peaks(NamedTuple):
    """For each line: its greatest ``value``, and the ``station`` nearest to that, at ``x``."""

    value: Array
    station: Array
    x: Array


def peaks_of(lines: PlyLines, values: Array) -> Peaks:
    """Of ``values`` (line, station). A smooth peak is the top of a parabola through three stations."""
    rows = np.arange(len(values))
    greatest = values.max(axis=1)
    is_tied = values >= (greatest - _TIE * np.abs(greatest))[:, None]
    last = values.shape[1] - 1
    station = last - is_tied[:, ::-1].argmax(axis=1)
    around = rows[:, None], np.clip(station[:, None] + [-1, 0, 1], 0, last)
    is_smooth = ~lines.is_break[rows, station]
    x = lines.x[around][is_smooth]
    slopes = np.diff(values[around][is_smooth]) / np.diff(x)
    # The parabola is f + slope t - bend t^2, where t is the distance from the middle station.
    bend = (slopes[:, 0] - slopes[:, 1]) / (x[:, 2] - x[:, 0])
    slope = slopes[:, 0] - bend * (x[:, 1] - x[:, 0])
    top = np.divide(slope, 2 * bend, out=np.zeros_like(slope), where=bend > 0)
    top = top.clip(x[:, 0] - x[:, 1], x[:, 2] - x[:, 1])
    greatest[is_smooth] += np.maximum(slope * top - bend * top**2, 0)
    # A station at a break lies a hair's breadth to one side of it.
    places = [float(f"{each:.8g}") for each in lines.x[rows, station]]
    return Peaks(greatest, station, np.array(places))


def peak_errors(values: Array, coarse: Array) -> Array:
    """(line,): how far each peak would rise, were every station too low by its change from the ``coarse`` level."""
    return (values + np.abs(values - coarse)).max(axis=1) - values.max(axis=1)
