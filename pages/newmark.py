"""Newmark's sliding block."""

from khlab.pages.ui.form import Form
from khlab.pages.ui.frame import show_page
from khlab.pages.ui.record_picker import pick_records


def inputs(form: Form) -> None:
    form.fields("yield_coefficient")
    pick_records(form)


show_page("newmark", inputs)
