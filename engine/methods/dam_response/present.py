"""The peaks on the axis, the crest's motion, the working and the warnings."""

from ...fem.model import feels_water
from ...schema.dam import dynamics_words
from ...schema.dam.slip_doubts import weak_layer_warnings
from ...schema.dam.wedges import standing_warnings, strength_loss_warnings, wedge_table
from ...schema.method import Presentation
from ...schema.tables import Column, Table, motion_table
from ...schema.values import Step
from ...section.section import Section
from ...slope.weak_layers import weak_layers
from .solve import DamResponseSolution


def present(solution: DamResponseSolution) -> Presentation:
    inputs, detail = solution.inputs, solution.detail
    section = detail.modes.section
    peaks = [
        Column("level_m", "Level", detail.axis_levels_m, digits=1),
        Column("pga_g", "Peak acceleration", detail.axis_peaks_g),
    ]
    return Presentation(
        tables=[
            Table("profile", "Peaks on the axis", peaks),
            wedge_table(detail.wedges),
            motion_table(detail.crest, "Crest's motion"),
        ],
        steps=[
            dynamics_words.mesh_step(detail.modes.mesh, has_open_sides=detail.has_open_sides),
            Step(
                "Response",
                "[K·(1 + 2iξ) − ω²M]·u = −M·a, at each frequency",
                f"{detail.iterations} iteration(s), at 0.65 of the peak strain",
            ),
        ],
        warnings=[
            *inputs.section_warnings(),
            *dynamics_words.strain_warnings(section, detail.outcome),
            *dynamics_words.mesh_warnings(section, inputs.mesh_rows),
            *dynamics_words.material_warnings(inputs, inputs.analysis),
            *_water_warnings(section),
            *standing_warnings(detail.wedges),
            *strength_loss_warnings(section),
            *weak_layer_warnings(
                weak_layers(section), "these wedges may slide too little, so calibrate with a search of any shape"
            ),
        ],
        notes=[
            "The wedges are the weakest circles by Bishop's method.",
            *dynamics_words.material_notes(inputs, inputs.analysis),
        ],
    )


def _water_warnings(section: Section) -> list[str]:
    if section.phreatic_m is None or feels_water(section):
        return []
    return [
        "The water has no effect on the dam's motion: the reservoir acts only through effective stress and saturated "
        "weight, and no zone has a K2max or a saturated unit weight of its own."
    ]
