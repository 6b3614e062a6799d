"""The facts of a dam. One that is missing leaves its checks undecided; two that contradict each other are refused."""

from typing import Any, Literal, Self

from pydantic import model_validator

from ...core.errors import KhlabError
from ...schema.dam.materials import Material
from ...schema.dam.slip import SOLVERS
from ...schema.inputs import Inputs, Point, entry, optional_entry
from .. import facts
from ..facts import Named, ProjectInputs, Surcharge, check_order, level_entry, rate_entry

CALIBRATION = "calibration"
NORMAL, FLOOD, DRAWDOWN, AFTER = "Normal", "Flood", "Drawdown", "Afterwards"
FACES = ("slope:left", "slope:right")
_STRENGTHS = ("friction_angle_deg", "undrained_strength_kpa", "undrained_strength_ratio", "power_law_a")


class DamSoil(Named, Material):
    unit_weight_kn_m3: float | None = optional_entry(  # type: ignore[assignment]
        "Unit weight", "Above the phreatic line.", symbol="γ", ge=1, le=40
    )
    fines_pct: float | None = optional_entry("Fines", "For an SPT reading that has none.", symbol="FC", ge=0, le=100)
    liquefiable: bool = entry(
        "Liquefiable", "It then needs a log, and a strength after the earthquake. Undrained soil never is.", True
    )
    source: str = entry("Source", "Of its properties, for the report.", "", max_length=500)

    @property
    def has_strength(self) -> bool:
        return bool(self.given(*_STRENGTHS))

    @property
    def can_liquefy(self) -> bool:
        return self.liquefiable and not self.given("undrained_strength_kpa", "undrained_strength_ratio")

    def check_laws(self) -> None:
        """A strength that is not typed yet is a gap, and no mistake."""
        if self.has_strength:
            super().check_laws()

    def material(self, leaving_out: set[str]) -> dict[str, Any]:
        return self.model_dump(include=set(Material.model_fields) - leaving_out, exclude_none=True)


def _soil_entry(part: str, description: str = "By its name under Soils.") -> Any:
    return optional_entry(f"{part} soil", description, max_length=60)


class Shape(Inputs):
    crest_level_m: float | None = level_entry("Crest level", "On the project's datum.")
    base_level_m: float | None = level_entry("Base level", "Of the fill, and the top of the strata.")
    crest_width_m: float | None = optional_entry("Crest width", "Centred on x = 0.", ge=0, le=200)
    upstream_slope: float | None = optional_entry(
        "Upstream slope", "Horizontal over vertical; upstream is on the left.", ge=0.3, le=15
    )
    downstream_slope: float | None = optional_entry("Downstream slope", "Horizontal over vertical.", ge=0.3, le=15)
    core_top_width_m: float = entry("Core's top width", "0 at top and base is no core.", 0.0, ge=0, le=200)
    core_base_width_m: float = entry("Core's base width", "The core is central.", 0.0, ge=0, le=2000)
    filter_top_width_m: float = entry("Filters' top width", "Each, on both sides of the core.", 0.0, ge=0, le=100)
    filter_base_width_m: float = entry(
        "Filters' base width", "Each; 0 at top and base is no filters.", 0.0, ge=0, le=200
    )
    shell_soil: str | None = _soil_entry("Shell's")
    downstream_shell_soil: str | None = _soil_entry("Downstream shell's", "Empty is the same.")
    core_soil: str | None = _soil_entry("Core's")
    filter_soil: str | None = _soil_entry("Filters'")


class DamZone(Named):
    soil: str | None = _soil_entry("Its", "Empty is the soil of its own name.")
    polygon_m: list[Point] = entry(
        "Corners", "In order round the zone; x to the right, and levels.", [], row="Corner", max_length=200
    )
    is_core: bool = entry("Core", "Without seepage, the phreatic line falls across this zone.", False)


class Piezometer(Named):
    x_m: float = entry("Position", "Of its tip.", symbol="x", ge=-1e5, le=1e5)
    tip_level_m: float = entry("Tip's level", "On the project's datum.", symbol="Tip", ge=-1e4, le=1e4)
    head_level_m: float = entry("Reading", "The level of its water, at the normal reservoir.", ge=-1e4, le=1e4)


