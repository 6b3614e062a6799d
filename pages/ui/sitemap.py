"""The app's pages. A page's address is its file's name."""

from khlab.engine.cases.registry import TITLES

# Pages by section. A method's page is named after it; the others are in _OTHERS.
SECTIONS = {
    "": ["home"],
    "Ground motion": ["record", "spectral_match", "near_fault", "site_response"],
    "Quay walls": ["seismic_coefficient", "earth_pressure", "wall_stability", "limit_analysis"],
    "Dams": ["dam_profile", "slope_stability", "dam_calibration"],
    "Review": ["saved", "compare"],
    "Tools": ["newmark", "dam_response", "design_spectrum", "soil_element"],
}
_OTHERS = {"home": "Home", "saved": "Saved cases", "compare": "Compare"}


def page_file(name: str) -> str:
    return f"pages/{'records' if name == 'record' else name}.py"


def page_title(name: str) -> str:
    return TITLES.get(name) or _OTHERS[name]
