"""A section as six-node plane-strain triangles on a rigid base. Units are kPa, t/m³, m and s."""

from collections.abc import Callable
from typing import Any

import numpy as np
import skfem
from scipy import sparse
from scipy.sparse.linalg import eigsh
from skfem.helpers import ddot, div, dot, sym_grad

from ..errors import KhlabError
from ..numerics import Array
from ..units import GRAVITY_M_S2
from .mesh import mesh_of
from .section import Section

AXIS_POINTS = 21


class Model:
    """Matrices on the free degrees of freedom. The stiffness is rebuilt cheaply for any modulus in each element."""

    def __init__(self, section: Section, rows: int) -> None:
        self.section, self.mesh = section, mesh_of(section, rows)
        mesh, zones = self.mesh, section.zones
        grid = skfem.MeshTri(np.ascontiguousarray(mesh.points_m.T), np.ascontiguousarray(mesh.triangles.T))
        element = skfem.ElementVector(skfem.ElementTriP2())
        self._basis = basis = skfem.Basis(grid, element, intorder=4)
        self._is_horizontal = np.zeros(basis.N, dtype=bool)
        self._is_horizontal[basis.split_indices()[0]] = True
        x, y = basis.doflocs
        fixed = y < y.min() + 1e-6
        if fixed.sum() < 4:
            raise KhlabError("The section rests on a point; give it a level bottom for the rigid base.", "zones")
        if section.has_open_sides:  # far from the dam, the foundation moves in shear only
            fixed |= ~self._is_horizontal & ((x < x.min() + 1e-6) | (x > x.max() - 1e-6))
        self._free = np.flatnonzero(~fixed)

        self._at_points = np.asarray(basis.global_coordinates())
        dry, wet = np.array([(zone.unit_weight_kn_m3, zone.saturated_unit_weight_kn_m3) for zone in zones])[mesh.zone].T
        submerged = self._at_points[1] < section.water_level_m(self._at_points[0])
        self._density = np.where(submerged, wet[:, None], dry[:, None]) / GRAVITY_M_S2
        mass = skfem.BilinearForm(lambda u, v, w: w.density * dot(u, v)).assemble(basis, density=self._density)
        self.mass = mass[self._free][:, self._free].tocsr()
        self.inertia = (mass @ self._is_horizontal)[self._free]

        self.centres_m = mesh.points_m[mesh.triangles].mean(axis=1)
        self.stress_kpa = np.maximum(section.effective_stress_kpa(*self.centres_m.T), 0.01)
        self.gmax_kpa = np.empty(len(mesh.zone))
        for index, zone in enumerate(zones):
            own = mesh.zone == index
            self.gmax_kpa[own] = zone.gmax_kpa(self.stress_kpa[own], self._density[own].mean(axis=1))
        self._prepare_stiffness(np.array([zone.poisson for zone in zones])[mesh.zone])
        self._prepare_outputs(skfem.Basis(grid, element, quadrature=(np.full((2, 1), 1 / 3), np.array([0.5]))))

    def _prepare_stiffness(self, poisson: Array) -> None:
        """One sparse map from the elements' moduli to the entries of the stiffness matrix."""
        basis, size = self._basis, len(self._free)
        lame = np.broadcast_to((2 * poisson / (1 - 2 * poisson))[:, None], self._density.shape)
        form = skfem.BilinearForm(lambda u, v, w: 2 * ddot(sym_grad(u), sym_grad(v)) + w.lame * div(u) * div(v))
        local = form.elemental(basis, lame=np.ascontiguousarray(lame)).tolocal()
        number = np.full(basis.N, -1)
        number[self._free] = np.arange(size)
        dofs = number[basis.element_dofs.T]
        elements, row, column = np.broadcast_arrays(
            np.arange(len(dofs))[:, None, None], dofs[:, :, None], dofs[:, None, :]
        )
        kept = (row >= 0) & (column >= 0)
        entries, position = np.unique(column[kept] * size + row[kept], return_inverse=True)
        self._to_entries = sparse.csr_array((local[kept], (position, elements[kept])))
        self._pattern = (
            (entries % size).astype(np.int32),
            np.searchsorted(entries // size, np.arange(size + 1)).astype(np.int32),
        )

    def _prepare_outputs(self, centres: Any) -> None:
        gradients = np.array([function[0].grad[..., 0] for function in centres.basis])
        elements = np.broadcast_to(np.arange(gradients.shape[-1]), centres.element_dofs.shape).ravel()
        parts = gradients[:, 0, 0] - gradients[:, 1, 1], gradients[:, 0, 1] + gradients[:, 1, 0]
        # Two rows an element, ε_x − ε_y and γ_xy: their length is the greatest shear strain.
        self.strains = sparse.vstack(
            [sparse.csr_array((part.ravel(), (elements, centres.element_dofs.ravel()))) for part in parts]
        ).tocsr()[:, self._free]
        axis_x, crest_m = self.section.crest_m
        bottom_m = float(np.interp(axis_x, *self.section.slabs.bottom.T))
        self.axis_levels_m = np.linspace(max(bottom_m, self.section.base_level_m), crest_m, AXIS_POINTS)
        inside = np.clip(self.axis_levels_m, bottom_m + 1e-4, crest_m - 1e-4)
        self.axis = self._horizontal_at(np.column_stack([np.full(AXIS_POINTS, axis_x), inside]))

    def _horizontal_at(self, points_m: Array) -> Array:
        """Rows that give the horizontal motion at points, each from the element that it is most nearly inside."""
        basis, rows = self._basis, np.zeros((len(points_m), self._basis.N))
        for row, point in zip(rows, points_m, strict=True):
            local = basis.mapping.invF(np.broadcast_to(point[:, None, None], (2, len(self.centres_m), 1)))[..., 0]
            element = np.minimum(local.min(axis=0), 1 - local.sum(axis=0)).argmax()
            row[basis.element_dofs[::2, element]] = [basis.elem.elem.lbasis(local[:, element], k)[0] for k in range(6)]
        return rows[:, self._free]

    def stiffness(self, modulus_kpa: Array) -> Any:
        return sparse.csc_array((self._to_entries @ modulus_kpa, *self._pattern))

    def mean_over(self, floor_m: Callable[[Array], Array]) -> Array:
        """The row that gives the mass-weighted mean horizontal motion of the soil above a surface."""
        inside = self._density * (self._at_points[1] > floor_m(self._at_points[0]))
        if np.count_nonzero(inside) < 6:
            raise KhlabError(
                "The sliding mass is too thin for the mesh; raise the least depth or the mesh's rows.", "min_depth_m"
            )
        weights = skfem.LinearForm(lambda v, w: w.density * v[0]).assemble(self._basis, density=inside)
        return np.asarray(weights[self._free] / weights.sum())

    def modes(self, modulus_kpa: Array, count: int = 3) -> tuple[Array, Array]:
        """The lowest frequencies in Hz, and their shapes at the mesh's corners: [mode, point, x or y]."""
        start = np.random.default_rng(0).random(len(self._free))  # a fixed start gives the same digits every time
        squares, vectors = eigsh(self.stiffness(modulus_kpa), count, self.mass, sigma=0, v0=start)
        shapes = np.zeros((count, self._basis.N))
        shapes[:, self._free] = vectors.T
        return np.sqrt(squares) / (2 * np.pi), shapes[:, self._basis.nodal_dofs.T]
