"""The facts that a quay and a dam share. Every height is a level on one datum, and things are referred to by name."""

from collections.abc import Sequence
from difflib import get_close_matches
from itertools import combinations, permutations
from typing import Any, ClassVar, Literal, Self, TypeVar

from pydantic import model_validator

from ..core.errors import KhlabError
from ..methods.liquefaction.inputs import PROCEDURES, CptReading, SptReading
from ..schema.inputs import Inputs, entry, optional_entry, specs
from ..schema.motion.records import MAX_RECORDS, RecordInput
from ..schema.motion.target import Target
from ..schema.soil.logs import LogInput

DYNAMICS, BOUNDS = "dynamics", "limit_bounds"
# From this many records on, a suite counts by its mean.
RECORDS_FOR_A_MEAN = 7


def level_entry(label: str, description: str, **more: Any) -> Any:
    return optional_entry(label, description, ge=-1e4, le=1e4, **more)


class Named(Inputs):
    name: str = entry("Name", "By which it is referred to.", min_length=1, max_length=60)


class Stratum(Inputs):
    soil: str = entry("Soil", "By its name under Soils.", max_length=60)
    bottom_level_m: float | None = level_entry("Bottom level", "On the project's datum.", symbol="Bottom")


class ComesAndGoes(Inputs):
    """A variable load is tried both present and absent."""

    permanent: bool = entry("Permanent", "Otherwise it is tried both present and absent.", False)

    usual_share: ClassVar[float]

    @property
    def share(self) -> float:
        typed: float | None = getattr(self, "earthquake_share")  # noqa: B009  # each kind has its own words for it
        return typed if typed is not None else 1.0 if self.permanent else self.usual_share


def share_entry(usual: float) -> Any:
    words = f"Empty is {usual:g} of a variable load, and all of a permanent one."
    return optional_entry("Share in an earthquake", words, symbol="Share", ge=0, le=1)


class Surcharge(Named, ComesAndGoes):
    pressure_kpa: float = entry("Pressure", "Uniform.", symbol="q", gt=0, le=1000)
    usual_share: ClassVar[float] = 0.5
    earthquake_share: float | None = share_entry(0.5)


_Load = TypeVar("_Load", bound=ComesAndGoes)


def load_sets(loads: Sequence[_Load]) -> list[list[_Load]]:
    """The permanent ones with every choice of the others, from all of them to none."""
    variable = [index for index, load in enumerate(loads) if not load.permanent]
    choices = (choice for count in range(len(variable), -1, -1) for choice in combinations(variable, count))
    return [[load for index, load in enumerate(loads) if load.permanent or index in choice] for choice in choices]


class Earthquake(Named):
    magnitude: float | None = optional_entry("Magnitude", "Moment magnitude.", symbol="M", ge=4.5, le=9.5)
    pga_g: float | None = optional_entry("PGA", "The records are scaled to it. With none, it stands alone.", gt=0, le=3)
    records: list[RecordInput] = entry("Records", "Accelerograms.", [], row="Record", max_length=MAX_RECORDS)
    target: Target | None = optional_entry("Spectrum to match", "The records are matched to it, in place of a PGA.")
    suite: Literal["worst", "mean"] | None = optional_entry(
        "The records count by their", "Empty takes the mean of seven or more, and otherwise the worst."
    )
    kv: float = entry("Vertical coefficient", "Positive lightens.", 0.0, symbol="k_v", ge=-0.5, le=0.5)
    source: str = entry("Source", "Where it is from, for the report.", "", max_length=500)

    @model_validator(mode="after")
    def _one_size(self) -> Self:
        if self.target and self.pga_g:
            raise KhlabError("Give a PGA to scale to, or a spectrum to match, not both.", "pga_g")
        for index, item in enumerate(self.records):
            if item.source_case:
                raise KhlabError(
                    "A project's record cannot come from another case; download it and upload it.", f"records.{index}"
                )
            if (self.pga_g or self.target) and item.given("scale", "scale_to_pga_g"):
                raise KhlabError(
                    "The earthquake sets this record's size; leave its own scaling empty.", f"records.{index}"
                )
        return self

    @property
    def counts_by(self) -> str:
        return self.suite or ("mean" if len(self.records) >= RECORDS_FOR_A_MEAN else "worst")


