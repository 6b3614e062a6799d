"""The OCDI seismic coefficient of a gravity quay wall."""

from khlab.pages.ui.form import Form
from khlab.pages.ui.frame import show_page
from khlab.pages.ui.handoff import send_kh
from khlab.pages.ui.record_picker import pick_records

PERIODS = {
    "From layers": {"layers_above_seabed": [{"thickness_m": 20.0, "vs_m_s": 225.0}], "layers_below_seabed": []},
    "Typed": {"tb_s": 0.5, "tu_s": 0.1},
}


def inputs(form: Form) -> None:
    motion = {"Records": {"records": [{"sample": "friuli_tolmezzo_000"}]}, "A known α_c": {"alpha_c_gal": 87.5}}
    if form.either("Level 1 motion at the ground surface", motion) != "Records":
        form.fields("alpha_c_gal", "allowable_displacement_cm", "given_kh")
        return
    pick_records(form)
    form.fields("wall_height_m", "allowable_displacement_cm", "structure_class", "given_kh")
    if form.either("Natural periods", PERIODS) == "Typed":
        form.fields("tb_s", "tu_s")
    else:
        form.table("layers_above_seabed")
        form.table("layers_below_seabed")
    form.folded("More", ["water_depth_m", "filter"])


show_page("seismic_coefficient", inputs, send_kh)
