"""The buttons that send a case to another page, take one from there, or lead to the cases behind it."""

from collections.abc import Sequence

import streamlit as st

from khlab.engine.runtime.handoffs import HANDOFFS
from khlab.engine.runtime.handoffs.handoff import Handoff
from khlab.engine.runtime.registry import TITLES
from khlab.engine.schema.result import Result

from ..session import state
from ..session.handoff import methods_behind, open_behind, send
from ..text import plain, verbatim


def send_buttons(method: str, result: Result | None) -> None:
    """The usual next steps as buttons, and the others in a menu."""
    handoffs = [handoff for handoff in HANDOFFS.values() if handoff.source == method]
    choice_key = f"send-which-{method}"
    choices = next((handoff.choices for handoff in handoffs if handoff.choices), {})
    offered = [words for words, keys in choices.items() if not result or result.summary.get(keys[0]) is not None]
    if offered:
        setting = state.lasting(choice_key, offered[0], lambda kept: kept if kept in offered else offered[0])
        st.selectbox("Value to use", offered, width=190, label_visibility="collapsed", **setting)

    def buttons(chosen: Sequence[Handoff], label: str) -> None:
        for handoff in chosen:
            st.button(
                label + TITLES[handoff.target],
                key=f"send-{handoff.target}",
                on_click=lambda h: send(method, h.target, st.session_state.get(choice_key) if h.choices else None),
                args=(handoff,),
            )

    buttons([handoff for handoff in handoffs if handoff.is_usual], "Use in ")
    if others := [handoff for handoff in handoffs if not handoff.is_usual]:
        with st.popover(plain(f"Use {others[0].what} in"), key=f"send-menu-{method}", on_change="rerun") as menu:
            if menu.open:
                buttons(others, "")


def behind_buttons(method: str) -> None:
    for source in methods_behind(method):
        label = f"Open the {TITLES[source]} case"
        st.button(label, key=f"behind-{source}", on_click=open_behind, args=(method, source), type="tertiary")


def take_menu(method: str) -> None:
    if handoffs := [handoff for handoff in HANDOFFS.values() if handoff.target == method]:
        with st.popover(
            "Take from", key=f"take-menu-{method}-{state.draft_of(method).revision}", on_change="rerun"
        ) as menu:
            for handoff in handoffs if menu.open else ():
                name = state.draft_of(handoff.source).case.get("name") or "unnamed"
                label = f"{TITLES[handoff.source]}: {plain(handoff.what)} of “{verbatim(name)}”"
                st.button(label, key=f"take-{handoff.source}", on_click=send, args=(handoff.source, method))


def offer_own_dam(method: str) -> None:
    """A dam page that still shows its example points to the user's dam on another."""
    if not state.draft_of(method).is_untouched:
        return
    sources = [
        source
        for source, draft in state.drafts().items()
        if (source, method) in HANDOFFS and not draft.now.is_example and (draft.get("dam") or draft.get("zones"))
    ]
    if not sources:
        return
    words, labels = "Take your dam from:", [TITLES[source] for source in sources]
    if len(sources) == 1:
        words, labels = f"{labels[0]} has a dam of yours.", ["Take it"]
    with st.container(key="box-offer", horizontal=True, vertical_alignment="center"):
        st.markdown(f"This page shows an example. {words}", width="stretch")
        for source, label in zip(sources, labels, strict=True):
            st.button(label, key=f"offer-{source}", on_click=send, args=(source, method))
