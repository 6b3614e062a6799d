"""What one user is working on: a draft for each method, and the settings that outlast a reload."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NoReturn

import streamlit as st

from .draft import Draft, opening_draft


def drafts() -> dict[str, Draft]:
    found: dict[str, Draft] = st.session_state.setdefault("drafts", {})
    return found


def draft_of(method: str) -> Draft:
    if method not in drafts():
        drafts()[method] = opening_draft(method)
    return drafts()[method]


def settings() -> dict[str, Any]:
    found: dict[str, Any] = st.session_state.setdefault("settings", {})
    return found


@dataclass
class _Seeds:
    """Streamlit sends a widget's new value once, and a rerun that follows at once can overtake it. The browser then
    shows a blank, which the next click would enter. So the app's own reruns send the `fresh` ones again.

    `resent` has what they sent, which may in turn overtake an edit.
    """

    fresh: set[str] = field(default_factory=set)
    resent: dict[str, Any] = field(default_factory=dict)
    is_own_rerun: bool = False


def _seeds() -> _Seeds:
    found: _Seeds = st.session_state.setdefault("seeds", _Seeds())
    return found


def seed(key: str, value: Any) -> None:
    """Make a widget show a value, without disturbing one that does already."""
    seeds = _seeds()
    is_overtaken = key in seeds.resent and seeds.resent[key] != value
    if key not in st.session_state or st.session_state[key] != value or is_overtaken:
        st.session_state[key] = value
        seeds.fresh.add(key)
        seeds.resent.pop(key, None)
    elif key in seeds.fresh:
        st.session_state[key] = seeds.resent[key] = value


def begin_run() -> None:
    """Whoever acts has seen the widgets."""
    seeds = _seeds()
    if not seeds.is_own_rerun:
        seeds.fresh.clear()
    seeds.is_own_rerun = False


def rerun() -> NoReturn:
    """Use this in place of st.rerun."""
    _seeds().is_own_rerun = True
    st.rerun()


def lasting(key: str, default: Any, fit: Callable[[Any], Any] = lambda value: value) -> dict[str, Any]:
    """The keywords that make a widget a setting. `fit` brings a kept value within what the widget offers now."""
    seed(key, fit(settings().get(key, default)))
    return {"key": key, "on_change": lambda: settings().update({key: st.session_state[key]})}


def press_button(label: str, key: str, *, disabled: bool = False) -> None:
    """By a callback: a button's own value is lost where the edit that came with the click reruns the page."""
    flag = {f"pressed-{key}": True}
    st.button(label, type="primary", key=key, disabled=disabled, on_click=st.session_state.update, args=(flag,))


def was_pressed(key: str) -> bool:
    """Once for each click on a `press_button`, and after any edit that came with it."""
    return bool(st.session_state.pop(f"pressed-{key}", False))


def tell(message: str) -> None:
    """Keep a callback's error for the page to show: a callback has no place of its own on screen."""
    st.session_state.setdefault("messages", []).append(message)


def told() -> list[str]:
    return list(st.session_state.pop("messages", []))


def go_to(method: str) -> None:
    """Ask for a change of page. The shell makes it, since a callback cannot."""
    st.session_state["go_to"] = method
