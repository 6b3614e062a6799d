"""Charts of a sampling."""

import numpy as np

from ..drawing.chart import BLUE, GREY, ORANGE, RED, Chart, colour, markup
from ..runtime.sampling.study import Curves, Study
from .chances import FAILURE, UNGRADED, UNSOLVED, curves_of, influences

_BINS, _WIDEST = 30, 3.0
_MOST_BARS = 15


def histogram(study: Study) -> Chart:
    """One edge lies at 1, so that no bar holds both outcomes."""
    tally = study.tally
    shares = np.minimum(tally.utilisations[~tally.unsolved], _WIDEST)
    low, high = shares.min(initial=1), shares.max(initial=1)
    width = max(high - low, 0.03) / _BINS
    bins, counts = np.unique(np.ceil((shares - 1) / width), return_counts=True)
    title = "Governing utilisation, with factors of safety against 1" + f"; cut off at {_WIDEST:g}" * bool(
        high == _WIDEST
    )
    chart = Chart(title, "Samples", height=260, layout={"barmode": "overlay"})
    for name, color, own in (("Stands", BLUE, bins <= 0), ("Fails", RED, bins > 0)):
        bars = {"x": 1 + (bins[own] - 0.5) * width, "y": counts[own], "width": 0.92 * width}
        chart.traces.append({"type": "bar", **bars, "name": name, "marker": {"color": color}})
    return chart.line([1, 1], [0, counts.max(initial=1)], color=GREY, dash="dot")


def influence_chart(study: Study) -> Chart:
    ranked = influences(study)[:_MOST_BARS][::-1]
    values = [value or 0.0 for _, value in ranked]
    chart = Chart("Rank correlation with the utilisation", "", height=90 + 26 * len(ranked))
    bars = {"x": values, "y": [markup(study.variables[index].label) for index, _ in ranked], "orientation": "h"}
    colours = [ORANGE if value > 0 else BLUE for value in values]
    chart.traces.append({"type": "bar", **bars, "name": "", "marker": {"color": colours}, "showlegend": False})
    chart.layout |= {"yaxis": {"type": "category", "dtick": 1}, "xaxis": {"range": [-1, 1], "zeroline": True}}
    return chart


def fragility_chart(curves: Curves) -> Chart:
    """The lines are the shares that failed. Where none did, a marker shows the upper bound."""
    chart, levels = Chart(curves.label, "Probability", height=380), np.array(curves.levels)
    chart.layout["yaxis"] = {"range": [-0.02, 1.02], "tickformat": ".0%"}
    found, bounds = curves_of(curves), dict[float, float]()
    low, high = np.array([chance.interval for chance in found[FAILURE]]).T
    chart.band(levels, low, high, "Its interval", BLUE)
    for index, (name, chances) in enumerate(found.items()):
        is_main, is_unseen = name == FAILURE or name.startswith("Damage"), name in (UNSOLVED, UNGRADED)
        if is_main or any(chance.failed for chance in chances):
            shares = [chance.failed / chance.samples for chance in chances]
            dash = "solid" if is_main else "dot" if is_unseen else "dash"
            chart.line(levels, shares, name, GREY if is_unseen else colour(index), dash, 2.5 if is_main else 1.2)
            pairs = zip(curves.levels, chances, strict=True)
            bounds |= {level: chance.probability for level, chance in pairs if is_main and chance.is_upper_bound}
    sampled = [chance.failed / chance.samples for chance in found[FAILURE]]
    chart.points(levels, sampled, "Sampled; lines only join these", colour(0))
    if bounds:
        chart.points(list(bounds), list(bounds.values()), "Upper bound, where none failed", GREY, "triangle-down-open")
    return chart


def charts_of_study(study: Study) -> dict[str, Chart]:
    found = {"How the utilisation scatters": histogram(study), "What matters most": influence_chart(study)}
    return found | ({"Fragility": fragility_chart(study.curves)} if study.curves else {})