class DamEarthquake(facts.Earthquake):
    level: Literal[1, 2] = entry(
        "Level",
        "The operating basis earthquake, or the safety evaluation one. Both are at bedrock.",
        1,
        choices={1: "OBE", 2: "SEE"},
    )
    base_coefficient: float | None = optional_entry("Typed k at the base", "Where k(Z) is typed.", gt=0, le=2)
    allowable_slide_cm: float | None = optional_entry("Allowable slide", "Of any wedge.", ge=0.1, le=1000)
    displacement_only: bool = entry(
        "By displacement only", "No factor of safety is required in it, as is usual for the SEE.", False
    )


class SlopeOptions(Inputs):
    solver: Literal["bishop", "spencer", "morgenstern_price"] = entry(
        "Solver",
        "Bishop's takes circles only.",
        "spencer",
        choices={key: solver.title for key, solver in SOLVERS.items()},
    )
    search: Literal["circular", "noncircular"] = entry(
        "Search",
        "Any shape can follow a weak layer, and takes longer.",
        "circular",
        choices={"circular": "Circles", "noncircular": "Any shape"},
    )
    min_depth_m: float | None = optional_entry(
        "Least depth", "Of a slip. Empty is a twentieth of the height.", ge=0, le=500
    )


class ResponseOptions(Inputs):
    analysis: Literal["linear", "equivalent_linear"] = entry(
        "Dam's response",
        "Equivalent-linear softens each element by its curves.",
        "equivalent_linear",
        choices={"equivalent_linear": "equivalent-linear"},
    )
    mesh_rows: int = entry("Rows of elements", "Over the dam and its foundation.", 14, ge=3, le=48)


class DynamicOptions(Inputs):
    mesh_rows: int = entry("Rows in the dynamic analysis", "Over the dam and its foundation.", 20, ge=3, le=80)


class Rates(Inputs):
    fill: float | None = rate_entry("fill", "m³")


def _required_entry(label: str, default: float) -> Any:
    return entry(f"Required, {label}", "The default is khlab's own.", default, ge=0.5, le=10)


