"""A single lap of laminates in CalculiX's bricks. Its mesh, deck, loads and reading use nothing of bondline's."""

import tempfile
from dataclasses import dataclass
from itertools import product
from pathlib import Path

import numpy as np
from calculix import run_job

#: Tape, in MPa.
CONSTANTS = {"E1": 171420.0, "E2": 9080.0, "G12": 5290.0, "nu12": 0.32, "nu23": 0.45}
STRENGTHS = {"Xt": 2326, "Xc": 1200, "Yt": 62.3, "Yc": 200, "S12": 92.3, "Zt": 62.3, "S13": 92.3, "S23": 62.3}
_CORNERS = [(0, 0), (2, 0), (2, 2), (0, 2)]
_EDGES = [(1, 0), (2, 1), (1, 2), (0, 1)]
# The twenty nodes of a brick, in half its sides.
_NODES = [
    (*at, k)
    for ring, k in zip([_CORNERS] * 2 + [_EDGES] * 2 + [_CORNERS], (0, 2, 0, 2, 1), strict=True)
    for at in ring
]


@dataclass(frozen=True)
class Lap:
    """In mm and N. The axes run along it, across it and up. Plies count from the bond, and ``upper`` runs left."""

    upper: tuple[float, ...]
    lower: tuple[float, ...]
    ply: float = 0.25
    overlap: float = 12.5
    arm: float = 20.0
    bond: float = 0.2
    tension: float = 100.0

    def as_case(self):
        """The same joint, as a case file has it."""
        common = {"ply_thickness": self.ply, "material": CONSTANTS | STRENGTHS}
        return {
            "units": "mm-N",
            "joint": {
                "type": "single-lap",
                "overlap": self.overlap,
                "free_length": self.arm,
                "supports": "balanced",
            },
            "upper": common | {"layup": list(self.upper)},
            "lower": common | {"layup": list(self.lower)},
            "adhesive": {"thickness": self.bond, "material": {"E": 2000, "nu": 0.35}},
            "load": {"tension": self.tension},
        }


def gauss_points(lines):
    """Two in each interval, and their weights."""
    sizes = np.diff(lines)
    points = lines[:-1, None] + np.outer(sizes, 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3))
    return points.ravel(), np.repeat(sizes / 2, 2)


def ply_axes(angle):
    """As rows."""
    c = np.cos(np.radians(angle))
    s = np.sin(np.radians(angle))
    return np.array([[c, s, 0], [-s, c, 0], [0, 0, 1]])


