"""The one iteration for every linear system."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterator

import numpy as np

from ...joints.support.arrays import Array

Operator = Callable[[Array], Array]


def conjugate_gradients(
    stiffness: Operator,
    preconditioner: Operator,
    load: Array,
    precision: float = 0.0,
    memory: int | None = None,
) -> Iterator[Array]:
    """The increments whose sum u solves K u = f. All arrays have the shape of the ``load`` f.

    Each direction is p = M^-1 r, made conjugate to all the earlier ones, and its increment is p (p . r)/(p . K p).
    Keeping them all costs little, since M is a factorisation and few are needed; and it lets M be inexact. The
    iteration ends once r . M^-1 r has fallen by ``precision`` squared. A long one keeps only the last ``memory``.
    SciPy's needs an exact M, and could not stop on the change of the stresses.
    """
    residual = load.copy()
    earlier: deque[tuple[Array, Array]] = deque(maxlen=memory)
    first = 0.0
    while True:
        direction = preconditioner(residual)
        size = abs(float(np.vdot(direction, residual)))
        first = first or size
        if not size > precision**2 * first:
            return
        for old, old_forces in earlier:
            direction -= np.vdot(direction, old_forces) * old
        forces = stiffness(direction)
        energy = float(np.vdot(direction, forces))
        if not energy or not np.isfinite(energy):
            return
        length = np.vdot(direction, residual) / energy
        residual -= length * forces
        earlier.append((direction, forces / energy))
        yield length * direction
