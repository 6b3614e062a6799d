"""A review's job: starting it, watching it, and taking its answer."""

import logging
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any, Generic, TypeVar

import streamlit as st

from khlab.engine import KhlabError
from khlab.engine.core.progress import Progress
from khlab.engine.runtime.jobs import Job

from ..session import state
from ..session.calculation import FAULT, watch
from ..text import plain

_Value = TypeVar("_Value")


@dataclass
class Started(Generic[_Value]):
    """`of` tells what it was started for."""

    job: Job[_Value]
    of: object


def start(slot: str, work: Callable[[Progress], _Value], of: object) -> Started[_Value] | None:
    forget(slot)
    try:
        started = st.session_state[slot] = Started(Job(work), of)
    except KhlabError as error:
        st.error(plain(error.message))
        return None
    return started


def forget(slot: str) -> None:
    if started := st.session_state.pop(slot, None):
        started.job.cancel()


def answer_in(slot: str, name: str, of: object) -> Any:
    """None while there is none; its progress or its error is then drawn."""
    if (started := st.session_state.get(slot)) is None:
        return None
    if not started.job.done:
        watch(started.job, partial(forget, slot), name)
        return None
    try:
        found = started.job.result()
    except Exception as error:
        if not isinstance(error, KhlabError):
            logging.getLogger("khlab").exception("A %s failed", name)
        if started.of == of:
            st.error(plain(getattr(error, "message", FAULT)))
        return None
    if started.of != of:
        st.warning(f"**Out of date.** This {name} is of earlier inputs.")
    return found


def pressed(label: str, key: str, *, disabled: bool) -> bool:
    state.press_button(label, key, disabled=disabled)
    return state.was_pressed(key) and not disabled
