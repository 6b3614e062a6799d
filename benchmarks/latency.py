"""From Enter to the new number on screen, in Chromium, against a Streamlit page with one input and no chart."""

import statistics
import sys
import tempfile
from pathlib import Path

import measuring
import psutil
from browsing import App
from playwright.sync_api import sync_playwright
from server import CHROMIUM, CHROMIUM_FLAGS, running

# Page → the input to change, the answer to watch, and the first value and the step.
PAGES = {
    "seismic_coefficient": ("allowable_displacement_cm", "kh_2009", 5, 0.4),
    "earth_pressure": ("kh", "horizontal_force_kn_m", 0.05, 0.007),
    "wall_stability": ("kh", "sliding_fs", 0.1, 0.005),
    "limit_analysis": ("kh", "lower_bound_force_kn_m", 0.05, 0.01),
}
# The same for a project, with the tab that the input is on. Its matrix is watched.
PROJECTS = {
    "a quay on its ground, its seabed": ("quay_project", "Ground", "seabed_level_m", -14.6, -0.1),
    "a dam, its waves": ("dam_project", "Criteria", "wave_allowance_m", 0.5, 0.15),
    "a dam, its flood level": ("dam_project", "Water", "flood_level_m", 165, 0.45),
}
# Timed inside the page, up to the frame that paints the new number.
WATCH = """selector => {
    // A matrix counts once no cell of it is out of date.
    const read = () => document.querySelector(selector + ":not(:has(.pending))")?.textContent;
    const before = read();
    window.timing = new Promise(done => document.addEventListener("keydown", () => {
        const start = performance.now();
        const look = () => (read() ?? before) === before
            ? requestAnimationFrame(look) : done(performance.now() - start);
        requestAnimationFrame(look);
    }, {once: true, capture: true}));
}"""


def edit_ms(app, field, answer, value):
    box = app.within(f"{field}-").locator("input:not([type=radio])").first
    box.fill(f"{value:g}")
    app.page.wait_for_timeout(100)
    app.page.evaluate(WATCH, f".st-key-answer-{answer} [data-testid=stMetricValue]" if answer else ".khlab-matrix")
    box.press("Enter")
    elapsed = app.page.evaluate("Promise.race([window.timing, new Promise((_, fail) => setTimeout(fail, 30000))])")
    app.settle()
    return elapsed


def medians_ms(app, empty_app, field, answer, start, step, count=41):
    """Ours and the empty page's, edit by edit in turn, so that both meet the same load on the machine."""
    # Values alternate from low to high, and never repeat, so that each gives a new answer from no cache.
    values = [start + step * (index / 6 + 15 * (index % 2)) for index in range(count + 2)]
    pairs = [(edit_ms(app, field, answer, v), edit_ms(empty_app, "value", "value", 2 + abs(v))) for v in values]
    return [statistics.median(times) for times in zip(*pairs[2:], strict=True)]


def wait_until_warm(process):
    """A new server loads its kernels in the background."""
    server = psutil.Process(process.pid)
    for _ in range(60):
        if server.cpu_percent(2) < 10:
            return


def main():
    empty = [sys.executable, "-m", "streamlit", "run", str(Path(__file__).with_name("empty_page.py"))]
    empty += [
        "--server.address=127.0.0.1",
        "--server.headless=true",
        "--browser.gatherUsageStats=false",
        "--runner.postScriptGC=false",
    ]
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=CHROMIUM_FLAGS)
        pages = [browser.new_page(viewport={"width": 1366, "height": 768}) for _ in range(2)]
        (Path(folder) / "empty").mkdir()
        with running(Path(folder) / "empty", empty) as (empty_url, _), running(Path(folder)) as (url, process):
            app, empty_app = App(pages[0], url), App(pages[1], empty_url)
            empty_app.page.goto(empty_url)
            empty_app.answer("value").wait_for()
            for what, (address, tab, field, start, step) in PROJECTS.items():
                if address in sys.argv[1:] or not sys.argv[1:]:
                    app.open(address)
                    app.click(tab)
                    wait_until_warm(process)
                    ours_ms, empty_ms = medians_ms(app, empty_app, field, "", start, step)
                    measuring.report(
                        what, ours_ms / empty_ms, at_most=6, detail=f"{ours_ms:.0f} ms against {empty_ms:.0f} ms"
                    )
            for address in (address for address in PAGES if address in sys.argv[1:] or not sys.argv[1:]):
                app.open(address)
                wait_until_warm(process)
                ours_ms, empty_ms = medians_ms(app, empty_app, *PAGES[address])
                measuring.report(
                    address, ours_ms / empty_ms, at_most=3, detail=f"{ours_ms:.0f} ms against {empty_ms:.0f} ms"
                )
            measuring.report("server memory in MB", psutil.Process(process.pid).memory_info().rss / 2**20, at_most=500)


if __name__ == "__main__":
    main()
