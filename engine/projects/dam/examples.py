"""Two dams. Each description says what it assumes."""

from typing import Any

from ...schema.dam.examples import masjed_soleiman

_MASJED = masjed_soleiman()
_NAMES = {"shell": "Rockfill", "filter": "Filter", "core": "Core"}
_MASJED_SOLEIMAN = {
    "description": (
        "The height, the materials, the PGA, α and β are those of Davoodi, Ghanbari and Abedini (2014). The section, "
        "the curves, the reservoir's levels, the records and the criteria are assumed. Levels are above the dam's "
        "base. Only slips 30 m deep or more are counted: shallower ones in the upstream rockfill fall just short in "
        "the earthquake. The core is given no R envelope, so the drawdown is undecided."
    ),
    "soils": [
        {key: value for key, value in material.items() if key != "part"}
        | {
            "name": _NAMES[material["part"]],
            "source": "Davoodi, Ghanbari and Abedini (2014); curves assumed",
            "liquefiable": False,
        }
        for material in _MASJED["materials"]
    ],
    "dam": {key: value for key, value in _MASJED["dam"].items() if key != "height_m"}
    | {
        "crest_level_m": 177.0,
        "base_level_m": 0.0,
        "shell_soil": "Rockfill",
        "filter_soil": "Filter",
        "core_soil": "Core",
    },
    "normal_level_m": 164.0,
    "flood_level_m": 170.0,
    "drawdown_level_m": 140.0,
    "earthquakes": [
        {
            "name": "OBE",
            "magnitude": 7.4,
            "pga_g": 0.34,
            "records": [{"sample": "manjil_abbar_l"}],
            "allowable_slide_cm": 30.0,
            "source": "The PGA of Davoodi, Ghanbari and Abedini (2014), on a sample record",
        }
    ],
    "alpha": 0.5,
    "beta": 0.36,
    "wave_allowance_m": 2.0,
    "least_freeboard_m": 1.0,
    "slope": {"min_depth_m": 30.0},
}


def _soil(
    name: str, weight: float, friction: float, permeability: float, vs_m_s: float, curves: str, **more: Any
) -> dict[str, Any]:
    dynamics = {
        "vs_m_s": vs_m_s,
        "poisson": 0.35,
        "curves": {"model": curves} | ({"plasticity_index": 25.0} if curves == "vucetic_dobry" else {}),
    }
    weights = {"unit_weight_kn_m3": weight, "saturated_unit_weight_kn_m3": weight + 1}
    return {
        "name": name,
        **weights,
        "friction_angle_deg": friction,
        "permeability_m_s": permeability,
        **dynamics,
        **more,
        "liquefiable": False,
        "source": "Made up",
    }


_ON_ALLUVIUM = {
    "description": "A made-up zoned dam, 40 m high, on 10 m of dense alluvium. Its core does not drain in a "
    "drawdown, and softens in an earthquake. No soil is taken to liquefy.",
    "soils": [
        _soil("Gravel", 21.0, 42.0, 1e-4, 380.0, "rollins_gravel"),
        _soil("Filter", 20.0, 37.0, 5e-5, 320.0, "seed_idriss_sand_mean"),
        _soil(
            "Clay core",
            19.5,
            26.0,
            1e-7,
            280.0,
            "vucetic_dobry",
            cohesion_kpa=10.0,
            r_cohesion_kpa=40.0,
            r_friction_angle_deg=14.0,
            post_earthquake={"strength_factor": 0.8},
        ),
        _soil("Alluvium", 20.0, 36.0, 1e-6, 420.0, "rollins_gravel"),
    ],
    "dam": {
        "crest_level_m": 440.0,
        "base_level_m": 400.0,
        "crest_width_m": 10.0,
        "upstream_slope": 2.5,
        "downstream_slope": 2.25,
        "core_top_width_m": 4.0,
        "core_base_width_m": 36.0,
        "filter_top_width_m": 2.0,
        "filter_base_width_m": 3.0,
        "shell_soil": "Gravel",
        "core_soil": "Clay core",
        "filter_soil": "Filter",
    },
    "strata": [{"soil": "Alluvium", "bottom_level_m": 390.0}],
    "core_top_level_m": 439.0,
    "normal_level_m": 435.0,
    "flood_level_m": 437.0,
    "drawdown_level_m": 412.0,
    "tailwater_level_m": 401.0,
    "piezometers": [
        {"name": "P1", "x_m": -4.0, "tip_level_m": 412.0, "head_level_m": 425.0},
        {"name": "P2", "x_m": 40.0, "tip_level_m": 395.0, "head_level_m": 402.5},
    ],
    "earthquakes": [
        {
            "name": "OBE",
            "magnitude": 6.5,
            "pga_g": 0.25,
            "records": [{"sample": "friuli_tolmezzo_000"}],
            "allowable_slide_cm": 15.0,
            "source": "Made up",
        },
        {
            "name": "SEE",
            "level": 2,
            "magnitude": 7.0,
            "pga_g": 0.4,
            "records": [{"sample": "friuli_tolmezzo_000"}],
            "allowable_slide_cm": 100.0,
            "displacement_only": True,
            "source": "Made up",
        },
    ],
    "alpha": 0.5,
    "beta": 0.8,
    "wave_allowance_m": 1.2,
    "least_freeboard_m": 1.0,
    "slope": {"min_depth_m": 4.0},
    "response": {"mesh_rows": 8},
    "rates": {"fill": 12.0},
    "scenarios": [{"name": "Flatter upstream", "changes": {"dam": {"upstream_slope": 3.25}}}],
}

EXAMPLES: dict[str, dict[str, Any]] = {
    "Masjed Soleiman (assumed section)": _MASJED_SOLEIMAN,
    "A zoned dam on alluvium": _ON_ALLUVIUM,
}
