import pytest
from helpers import example

from khlab.engine import KhlabError
from khlab.engine.runtime.assumed import paired_rows
from khlab.engine.runtime.registry import method_named
from khlab.engine.schema.inputs import spec_at
from khlab.pages.ui.forms.cells import columns_of, with_cell
from khlab.pages.ui.forms.pasting import read_paste
from khlab.pages.ui.forms.table_editor import edited_rows, paste
from khlab.pages.ui.session.draft import opening_draft

BLOCKS = spec_at(method_named("wall_stability").inputs, "blocks")
POINTS = spec_at(method_named("earth_pressure").inputs, "back_face_m")
NINE = example("wall_stability")["blocks"]
TWO = [
    {"height_m": 2.5, "front_x_m": 0, "width_m": 4, "unit_weight_kn_m3": 23},
    {"height_m": 5, "front_x_m": -1, "width_m": 7, "unit_weight_kn_m3": 23},
]


def pasted(text, rows=(), row=0, column=0, table=BLOCKS):
    return read_paste(text, table, columns_of(table), row, column).over(rows, table)


@pytest.mark.parametrize("rows", [[], NINE])
@pytest.mark.parametrize("column", [0, 1])
@pytest.mark.parametrize(
    "text",
    [
        "2,5\t0\t4\t23\r\n5\t-1\t7\t23\r\n",
        "۲٫۵\t۰\t۴\t۲۳\t\n\n5\t−1\t7\t23\t\n",
        "2,5;0;4;23\n5;-1;7;23",
        "2.5  0  4  23\n5 -1 7 23",
        "Width (m)\tHeight [m]\tgamma (kN/m3)\tfront x\n4\t2.5\t23\t0\n7\t5\t23\t-1",
        "h\tFront\tWidth\tγ\n(m)\t(m)\t(m)\t(kN/m³)\n2.5\t0\t4\t23\n5\t-1\t7\t23",
        "ارتفاع\tx\tB\tw\n2.5\t0\t4\t23\n5\t-1\t7\t23",
    ],
)
def test_a_pasted_table_is_the_table(text, column, rows):
    assert pasted(text, rows, column=column) == TWO


@pytest.mark.parametrize("names", [("Cap", "=Base"), ("1", "2")])
def test_names_come_too(names):
    text = f"{names[0]}\t2.5\t0\t4\t23\n{names[1]}\t5\t-1\t7\t23"
    assert pasted(text, column=1) == [row | {"name": name} for row, name in zip(TWO, names, strict=True)]


@pytest.mark.parametrize(
    ("table", "text", "rows"),
    [
        ("soils", "Name\tLiquefiable\nSand\tno", [{"name": "Sand", "liquefiable": False}]),
        ("soils", "Name\nSand\nClay", [{"name": "Sand"}, {"name": "Clay"}]),
        ("soils", "Soil\nClay", [{"name": "Soil"}, {"name": "Clay"}]),
        ("strata", "Rubble\t\nSand\t18", [{"soil": "Rubble"}, {"soil": "Sand", "bottom_level_m": 18}]),
        ("soils", "Name\tφ\nRubble\t\nSand\t33", [{"name": "Rubble"}, {"name": "Sand", "friction_angle_deg": 33}]),
        ("soils", "Name\tφ\n\t(°)\nRubble\t", [{"name": "Rubble"}]),
        ("fill", "Soil\tBottom level\nSand\t", [{"soil": "Sand"}]),
    ],
)
def test_a_row_with_no_number_is_a_row_and_its_headings_are_headings(table, text, rows):
    found = pasted(text, table=spec_at(method_named("quay_project").inputs, table))
    assert [{key: value for key, value in row.items() if value is not None} for row in found] == rows


def test_the_other_columns_follow_their_rows_names():
    rows = [{"name": "Cap", "height_m": 2, "width_m": 4}, {"name": "Base", "height_m": 5, "width_m": 7}]
    found = pasted("Name\tHeight\nBase\t6\nNew\t1\nCap\t3", rows)
    assert [(row["name"], row["height_m"], row.get("width_m")) for row in found] == [
        ("Base", 6, 7),
        ("New", 1, None),
        ("Cap", 3, 4),
    ]
    assert paired_rows(rows, found) == [(1, 0), (0, 2)]


def test_a_part_of_a_table_changes_only_that_part():
    assert [row["width_m"] for row in pasted("5\n6", NINE, row=0, column=3)] == [5, 6, 9, 11, 12.5, 12, 11, 11, 11.25]
    assert pasted("1\t2\n3\t4", [[0, 9], [0, 8]], row=1, table=POINTS) == [[0, 9], [1, 2], [3, 4]]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Height (ft)\tFront\n8\t0", "which is in m"),
        ("Depth (m)\tWidth\n8\t3", "heading 'Depth"),
        ("9\t" * 7, "7 columns"),
        ("2\t0\t4\t23\tperhaps", "Row 1: Keyed is 'perhaps'"),
        ("1\t" * 60_000, "limit"),
    ],
    ids=range(5),
)
def test_a_paste_that_could_be_misread_is_refused(text, words):
    with pytest.raises(KhlabError, match=words):
        pasted(text)


def test_a_pasted_column_of_soil_keeps_nothing_of_the_examples_layers_and_all_of_the_users():
    draft, layers = opening_draft("site_response"), spec_at(method_named("site_response").inputs, "layers")
    draft.set("layers.1.fines_pct", 12.0)
    paste(draft, "layers", layers, columns_of(layers, ["thickness_m", "vs_m_s"]), "3\t150\n9\t460", 0, 0)
    assert draft.get("layers") == [
        {"thickness_m": 3, "vs_m_s": 150},
        {"thickness_m": 9, "vs_m_s": 460, "fines_pct": 12},
    ]
    assert not draft.assumed_under("layers")
    assert draft.assumed_under("spectrum_depths_m")


@pytest.mark.parametrize(("cell", "value"), [("2,5", 2.5), ("1/4", 0.25), ("1,500", "1,500"), ("2 m", "2 m")])
def test_a_cell_is_read_as_written_or_left_for_validation(cell, value):
    edits = {"edited_rows": {0: {"1": cell}}, "deleted_rows": [], "added_rows": []}
    assert edited_rows([[1.0, 7.0]], edits, POINTS, columns_of(POINTS)) == [[1.0, value]]


def test_rows_have_names_in_every_group_of_columns():
    for method, path in (("site_response", "layers"), ("wall_stability", "layers"), ("slope_stability", "zones")):
        assert columns_of(spec_at(method_named(method).inputs, path), ["unit_weight_kn_m3"])[0].path == "name"


def test_a_refusal_typed_into_a_cell_is_no_fraction():
    column = columns_of(spec_at(method_named("liquefaction").inputs, "spt"), ["n"])[0]
    assert with_cell({}, column, "50/10") == {"n": "50/10"}
