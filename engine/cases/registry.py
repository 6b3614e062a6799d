"""The table of methods. Everything that works for "any case" is built on it."""

import importlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from ..errors import KhlabError
from ..numerics import Progress
from .inputs import Inputs
from .paths import Case
from .result import Result

FORMAT = 1

# A method's name is also its module in methods/, which defines METHOD and is imported when first used.
TITLES = {
    "record": "Records",
    "spectral_match": "Matching",
    "near_fault": "Near-fault",
    "site_response": "Site response",
    "seismic_coefficient": "Seismic coefficient (OCDI)",
    "earth_pressure": "Earth pressure",
    "wall_stability": "Wall stability",
    "limit_analysis": "Limit analysis",
    "dam_profile": "Coefficient profile",
    "slope_stability": "Slope stability",
    "dam_calibration": "Calibration",
    "dam_response": "Dam response",
    "newmark": "Sliding block",
    "design_spectrum": "Design spectrum",
    "soil_element": "Soil element",
}

_Inputs = TypeVar("_Inputs", bound=Inputs)


@dataclass(frozen=True)
class Method(Generic[_Inputs]):
    """`examples` maps a name to its inputs, and the first opens the page. `is_slow` means more than a second."""

    purpose: str
    inputs: type[_Inputs]
    solve: Callable[[_Inputs, Progress], Result]
    examples: Mapping[str, dict[str, Any]]
    limits: Sequence[str]
    sources: Sequence[str]
    is_slow: Callable[[_Inputs], bool] | None = None


def method_named(name: object) -> Method[Any]:
    if not isinstance(name, str) or name not in TITLES:
        raise KhlabError(f"The method is {str(name)[:60]!r}; choose from {', '.join(TITLES)}.", "method")
    method: Method[Any] = importlib.import_module(f".methods.{name}", __package__).METHOD
    return method


def new_case(method: str, inputs: dict[str, Any], name: str = "") -> Case:
    return {"format": FORMAT, "name": name, "method": method, "inputs": inputs}


def examples_of(method: str) -> dict[str, Case]:
    return {name: new_case(method, inputs, name) for name, inputs in method_named(method).examples.items()}