class Investigation(Named):
    x_m: float = entry("Position", "On the section.", symbol="x", ge=-1e5, le=1e5)
    ground_level_m: float = entry("Ground level", "From which its depths are measured.", ge=-1e4, le=1e4)
    water_level_m: float | None = level_entry("Water level", "In an earthquake. On a quay, empty takes the high tide.")
    log: LogInput | None = optional_entry("Log", "A table, or a file of AGS4 or GEF.")
    spt: list[SptReading] = entry("SPT", "From the top down.", [], row="Reading", max_length=1000)
    cpt: list[CptReading] = entry("CPT", "From the top down.", [], row="Reading", max_length=10_000)
    energy_ratio_pct: float | None = optional_entry(
        "Energy ratio", "Of an SPT's hammer. Empty takes the file's.", ge=30, le=100
    )
    borehole_diameter_mm: float | None = optional_entry("Borehole's diameter", "Empty is 100.", ge=50, le=250)
    rod_stickup_m: float | None = optional_entry("Rod above the ground", "Empty is 1.5.", ge=0, le=100)
    area_ratio: float | None = optional_entry("Cone's area ratio", "Empty takes the file's, or else 0.8.", ge=0.3, le=1)

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if len(self.given("log", "spt", "cpt")) > 1:
            raise KhlabError("Give a file, an SPT table or a CPT table, and only one.", "log")
        return self

    @property
    def depths_m(self) -> list[float]:
        return self.log.log.depth_m.tolist() if self.log else [reading.depth_m for reading in self.spt or self.cpt]


class Bedrock(Inputs):
    vs_m_s: float = entry("Rock's velocity", "Under the last stratum.", 760.0, symbol="Vs", ge=50, le=1e4)
    unit_weight_kn_m3: float = entry("Rock's unit weight", "Total.", 22.0, ge=10, le=40)
    damping_pct: float = entry("Rock's damping", "Small.", 1.0, ge=0, le=20)


class SiteOptions(Inputs):
    analysis: Literal["linear", "equivalent_linear", "nonlinear"] = entry(
        "Site response", "In total stress.", "equivalent_linear", choices={"equivalent_linear": "equivalent-linear"}
    )
    max_frequency_hz: float = entry("Highest frequency", "Sets the column's sublayers.", 25.0, ge=5, le=100)


class LiquefactionOptions(Inputs):
    procedure: Literal["boulanger_idriss_2014", "nceer_2001"] = entry(
        "Liquefaction's procedure", "NCEER's is for the SPT only.", "boulanger_idriss_2014", choices=PROCEDURES
    )


class Scenario(Named):
    changes: dict[str, Any] = entry(
        "Changes",
        "To the facts, laid out as they are. A table's rows go by name, or by # and their number; + adds rows.",
    )


class Acceptance(Inputs):
    key: str = entry("Check", "Its key.", max_length=60)
    situation: str = entry("Situation", "As the table of checks has it.", max_length=300)
    by: str = entry("Accepted by", "The engineer's name.", min_length=1, max_length=200)
    reason: str = entry("Reason", "Why it may go unchecked.", min_length=1, max_length=1000)
    undecided: str | None = optional_entry(
        "What it lacked", "The acceptance lapses once that changes.", max_length=2000
    )


class ReportInputs(Inputs):
    revision: str = entry("Revision", "For the cover.", "", max_length=60)
    prepared_by: str = entry("Prepared by", "For the cover.", "", max_length=200)
    checked_by: str = entry("Checked by", "For the cover.", "", max_length=200)
    approved_by: str = entry("Approved by", "For the cover.", "", max_length=200)
    conclusions: str = entry("Conclusions", "Your own, which the report prints first.", "", max_length=20_000)
    only_governing: bool = entry("Only the governing analyses", "Leaves the others' chapters out of the report.", False)


def rate_entry(label: str, unit: str) -> Any:
    return optional_entry(f"Rate for {label}", f"In any one currency, per {unit}.", ge=0, le=1e12)


