"""The app's pages. A page's address is its file's name."""

from khlab.engine.cases.registry import TITLES

# Section → method → the page's file. Pages that show no single method are keyed by their title.
SECTIONS = {
    "": {"Home": "home"},
    "Ground motion": {"record": "records"},
    "Quay walls": {"seismic_coefficient": "seismic_coefficient"},
}


def page_file(method: str) -> str:
    return next(f"pages/{pages[method]}.py" for pages in SECTIONS.values() if method in pages)


def page_title(method: str) -> str:
    return TITLES.get(method, method)
