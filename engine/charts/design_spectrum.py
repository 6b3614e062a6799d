"""Charts of method `design_spectrum`."""

import numpy as np

from ..cases.methods.design_spectrum import DesignSpectrumDetail
from .chart import Chart, Charts
from .motions import spectrum_chart


def charts(detail: DesignSpectrumDetail) -> Charts:
    def spectrum() -> Chart:
        order = np.argsort(detail.periods_s)
        return spectrum_chart().line(detail.periods_s[order], detail.psa_g[order], detail.name)

    return {"Design spectrum": spectrum}
