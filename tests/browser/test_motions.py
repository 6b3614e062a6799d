import json

from playwright.sync_api import expect

from khlab.engine import run


def test_from_a_rock_record_to_kh(app):
    app.open("site_response")
    app.choose("records", "Northridge")
    app.click("Use in Seismic coefficient (OCDI)")
    expect(app.within("verdict")).to_contain_text("The motion comes from Site response")
    expect(app.within("verdict")).to_contain_text("highest of 2 records governs: Surface, Kobe")
    shown = app.number("kh_2009")
    app.click("Case file")
    result = run(json.loads(app.download("download-case").read_text(encoding="utf-8")))
    assert round(result.summary["kh_2009"], 3) == shown
    assert round(result.summary["tu_s"], 4) == round(4 * 16.5 / 460, 4)
