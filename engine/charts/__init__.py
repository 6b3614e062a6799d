"""Results as Plotly figures, for pages and reports alike."""

import importlib

from ..cases.result import Result
from .chart import Chart, Charts

__all__ = ["Chart", "Charts", "charts_of"]


def charts_of(result: Result) -> Charts:
    """The charts for a result's type: they live in the module here that is named like the one that defines it."""
    name = type(result.detail).__module__.rpartition(".")[2]
    charts: Charts = importlib.import_module(f".{name}", __package__).charts(result.detail)
    return charts