class DamInputs(ProjectInputs):
    soils: list[DamSoil] = entry("Soils", "Each once, by name.", [], row="Soil", max_length=40)
    dam: Shape | None = optional_entry("Dam", "Its shape from a few numbers.")
    zones: list[DamZone] = entry("Zones", "The section as polygons.", [], row="Zone", max_length=30)
    core_top_level_m: float | None = level_entry("Top of the core", "Its level. Empty takes the core's own.")
    filter_width_m: float | None = optional_entry(
        "Filter's width", "At its narrowest. Empty takes the shape's.", gt=0, le=100
    )
    normal_level_m: float | None = level_entry("Normal reservoir", "Its level.")
    flood_level_m: float | None = level_entry("Flood level", "Of the reservoir.")
    drawdown_level_m: float | None = level_entry("Drawn-down level", "To which the normal reservoir falls quickly.")
    tailwater_level_m: float | None = level_entry("Tailwater", "Its level, for seepage. Empty is dry.")
    piezometers: list[Piezometer] = entry(
        "Piezometers", "Set beside the calculated heads.", [], row="Piezometer", max_length=100
    )
    crest_loads: list[Surcharge] = entry(
        "Crest loads", "Over the crest's whole width.", [], row="Crest load", max_length=2
    )
    earthquakes: list[DamEarthquake] = entry("Earthquakes", "Each by name.", [], row="Earthquake", max_length=4)

    profile: Literal["davoodi", "typed", "calibrated"] = entry(
        "k(Z) is",
        "Davoodi's rule is α·PGA at the base. Each grows by β to the crest.",
        "davoodi",
        choices={
            "davoodi": "By Davoodi's rule",
            "typed": "Typed for each earthquake",
            "calibrated": "Calibrated by displacement",
        },
    )
    alpha: float | None = optional_entry("Share of the PGA", "At the base; normally 0.3–0.6.", symbol="α", gt=0, le=5)
    beta: float | None = optional_entry("Growth with height", "Normally 0–1.5.", symbol="β", gt=-1, le=10)
    required_static_fs: float = _required_entry("normal", 1.5)
    required_flood_fs: float = _required_entry("flood", 1.4)
    required_drawdown_fs: float = _required_entry("drawdown", 1.2)
    required_seismic_fs: float = _required_entry("earthquake", 1.0)
    required_post_earthquake_fs: float = _required_entry("after it", 1.2)
    wave_allowance_m: float | None = optional_entry(
        "Allowance for waves", "Their run-up, with the wind's set-up.", ge=0, le=30
    )
    least_freeboard_m: float = entry("Least freeboard", "That must be left above the waves.", 0.0, ge=0, le=30)
    slope: SlopeOptions = entry("Slopes", "Their options.", SlopeOptions())
    response: ResponseOptions = entry("Response", "Its options.", ResponseOptions())
    dynamics: DynamicOptions = entry("Dynamic analysis", "Its options.", DynamicOptions())
    rates: Rates = entry("Rates", "For the scenarios' cost.", Rates())

    @property
    def levels_m(self) -> tuple[float | None, float | None]:
        """Of the crest, and of the lowest zone's base."""
        if self.dam:
            return self.dam.crest_level_m, self.dam.base_level_m
        every_m = [y for zone in self.zones for _, y in zone.polygon_m]
        return max(every_m, default=None), min(every_m, default=None)

    @model_validator(mode="after")
    def _agree(self) -> Self:
        for key in ("soils", "zones", "logs", "earthquakes", "scenarios", "crest_loads", "piezometers"):
            self.check_names(key)
        self.check_requests([CALIBRATION, facts.DYNAMICS])
        facts.check_not_called(self.earthquakes, [NORMAL, FLOOD, DRAWDOWN, AFTER])
        if self.dam and self.zones:
            raise KhlabError("Give the dam's shape by a few numbers or by zones, not both.", "zones")
        facts.check_strata(self.strata, "strata", "Stratum", self.soils)
        for key, name in dict(self.dam or {}).items():
            if key.endswith("_soil") and name:
                facts.soil_index(self.soils, name, f"dam.{key}", f"The {key.removesuffix('_soil').replace('_', ' ')}")
        for index, zone in enumerate(self.zones):
            facts.soil_index(self.soils, zone.soil or zone.name, f"zones.{index}.soil", f"The zone “{zone.name}”")
        self._check_levels()
        return self

    def _check_levels(self) -> None:
        crest_m, base_m = self.levels_m
        crest, base = ("the crest", crest_m), ("the dam's base", base_m)
        normal, flood = ("the normal reservoir", self.normal_level_m), ("the flood level", self.flood_level_m)
        if self.dam and crest_m is not None and base_m is not None and not 1 <= crest_m - base_m <= 400:
            raise KhlabError(
                f"The crest is {crest_m - base_m:g} m above the base; a dam may be from 1 to 400 m high.",
                "dam.crest_level_m",
            )
        for upper, lower, path in (
            (crest, normal, "normal_level_m"),
            (crest, flood, "flood_level_m"),
            (flood, normal, "flood_level_m"),
            (normal, base, "normal_level_m"),
            (normal, ("the drawn-down level", self.drawdown_level_m), "drawdown_level_m"),
            (("the drawn-down level", self.drawdown_level_m), base, "drawdown_level_m"),
            (normal, ("the tailwater", self.tailwater_level_m), "tailwater_level_m"),
            (crest, ("the top of the core", self.core_top_level_m), "core_top_level_m"),
        ):
            check_order(upper, lower, path)
        for index, log in enumerate(self.logs):
            water = f"the water in “{log.name}”", log.water_level_m
            check_order(water, ("the tailwater", self.tailwater_level_m), f"logs.{index}.water_level_m")
        if self.strata:  # a drawn section may cut through the upper ones
            index = 0 if self.dam else len(self.strata) - 1
            bottom = f"the bottom of “{self.strata[index].soil}”", self.strata[index].bottom_level_m
            check_order(base, bottom, f"strata.{index}.bottom_level_m")
