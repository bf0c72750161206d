"""Everything that touches gmsh: graded quadrilaterals and unstructured triangles."""

from __future__ import annotations

import contextlib
import io
import threading
import uuid
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from ..joints import ConvergenceError, MissingDependencyError
from ..joints.geometry.layout import Layout, unchanged
from ..joints.support.arrays import Array
from .assembling import joined, shaped_mesh, with_cracks_open
from .block_grid import grid_cells
from .grading import Span
from .joint_mesh import JointMesh
from .sizing import corner_size

SYSTEM_LIBRARIES = (
    "libglu1-mesa libgl1 libxrender1 libxcursor1 libxfixes3 libxext6 libxft2 libfontconfig1 libxinerama1 "
    "libx11-6 libgomp1"
)
# Every option that would change the mesh if a caller had set it otherwise.
_OPTIONS = {
    "General.Terminal": 0,
    "General.NumThreads": 1,
    "General.AbortOnError": 2,
    "Geometry.AutoCoherence": 0,
    "Geometry.Tolerance": 1e-14,
    "Mesh.Algorithm": 6,
    "Mesh.ElementOrder": 1,
    "Mesh.MaxNumThreads1D": 1,
    "Mesh.MaxNumThreads2D": 1,
    "Mesh.MeshSizeExtendFromBoundary": 0,
    "Mesh.MeshSizeFactor": 1,
    "Mesh.MeshSizeFromCurvature": 0,
    "Mesh.MeshSizeFromPoints": 0,
    "Mesh.MeshSizeMax": 1e22,
    "Mesh.MeshSizeMin": 0,
    "Mesh.LcIntegrationPrecision": 1e-6,
    "Mesh.RandomFactor": 1e-12,
    "Mesh.RandomSeed": 1,
    "Mesh.RecombineAll": 0,
    "Mesh.Smoothing": 1,
    "Mesh.SubdivisionAlgorithm": 0,
}
_WITHOUT_IT = "The closed forms and the default hp element work without it."
# gmsh keeps one global state.
_LOCK = threading.Lock()


def _import_gmsh() -> Any:
    try:
        # Without its shared library the import only prints a warning, and the first call fails.
        with contextlib.redirect_stdout(io.StringIO()):
            import gmsh
        gmsh.isInitialized()
    except ImportError:
        cure = "Install it with: pip install gmsh. It has no wheel for Linux on ARM or for Alpine"
        raise MissingDependencyError(f"gmsh is not installed. {_WITHOUT_IT} {cure}") from None
    except (OSError, AttributeError) as error:
        cure = f"Reinstall gmsh; and on Debian or Ubuntu: sudo apt-get install {SYSTEM_LIBRARIES}"
        raise MissingDependencyError(f"gmsh cannot load ({error}). {_WITHOUT_IT} {cure}") from None
    return gmsh


@contextlib.contextmanager
def _own_model() -> Iterator[Any]:
    """gmsh with a fresh model and known options; a caller's own session is left as it was."""
    gmsh = _import_gmsh()
    with _LOCK, contextlib.ExitStack() as restore:
        if gmsh.isInitialized():
            restore.callback(gmsh.model.setCurrent, gmsh.model.getCurrent())
        else:
            gmsh.initialize(readConfigFiles=False, interruptible=False)
            restore.callback(gmsh.finalize)
        for name, value in _OPTIONS.items():
            restore.callback(gmsh.option.setNumber, name, gmsh.option.getNumber(name))
            gmsh.option.setNumber(name, value)
        gmsh.model.add(f"bondline-{uuid.uuid4().hex}")
        restore.callback(gmsh.model.remove)
        yield gmsh


