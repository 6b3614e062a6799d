"""Warnings for slip surfaces whose factor may not be the one that matters."""

from collections.abc import Mapping, Sequence

from ...section.section import AFTER_SHAKING, Zone
from ...slope.equilibrium import LEAST_M_ALPHA, UNDRIVEN_FS
from ...slope.loads import DRAWDOWN, Load
from ...slope.slips import Slips
from ..checks import comparison
from .slip import solver_numbered


def slip_warnings(slips: Slips, required: Mapping[Load, float] | None = None) -> list[str]:
    """Doubts about the surfaces that `slips` has found so far. A factor not in `required` must be 1."""
    if slips.given:
        return _given_doubts(slips) + _solver_doubts(slips)
    return [
        *_lost_faces(slips),
        *_shallower_slips(slips, required or {}),
        *_solver_doubts(slips),
        *_extent_doubts(slips),
        *weak_layer_warnings(slips.missed_layers),
    ]


def weak_layer_warnings(
    layers: Sequence[Zone], remedy: str = "search any shape, or check a polyline that runs along it"
) -> list[str]:
    return [
        f"Zone '{zone.name}' is a thin weak layer. No circle can follow it, so the searched factor may be far too "
        f"high: {remedy}."
        for zone in layers
    ]


def _listed(loads: list[Load]) -> str:
    def words(load: Load) -> str:
        if load.to_yield or load.profile:
            return "at yield" if load.to_yield else "profile"
        return {AFTER_SHAKING: "after the earthquake", DRAWDOWN: "drawdown"}.get(
            load.state, "static" if load == Load() else "uniform k_h"
        )

    return ", ".join(map(words, loads))


def _values(values: dict[Load, float | None]) -> str:
    return ", ".join(
        f"k_y = {max(value, 0):.3f}" if load.to_yield else f"{value:.2f} ({_listed([load])})"
        for load, value in values.items()
        if value is not None
    )


def _given_doubts(slips: Slips) -> list[str]:
    warnings, worst = [], [found[0] for found in slips.found.values() if found]
    if slips.left_out_m and worst:
        used_m = sorted(worst[0].surface.points_m()[[0, -1], 0])
        others = " and ".join(f"from x = {start:.1f} to {end:.1f} m" for start, end in slips.left_out_m)
        warnings.append(
            f"The surface leaves the ground midway, so only its part from x = {used_m[0]:.1f} to {used_m[1]:.1f} m "
            f"slides. The buried part {others} is left out; lower the surface, or check that part by itself."
        )
    depth_m = max(surface.depth_m(slips.section) for surface in slips.given)
    if depth_m < 0.95 * slips.min_depth_m:
        warnings.append(
            f"The given surface is {depth_m:.1f} m deep. The least depth of {slips.min_depth_m:g} m "
            "holds only for a search, and is not applied."
        )
    if undriven := [load for load, found in slips.found.items() if found and found[0].value >= UNDRIVEN_FS]:
        warnings.append(
            f"Nothing drives the given surface ({_listed(undriven)}), so its factor of {UNDRIVEN_FS:g} says "
            "nothing of the slope. Check where it lies."
        )
    return warnings


def _solver_doubts(slips: Slips) -> list[str]:
    warnings, whose = [], solver_numbered(slips.solver).possessive
    for side in slips.faces:
        results = {load: i for load, found in slips.found.items() for i in found if i.surface.toward == side}
        if replaced := {load: item for load, item in results.items() if item.surface.by_bishop}:
            cause = (
                "does not converge on this circle"
                if slips.given
                else "solves no circle within 10% of Bishop's worst, under this load or a weaker one"
            )
            spencers = _values({load: item.rigorous_value for load, item in replaced.items()})
            warnings.append(
                f"Toward the {side} ({_listed(list(replaced))}), {whose} method {cause}, so the answer is "
                "Bishop's." + (f" {whose} least is {spencers}." if spencers else "")
            )
        if limited := {load: item for load, item in results.items() if item.is_on_limit}:
            bishops = _values({load: item.bishop_value for load, item in limited.items()})
            cause = (
                f"a slice's m-alpha is below {LEAST_M_ALPHA:g}, so the result is doubtful; flatten its toe"
                if slips.given
                else f"the critical surface lies on the m-alpha limit of {LEAST_M_ALPHA:g}, so a steeper one that "
                "cannot be solved may be worse"
            )
            warnings.append(
                f"Toward the {side} ({_listed(list(limited))}), {cause}."
                + (f" Bishop's method gives {bishops}." if bishops else "")
            )
        hidden = {
            load: item.bishop_value
            for load, item in results.items()
            if item.hides_worse and not item.is_on_limit and (item.bishop_value or 0) < 0.97 * item.value
        }
        if bishops := _values({load: value for load, value in hidden.items() if results[load].value > 0}):
            warnings.append(
                f"Toward the {side}, {whose} method cannot solve a circle for which Bishop's gives "
                f"{bishops}. Check with Bishop's."
            )
    return warnings


def _extent_doubts(slips: Slips) -> list[str]:
    warnings, worst = [], [found[0].surface for found in slips.found.values() if found]
    if any(surface.depth_m(slips.section) < 0.02 * slips.section.height_m for surface in worst):
        warnings.append(
            "A critical surface is only skin-deep, as in any cohesionless slope. "
            "Give a least depth to find one that matters."
        )
    ground = slips.section.slabs.ground
    # A dam's own toe is a true edge; the end of level ground is only where the drawing stops.
    open_ends = [ground[a, 0] for a, b in ((0, 1), (-1, -2)) if abs(ground[a, 1] - ground[b, 1]) < 1e-6]
    if any(abs(surface.points_m()[[0, -1], 0] - x).min() < 0.01 for surface in worst for x in open_ends):
        warnings.append(
            "A critical surface reaches the edge of the section, so a wider one may be worse. Extend the zones."
        )
    return warnings


def _lost_faces(slips: Slips) -> list[str]:
    warnings = []
    for side, face in slips.faces.items():
        lost = [
            load
            for load, found in slips.found.items()
            if load.state != DRAWDOWN and all(i.surface.toward != side for i in found)
        ]
        if lost and face.has_slope:
            deep = f" at least {slips.min_depth_m:g} m deep" if slips.min_depth_m else ""
            remedy = "Lower the least depth, or give a surface" if slips.min_depth_m else "Give a surface"
            warnings.append(
                f"The {side} face is not checked ({_listed(lost)}): no circle{deep} fits it and can be solved. "
                f"{remedy} on that face."
            )
    return warnings


def _shallower_slips(slips: Slips, required_fs: Mapping[Load, float]) -> list[str]:
    tenth_m, missed = slips.section.height_m / 10, []
    if slips.min_depth_m <= tenth_m + 1e-9:
        return []
    for load, worst in slips.shallower(tenth_m).items():
        deep = slips.found[load][0].value
        where = f"toward the {worst.surface.toward}"
        required = required_fs.get(load, 1.0)
        if load.to_yield and deep > 0 and worst.value < 0.8 * deep:
            missed.append(f"a yield coefficient of {max(worst.value, 0):.3f} {where}, against {deep:.3f}")
        elif not load.to_yield and worst.value < required:
            factor = comparison(worst.value, required)
            missed.append(f"a factor of {factor} {where} ({_listed([load])})")
    if not missed:
        return []
    return [
        f"The least depth of {slips.min_depth_m:g} m hides shallower slips. Those at least {tenth_m:.3g} m deep, a "
        f"tenth of the height, have {'; '.join(missed)}. Lower the least depth, unless such slips do no harm."
    ]