class ProjectInputs(Inputs):
    description: str = entry("Description", "What this is, and what it assumes.", "", max_length=5000)
    hazard_factor: float = entry("Hazard factor", "Multiplies every earthquake at its source.", 1.0, ge=0.01, le=10)
    run_also: list[str] = entry("Analyses on request", "They take long, and run only if listed.", [], max_length=5)
    strata: list[Stratum] = entry(
        "Foundation strata", "From the top down. The last one's bottom is bedrock.", [], row="Stratum", max_length=30
    )
    bedrock: Bedrock = entry("Bedrock", "For a site response.", Bedrock())
    logs: list[Investigation] = entry("Logs", "SPT and CPT.", [], row="Log", max_length=10)
    required_liquefaction_fs: float | None = optional_entry(
        "Required against liquefaction", "Empty takes 1.25, or 2.0 with Eurocode 8.", ge=0.5, le=2
    )
    site_response: SiteOptions = entry("Site response", "Its options.", SiteOptions())
    liquefaction: LiquefactionOptions = entry("Liquefaction", "Its options.", LiquefactionOptions())
    scenarios: list[Scenario] = entry("Scenarios", "Named changes to the facts.", [], row="Scenario", max_length=60)
    accepted: list[Acceptance] = entry(
        "Accepted checks", "Undecided ones that an engineer answers for.", [], row="Acceptance", max_length=200
    )
    report: ReportInputs = entry("Report", "Its cover and its conclusions.", ReportInputs())

    def check_names(self, *keys: str) -> None:
        """Among the rows of all these tables together."""
        seen = set()
        for key in keys:
            for index, row in enumerate(getattr(self, key)):
                if row.name in seen:
                    what = specs(type(self))[key].label.lower() if len(keys) == 1 else "loads"
                    raise KhlabError(f"Two {what} are called “{row.name}”; rename one.", f"{key}.{index}.name")
                seen.add(row.name)

    def check_requests(self, offered: Sequence[str]) -> None:
        for name in (name for name in self.run_also if name not in offered):
            known = f"choose from {', '.join(offered)}" if offered else "this kind of project has none"
            raise KhlabError(f"'{name[:60]}' is not an analysis on request; {known}.", "run_also")


def small_coefficient_warnings(quake: Earthquake, words: str, coefficient: float) -> list[str]:
    """Both are before the hazard factor."""
    pga_g = quake.pga_g or max((item.motion.pga_g for item in quake.records), default=0.0)
    if coefficient >= pga_g / 5:
        return []
    return [
        f"In “{quake.name}”, {words} = {coefficient:.3g} is under a fifth of the PGA of {pga_g:.3g} g, so the factors "
        "of safety say little about that earthquake. Check both."
    ]


def level_warnings(earthquakes: Sequence[Any]) -> list[str]:
    return [
        f"“{rare.name}” is the rarer earthquake, but its PGA is below that of “{frequent.name}”; check both."
        for frequent, rare in permutations(earthquakes, 2)
        if frequent.level < rare.level and getattr(rare, "at", "") == getattr(frequent, "at", "")
        if rare.pga_g and rare.pga_g < (frequent.pga_g or 0)
    ]


def usual_shares(loads: Sequence[Any]) -> list[str]:
    """For the list of defaults."""
    return [f"an earthquake takes {load.share:.0%} of “{load.name}”" for load in loads if load.earthquake_share is None]


def check_not_called(earthquakes: Sequence[Earthquake], columns: Sequence[str]) -> None:
    """An earthquake's name heads a column of the matrix, beside those that every project has."""
    for index, quake in enumerate(earthquakes):
        if quake.name in columns or quake.name.endswith(", Eurocode 8"):
            raise KhlabError(
                f"“{quake.name}” is the name of another situation; rename it.", f"earthquakes.{index}.name"
            )


def soil_index(soils: Sequence[Any], name: str, path: str, user: str) -> int:
    """`user` is what refers to it, in words."""
    names = [soil.name for soil in soils]
    if name not in names:
        near = get_close_matches(name, names, 1)
        advice = f"did you mean “{near[0]}”?" if near else "choose another, or add it under Soils."
        raise KhlabError(f"{user} is of “{name}”, a soil that nothing defines; {advice}", path)
    return names.index(name)


def check_strata(strata: Sequence[Stratum], key: str, row: str, soils: Sequence[Any]) -> None:
    above: Stratum | None = None
    for index, stratum in enumerate(strata):
        soil_index(soils, stratum.soil, f"{key}.{index}.soil", f"{row} {index + 1}")
        if above and above.bottom_level_m is None:
            raise KhlabError(
                f"{row} {index} has no bottom level, and is not the last; enter it.",
                f"{key}.{index - 1}.bottom_level_m",
            )
        if above and stratum.bottom_level_m is not None and stratum.bottom_level_m > (above.bottom_level_m or 0) - 0.02:
            raise KhlabError(
                f"“{stratum.soil}” ends at {stratum.bottom_level_m:g} m, which is not below “{above.soil}” over it, "
                f"at {above.bottom_level_m:g} m; list them from the top down, by level and not by depth.",
                f"{key}.{index}.bottom_level_m",
            )
        above = stratum


def check_order(upper: tuple[str, float | None], lower: tuple[str, float | None], path: str) -> None:
    """Each is a level with its words."""
    if upper[1] is not None and lower[1] is not None and lower[1] > upper[1] + 1e-9:
        words = f"{lower[0]} at {lower[1]:g} m is above {upper[0]} at {upper[1]:g} m"
        raise KhlabError(f"{words[0].upper()}{words[1:]}; correct one. Both are levels on one datum.", path)