class Bricks:
    """``inward`` and ``outward`` are the mesh lines' distances from each end of the bond.

    ``rows`` are the lines within each layer, as fractions of it. Without lines ``across``, it is in plane strain.
    """

    def __init__(self, lap, inward, outward, rows, across=None):
        self.lap = lap
        # What the end's point forces disturb would not die away along bricks that are long and thin.
        at_the_load = lap.arm - np.array([0, 0.04, 0.15, 0.5, 1.5])
        right = np.unique(
            [0, *(lap.overlap / 2 + np.array([*np.negative(inward), 0, *outward, *at_the_load]))]
        )
        self.x = np.append(-right[:0:-1], right)
        self.is_plane = across is None
        self.w = np.array([0.0, 0.1] if self.is_plane else across)
        #: From the bottom up: (part, ply, angle).
        self.layers = [("lower", *each) for each in enumerate(lap.lower)][::-1]
        self.layers += [("adhesive", 0, 0.0), *(("upper", *each) for each in enumerate(lap.upper))]
        sizes = [lap.bond if part == "adhesive" else lap.ply for part, _, _ in self.layers]
        faces = np.cumsum([0, *sizes]) - len(lap.lower) * lap.ply - lap.bond / 2
        self.z = np.append(faces[:-1, None] + np.outer(sizes, [0, *rows]), faces[-1])
        self.rows_in_a_layer = len(rows) + 1
        end = lap.overlap / 2
        spans = {"upper": (-np.inf, end), "adhesive": (-end, end), "lower": (-end, np.inf)}
        middles = (self.x[:-1] + self.x[1:]) / 2
        self.cells = []
        for i, j, k in product(*(range(len(lines) - 1) for lines in (self.x, self.w, self.z))):
            left, right = spans[self.layers[k // self.rows_in_a_layer][0]]
            if left < middles[i] < right:
                self.cells.append((i, j, k))

    def _deck(self):
        numbers = {}
        bricks = [
            [numbers.setdefault(tuple(2 * np.array(cell) + at), len(numbers) + 1) for at in _NODES]
            for cell in self.cells
        ]
        x, w, z = (
            np.interp(np.arange(2 * len(each) - 1) / 2, range(len(each)), each)
            for each in (self.x, self.w, self.z)
        )
        yield "*NODE, NSET=NALL"
        yield from (f"{n},{x[i]:.10g},{w[j]:.10g},{z[k]:.10g}" for (i, j, k), n in numbers.items())
        for n, (cell, nodes) in enumerate(zip(self.cells, bricks, strict=True), 1):
            yield f"*ELEMENT, TYPE=C3D20R, ELSET=L{cell[2] // self.rows_in_a_layer}"
            yield f"{n},{','.join(map(str, nodes[:15]))},\n{','.join(map(str, nodes[15:]))}"
        yield f"*ELSET, ELSET=EALL, GENERATE\n1,{len(bricks)}"
        E1, E2, G12, nu12, nu23 = CONSTANTS.values()
        yield "*MATERIAL, NAME=GLUE\n*ELASTIC\n2000.,0.35\n*MATERIAL, NAME=TAPE\n*ELASTIC, TYPE=ENGINEERING CONSTANTS"
        yield f"{E1},{E2},{E2},{nu12},{nu12},{nu23},{G12},{G12}\n{E2 / 2 / (1 + nu23):.10g}"
        for n, (part, _, angle) in enumerate(self.layers):
            yield f"*ORIENTATION, NAME=O{n}\n" + ",".join(
                f"{each:.10f}" for each in ply_axes(angle)[:2].ravel()
            )
            yield f"*SOLID SECTION, ELSET=L{n}, MATERIAL={'GLUE' if part == 'adhesive' else 'TAPE'}, ORIENTATION=O{n}"

        last = len(x) - 1
        lower_faces = 0, 2 * self.rows_in_a_layer * len(self.lap.lower)
        upper_faces = lower_faces[1] + 2 * self.rows_in_a_layer, len(z) - 1
        # These hold it from rigid motion, and bear nothing.
        left = numbers[0, 0, upper_faces[0]]
        beside = numbers[0, len(w) - 1, upper_faces[0]]
        right = numbers[last, 0, 0]
        yield f"*BOUNDARY\n{left},1,3\n{right},2,3"
        yield "NALL,2,2" if self.is_plane else f"{beside},3,3"
        for (i, j, k), n in numbers.items() if self.is_plane else ():
            if j:
                yield from (f"*EQUATION\n2\n{n},{axis},1.,{numbers[i, 0, k]},{axis},-1." for axis in (1, 3))
        yield "*STEP\n*STATIC\n*CLOAD"
        shares = np.zeros(len(w))
        for j, size in enumerate(np.diff(self.w)):
            shares[2 * j : 2 * j + 3] += size * np.array([1, 4, 1]) / 6
        # Balanced supports put the load on the line halfway between the arms' mid-planes.
        line = (z[list(upper_faces)].mean() + z[list(lower_faces)].mean()) / 2
        for i, side, faces in ((0, -1, upper_faces), (last, 1, lower_faces)):
            for k, other in (faces, faces[::-1]):
                force = side * self.lap.tension * (line - z[other]) / (z[k] - z[other])
                yield from (f"{numbers[i, j, k]},1,{force * share:.10g}" for j, share in enumerate(shares))
        yield "*EL PRINT, ELSET=EALL\nS\n*END STEP\n"

    def solved(self):
        """By (part, ply): the stress (x, w, z, 3, 3) in the ply's axes at its Gauss points, or zero beyond its end."""
        with tempfile.TemporaryDirectory() as folder:
            run_job("\n".join(self._deck()), folder)
            printed = np.loadtxt(Path(folder, "joint.dat"), skiprows=3, usecols=range(8))
        stress = np.zeros([2 * len(each) - 2 for each in (self.x, self.w, self.z)] + [3, 3])
        cells, points = printed[:, :2].T.astype(int) - 1
        places = 2 * np.array(self.cells)[cells].T + [points % 2, points // 2 % 2, points // 4]
        stress[tuple(places)] = printed[:, 2:][:, [[0, 3, 4], [3, 1, 5], [4, 5, 2]]]
        by_layer = np.split(stress, len(self.layers), axis=2)
        return {layer[:2]: each for layer, each in zip(self.layers, by_layer, strict=True)}
