import re
import time

import pytest
from helpers import LONG_EXAMPLES, ROOT
from streamlit.testing.v1 import AppTest

from khlab.engine.cases.registry import TITLES, examples_of
from khlab.pages.ui.sitemap import page_file


def finished(app):
    """Rerun, as the progress bar does, until the worker is done."""
    for _ in range(1200):
        if not any(button.label == "Cancel" for button in app.button):
            break
        time.sleep(0.1)
        app.run()
    return app


def opened(method):
    app = AppTest.from_file(str(ROOT / "streamlit_app.py"), default_timeout=120).run()
    return finished(app.switch_page(page_file(method)).run())


def widget(widgets, name):
    return next(item for item in widgets if item.key.startswith(f"{name}-"))


def problems(app):
    return [item.value for item in (*app.exception, *app.error) if not item.value.startswith("**Fails")]


@pytest.mark.parametrize("method", TITLES)
def test_every_example_and_every_option_opens(method):
    app = opened(method)
    assert app.metric
    for name in set(examples_of(method)) - LONG_EXAMPLES:
        finished(app.selectbox(f"example-{method}").set_value(name).run())
        assert app.metric
        assert not problems(app), name
    app.selectbox(f"example-{method}").set_value(next(iter(examples_of(method)))).run()
    for key, options, start in [(radio.key, radio.options, radio.value) for radio in app.radio]:
        for option in [*options, start]:
            app.radio(key).set_value(option.replace("\\", "")).run()
            assert not problems(app), option


@pytest.mark.parametrize("method", TITLES)
def test_every_tab_and_fold_opens(method):
    app, seen = opened(method), set()
    source = (ROOT / page_file(method)).read_text(encoding="utf-8")
    for title in re.findall(r'folded\(\s*"([^"]+)"', source):
        app.session_state[f"folded-{method}-{title}"] = True
    for label in [None, *(tab.label for tab in app.tabs)]:
        for group in ("groups", "charts", "tables") if label else ():
            app.session_state[f"{group}-{method}"] = label
        for key in ("working", "each-record"):
            app.session_state[f"{key}-{method}"] = True
        assert not problems(app.run()), label
        seen |= {item.key for item in (*app.number_input, *app.text_input)}
    assert seen


def test_a_bad_input_gets_a_sentence_and_the_rest_stay_as_typed():
    app = opened("seismic_coefficient")
    widget(app.number_input, "allowable_displacement_cm").set_value(15).run()
    widget(app.number_input, "wall_height_m").set_value(-3).run()
    assert [text.replace("\\", "") for text in problems(app)] == ["Wall height H is -3 m; enter a value above 0."]
    assert not app.metric
    assert widget(app.number_input, "allowable_displacement_cm").value == 15


def test_switching_an_option_off_and_on_loses_nothing():
    app = opened("seismic_coefficient")
    before = [metric.value for metric in app.metric]
    widget(app.radio, "either-Natural periods").set_value("Typed").run()
    widget(app.number_input, "tu_s").set_value(0.3).run()
    assert [metric.value for metric in app.metric] != before
    widget(app.radio, "either-Natural periods").set_value("From layers").run()
    assert [metric.value for metric in app.metric] == before
