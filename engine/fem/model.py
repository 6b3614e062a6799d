"""A section as six-node plane-strain triangles on rigid rock. Units are kPa, t/m³, m and s."""

from collections.abc import Callable
from typing import Any

import numpy as np
import skfem
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, eigsh
from skfem.helpers import ddot, div, sym_grad

from ..core.arrays import Array, IntArray
from ..core.errors import KhlabError
from ..core.units import GRAVITY_M_S2
from ..section.mesh import mesh_of
from ..section.section import Section
from ..soil.curves import Darendeli2001
from .modes import Modes
from .skyline import Skyline
from .supports import Supports, supports_of

AXIS_POINTS = 21


class Model:
    """Matrices on the free degrees of freedom. The stiffness is rebuilt cheaply for any modulus in each element."""

    def __init__(self, section: Section, rows: int) -> None:
        self.section, self.mesh = section, mesh_of(section, rows)
        mesh, zones = self.mesh, section.zones
        grid = skfem.MeshTri(np.ascontiguousarray(mesh.points_m.T), np.ascontiguousarray(mesh.triangles.T))
        element = skfem.ElementVector(skfem.ElementTriP2())
        basis = skfem.Basis(grid, element, intorder=4)
        # Only these small parts of the basis are kept, since it is as large as all the rest of the model.
        self._size, self._corner_dofs, self._horizontal_dofs = basis.N, basis.nodal_dofs.T, basis.element_dofs[::2]
        self._areas, self._shapes = basis.dx, np.array([element.elem.lbasis(basis.X, k)[0] for k in range(6)])

        outline = grid.boundary_facets()
        supports = _supports(section, grid, outline)
        self.has_open_sides = bool(supports.sliding.any())
        # Far from the slopes, ground that goes on moves in shear only.
        held = basis.get_dofs(outline[supports.fixed]).all(), basis.get_dofs(outline[supports.sliding]).all("u^2")
        self._free = np.setdiff1d(np.arange(basis.N), np.concatenate(held))

        self._x_m, self._y_m = np.asarray(basis.global_coordinates())  # of each element's integration points
        dry, wet = np.array([(zone.unit_weight_kn_m3, zone.saturated_unit_weight_kn_m3) for zone in zones])[mesh.zone].T
        submerged = self._y_m < section.water_level_m(self._x_m)
        self._density = np.where(submerged, wet[:, None], dry[:, None]) / GRAVITY_M_S2
        self._prepare_mass()

        self.centres_m = mesh.points_m[mesh.triangles].mean(axis=1)
        self.stress_kpa = np.maximum(section.effective_stress_kpa(*self.centres_m.T), 0.01)
        self.gmax_kpa = np.empty(len(mesh.zone))
        for index, zone in enumerate(zones):
            own = mesh.zone == index
            self.gmax_kpa[own] = zone.gmax_kpa(self.stress_kpa[own], self._density[own].mean(axis=1))

        poisson = np.array([zone.poisson for zone in zones])[mesh.zone]
        lame = np.repeat((2 * poisson / (1 - 2 * poisson))[:, None], self._density.shape[1], axis=1)
        form = skfem.BilinearForm(lambda u, v, w: 2 * ddot(sym_grad(u), sym_grad(v)) + w.lame * div(u) * div(v))
        local, element_dofs = form.elemental(basis, lame=lame).tolocal(), basis.element_dofs.T
        del basis
        self._prepare_stiffness(local, element_dofs)
        self.skyline = Skyline(self.stiffness(self.gmax_kpa))
        self._prepare_outputs(skfem.Basis(grid, element, quadrature=(np.full((2, 1), 1 / 3), np.array([0.5]))))

    def _prepare_mass(self) -> None:
        local = np.einsum("iq,jq,eq->ije", self._shapes, self._shapes, self._density * self._areas)
        rows_columns = np.broadcast_arrays(self._horizontal_dofs[:, None], self._horizontal_dofs[None, :])
        # The vertical degree of freedom of a node follows its horizontal one, and has the same mass.
        horizontal, vertical = (
            sparse.csr_array(
                (local.ravel(), [dofs.ravel() + k for dofs in rows_columns]), shape=(self._size, self._size)
            )
            for k in (0, 1)
        )
        self.mass = (horizontal + vertical)[self._free][:, self._free].tocsr()
        self.inertia = horizontal.sum(axis=1)[self._free]

    def _prepare_stiffness(self, local: Array, element_dofs: IntArray) -> None:
        """One sparse map from the elements' moduli to the entries of the stiffness matrix."""
        size = len(self._free)
        number = np.full(self._size, -1)
        number[self._free] = np.arange(size)
        dofs = number[element_dofs]
        kept = (dofs[:, :, None] >= 0) & (dofs[:, None, :] >= 0)
        places = (dofs[:, None, :] * size + dofs[:, :, None])[kept]
        entries = np.sort(places)
        entries = entries[np.append(True, entries[1:] != entries[:-1])]
        starts = np.append(0, np.cumsum(kept.sum(axis=(1, 2)))).astype(np.int32)
        self._to_entries = sparse.csc_array((local[kept], np.searchsorted(entries, places).astype(np.int32), starts))
        self._pattern = (
            (entries % size).astype(np.int32),
            np.searchsorted(entries // size, np.arange(size + 1)).astype(np.int32),
        )

    def _prepare_outputs(self, centres: Any) -> None:
        gradients = np.array([function[0].grad[..., 0] for function in centres.basis])
        elements = np.broadcast_to(np.arange(gradients.shape[-1]), centres.element_dofs.shape).ravel()
        (du_dx, du_dy), (dv_dx, dv_dy) = np.moveaxis(gradients, 0, 2)
        parts = du_dx - dv_dy, du_dy + dv_dx
        # Two rows an element, ε_x − ε_y and γ_xy: their length is the greatest shear strain.
        self.strains = sparse.vstack(
            [sparse.csr_array((part.ravel(), (elements, centres.element_dofs.ravel()))) for part in parts]
        ).tocsr()[:, self._free]

        axis_x, crest_m = self.section.crest_m
        bottom_m = float(np.interp(axis_x, *self.section.slabs.bottom.T))
        self.axis_levels_m = np.linspace(max(bottom_m, self.section.base_level_m), crest_m, AXIS_POINTS)
        inside = np.clip(self.axis_levels_m, bottom_m + 1e-4, crest_m - 1e-4)
        self.axis = self._horizontal_at(centres, np.column_stack([np.full(AXIS_POINTS, axis_x), inside]))

    def _horizontal_at(self, basis: Any, points_m: Array) -> Array:
        """Rows that give the horizontal motion at points, each from the element that it is most nearly inside."""
        rows = np.zeros((len(points_m), self._size))
        for row, point in zip(rows, points_m, strict=True):
            local = basis.mapping.invF(np.broadcast_to(point[:, None, None], (2, len(self.centres_m), 1)))[..., 0]
            element = np.minimum(local.min(axis=0), 1 - local.sum(axis=0)).argmax()
            row[basis.element_dofs[::2, element]] = [basis.elem.elem.lbasis(local[:, element], k)[0] for k in range(6)]
        return rows[:, self._free]

    def stiffness(self, modulus_kpa: Array) -> Any:
        """The sparse matrix K for a shear modulus in each element, with each zone's own Poisson's ratio."""
        return sparse.csc_array((self._to_entries @ modulus_kpa, *self._pattern))

    def mean_over(self, floor_m: Callable[[Array], Array]) -> Array:
        """The row that gives the mass-weighted mean horizontal motion of the soil above a surface."""
        inside = self._density * (self._y_m > floor_m(self._x_m))
        if np.count_nonzero(inside) < 6:
            raise KhlabError(
                "The sliding mass is too thin for the mesh; raise the least depth or the mesh's rows.", "min_depth_m"
            )
        by_node = self._shapes @ (inside * self._areas).T
        weights = np.bincount(self._horizontal_dofs.ravel(), by_node.ravel(), self._size)
        return np.asarray(weights[self._free] / weights.sum())

    def modes(self, modulus_kpa: Array, count: int = 3) -> Modes:
        """The lowest undamped modes, from K·φ = ω²·M·φ, for a shear modulus in each element."""
        start = np.random.default_rng(0).random(len(self._free))  # a fixed start gives the same digits every time
        stiffness = self.stiffness(modulus_kpa)
        inverse = LinearOperator(stiffness.shape, self.skyline.solver(stiffness), dtype=float)
        squares, vectors = eigsh(stiffness, count, self.mass, sigma=0, v0=start, OPinv=inverse)

        shapes = np.zeros((count, self._size))
        shapes[:, self._free] = vectors.T
        frequencies_hz = np.sqrt(squares) / (2 * np.pi)
        return Modes(self.section, self.mesh, frequencies_hz, shapes[:, self._corner_dofs])


def feels_water(section: Section) -> bool:
    """Whether water can change the model, which it does only through effective stress and saturated weight."""
    return any(
        zone.k2max
        or zone.saturated_unit_weight_kn_m3 != zone.unit_weight_kn_m3
        or isinstance(zone.curves, Darendeli2001)
        for zone in section.zones
    )


def _supports(section: Section, grid: Any, outline: IntArray) -> Supports:
    ends_m = grid.p.T[grid.facets[:, outline].T]
    along = ends_m[:, 1] - ends_m[:, 0]
    normal = along[:, ::-1] * [1, -1] / np.hypot(*along.T)[:, None]
    centres_m = grid.p.T[grid.t[:, grid.f2t[0, outline]]].mean(axis=0)
    return supports_of(section, ends_m, normal * np.sign(((ends_m[:, 0] - centres_m) * normal).sum(axis=1))[:, None])
