from playwright.sync_api import expect


def test_kh_travels_to_a_wall_whose_verdict_follows_its_blocks(app):
    app.open("seismic_coefficient")
    app.choose("send-which", "OCDI 2002")
    app.click("Use in Wall stability")
    expect(app.within("verdict")).to_contain_text("“k_h, OCDI 2002” = 0.163 from Seismic coefficient (OCDI)")
    expect(app.within("verdict")).to_contain_text("Passes")
    app.edit_cell("blocks", 4, 2, 9)
    expect(app.within("verdict")).to_contain_text("Fails. Earthquake, sliding")
    app.within("send-wall_stability").locator("button").click()
    expect(app.within("verdict")).to_contain_text("Passes")