class _Geometry:
    """The layout cut along the given lines, with a physical group per region and face.

    The pieces are rectangles in parametric coordinates, or if it ``is_shaped``, trapezoids and triangles as they really
    are.
    """

    def __init__(self, gmsh: Any, layout: Layout, x: Array, y: Array, is_shaped: bool = False) -> None:
        self.gmsh = gmsh
        self.layout = layout
        self.is_shaped = is_shaped
        # gmsh's tolerances are absolute, so lengths go in near 1; a power of two loses no digits.
        self.unit = 2.0 ** np.round(np.log2(y[-1] - y[0]))
        geo = gmsh.model.geo
        points, corners, blocks = grid_cells(layout, x, y)
        levels = points[1, corners[[0, 3]]].T
        self._parametric = points
        if is_shaped:
            points, self._parametric, numbers = joined(layout, self._parametric)
            corners = numbers[corners]
        self._points = [geo.addPoint(*each, 0) for each in (points.T / self.unit).tolist()]
        #: By the numbers of their two ends.
        self.curves: dict[tuple[int, int], int] = {}
        #: The block of each, and the parametric y of its bottom and top.
        self.surfaces: dict[int, tuple[int, Array]] = {}

        def curve(start: int, end: int) -> int:
            if start > end:
                return -curve(end, start)
            if (start, end) not in self.curves:
                self.curves[start, end] = geo.addLine(self._points[start], self._points[end])
            return self.curves[start, end]

        for block, own_levels, ring in zip(blocks.tolist(), levels, corners.T.tolist(), strict=True):
            if len(set(ring)) > 2:
                sides = [curve(start, end) for start, end in pairwise([*ring, ring[0]]) if start != end]
                tag = geo.addPlaneSurface([geo.addCurveLoop(sides)])
                self.surfaces[tag] = block, own_levels
        for region in dict.fromkeys(block.region for block in layout.blocks):
            tags = [tag for tag, (index, _) in self.surfaces.items() if layout.blocks[index].region == region]
            geo.addPhysicalGroup(2, tags, name=region)
        for name, face in layout.faces.items():
            tags = [tag for ends, tag in self.curves.items() if face.holds(self.parametric_ends(ends)).all()]
            geo.addPhysicalGroup(1, tags, name=name)

    def parametric_ends(self, ends: tuple[int, int]) -> Array:
        return self._parametric[:, list(ends)]

    def mesh(self, vertices_per_cell: int) -> JointMesh:
        model = self.gmsh.model
        model.geo.synchronize()
        try:
            model.mesh.generate(2)
        except Exception as error:  # gmsh raises nothing narrower
            raise ConvergenceError(
                f"gmsh could not mesh these proportions ({error}); use the hp element"
            ) from None
        tags, coordinates, _ = model.mesh.getNodes()
        points = coordinates.reshape(-1, 3)[:, :2].T * self.unit
        index = np.zeros(int(tags.max()) + 1, dtype=np.int64)
        index[tags] = np.arange(len(tags))
        parametric = self._parametric_nodes(
            points, lambda dimension, tag: index[model.mesh.getNodes(dimension, tag)[0]]
        )
        kind = {3: 2, 4: 3}[vertices_per_cell]
        parts = [model.mesh.getElementsByType(kind, tag)[1] for tag in self.surfaces]
        counts = [len(part) // vertices_per_cell for part in parts]
        cells = index[np.concatenate(parts)].reshape(-1, vertices_per_cell).T
        blocks = np.repeat([block for block, _ in self.surfaces.values()], counts)
        if self.is_shaped:
            return with_cracks_open(
                JointMesh(self.layout, parametric, np.array([parametric[0], points[1]]), cells, blocks)
            )
        return shaped_mesh(self.layout, parametric, cells, blocks)

    def _parametric_nodes(self, points: Array, nodes_of: Callable[[int, int], Array]) -> Array:
        """Faces are found by their coordinates, so nodes must lie exactly on their lines."""
        parametric = points.copy()
        place = self.layout.shape if self.is_shaped else unchanged
        for tag, (_, levels) in self.surfaces.items():
            x, y = points[:, nodes_of(2, tag)]
            low, high = (place(np.array([x, np.full_like(x, level)]))[1] for level in levels)
            parametric[1, nodes_of(2, tag)] = levels[0] + (levels[1] - levels[0]) * (y - low) / (high - low)
        for ends, tag in self.curves.items():
            nodes = nodes_of(1, tag)
            start, end = self.parametric_ends(ends).T
            axis = 1 if start[0] == end[0] else 0
            near, far = place(self.parametric_ends(ends))[axis]
            parametric[:, nodes] = start[:, None] + np.outer(
                end - start, (points[axis, nodes] - near) / (far - near)
            )
        parametric[:, np.concatenate([nodes_of(0, tag) for tag in self._points])] = self._parametric
        return parametric


def quad_mesh(layout: Layout, x_spans: Sequence[Span], y_spans: Sequence[Span]) -> JointMesh:
    """Structured quadrilaterals; the spans must end on the layout's breaks."""
    x, y = (np.array([spans[0].start, *(span.end for span in spans)]) for spans in (x_spans, y_spans))
    with _own_model() as gmsh:
        geometry = _Geometry(gmsh, layout, x, y)
        structured = gmsh.model.geo.mesh
        for ends, tag in geometry.curves.items():
            (left, right), (bottom, _) = geometry.parametric_ends(ends)
            span = y_spans[y.searchsorted(bottom)] if left == right else x_spans[x.searchsorted(left)]
            structured.setTransfiniteCurve(tag, span.count + 1, "Progression", span.ratio)
        for tag in geometry.surfaces:
            structured.setTransfiniteSurface(tag)
            structured.setRecombine(2, tag)
        return geometry.mesh(4)


def triangle_mesh(layout: Layout, fineness: float) -> JointMesh:
    """Unstructured triangles whose size is ``fineness`` times the distance to the nearest corner.

    That holds along the adhesive's mid-plane, where stresses are read and which the mesh follows. Away from
    it only the energy matters, and triangles may be several times larger.
    """
    y = np.union1d(layout.breaks(1), [segment.y for segment in layout.segments])
    with _own_model() as gmsh:
        geometry = _Geometry(gmsh, layout, layout.breaks(0), y, is_shaped=True)
        corners = (layout.shape(np.array(layout.corners).T).T / geometry.unit).tolist()
        distances = ",".join(f"Sqrt((x-({cx:.17f}))^2+(y-({cy:.17f}))^2)" for cx, cy in corners)
        foci = (np.reshape(layout.mesh_hints.foci, (-1, 2)) / geometry.unit).tolist()
        distances += "".join(f",(Abs(x-({x:.17f}))+{length:.17f})" for x, length in foci)
        nearest = f"Min({distances},1e9)"
        path = (layout.bond_path / geometry.unit).T.tolist()
        aside = ",".join(
            f"Max({x0:.17f}-x,x-({x1:.17f}),Abs(y-({y0:.17f})-({(y1 - y0) / (x1 - x0):.17f})*(x-({x0:.17f}))))"
            for (x0, y0), (x1, y1) in pairwise(path)
            if x0 < x1
        )
        core = corner_size(layout) / geometry.unit * fineness**1.5
        # On the mid-plane a crack's tip is a corner, at which the size must not fall to nothing.
        floor = core if layout.cracks else 0.0
        size = (
            f"Min({fineness:.17f}*({nearest}+8*Min({aside},1e9)+{floor:.17f}),"
            f"{min(5 * fineness, 0.8):.17f}*({nearest}+{core:.17f}))"
        )
        field = gmsh.model.mesh.field
        tag = field.add("MathEval")
        field.setString(tag, "F", size)
        field.setAsBackgroundMesh(tag)
        return geometry.mesh(3)
