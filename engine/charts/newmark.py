"""Charts of a sliding block."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from ..cases.methods.newmark import NewmarkDetail
from ..cases.parts.slides import Slide
from ..sliding import sliding_displacement_m, sliding_history_m
from .chart import GREY, RED, Chart, Charts, colour, thinned


def charts(detail: NewmarkDetail) -> Charts:
    return {
        "Displacement in time": partial(sliding_chart, detail.slides),
        "Record and yield level": partial(_record, max(detail.slides, key=lambda slide: slide.worse_cm)),
        "Displacement against k_y": partial(_against_yield, detail.slides),
    }


def sliding_chart(slides: Sequence[Slide]) -> Chart:
    chart = Chart("Time (s)", "Sliding displacement (cm)", from_zero=True)
    for index, slide in enumerate(slides):
        motion = slide.motion
        for sign, dash, name in ((1, "solid", motion.name), (-1, "dot", f"{motion.name}, reversed")):
            history_cm = 100 * sliding_history_m(motion.accel_g, motion.dt_s, slide.yield_coefficient, sign)
            chart.line(*thinned(motion.time_s, history_cm), name, colour(index), dash)
    return chart


def _record(slide: Slide) -> Chart:
    motion = slide.motion
    chart = Chart("Time (s)", "Acceleration (g)", height=300).history(motion.time_s, motion.accel_g, motion.name, GREY)
    for sign in (1, -1):
        chart.line([0, motion.duration_s], [sign * slide.yield_coefficient] * 2, "±k_y", RED, "dash")
    return chart


def _against_yield(slides: Sequence[Slide]) -> Chart:
    chart = Chart("Yield coefficient k_y", "Displacement, worse polarity (cm)", log_y=True)
    for index, slide in enumerate(slides):
        motion = slide.motion
        span = np.linspace(0.05, 0.85, 33) * motion.pga_g
        worse_cm = [
            100 * max(sliding_displacement_m(motion.accel_g, motion.dt_s, ky, sign) for sign in (1, -1)) for ky in span
        ]
        chart.line(span, worse_cm, motion.name, colour(index))
    return chart
