"""The answer on a page: its headline numbers, its verdict and its warnings."""

from collections.abc import Sequence

import streamlit as st

from khlab.engine.core.units import with_unit
from khlab.engine.runtime.registry import TITLES
from khlab.engine.schema.result import Result
from khlab.engine.schema.values import Quantity

from ..text import plain


def _change(quantity: Quantity, baseline: Result | None) -> str | None:
    before = baseline.quantity(quantity.key) if baseline else None
    if before is None or before.text == quantity.text:
        return None
    if isinstance(before.value, str | bool | None) or isinstance(quantity.value, str | bool | None):
        return f"was {before.text}"
    # Of the numbers as shown, so that the change adds up on the screen.
    step = round(quantity.value, quantity.digits) - round(before.value, quantity.digits)
    return with_unit(
        f"{step:+,.{quantity.digits}f}" if step else f"{quantity.value - before.value:+.2g}", quantity.unit
    )


def show_headline(headline: Sequence[Quantity], baseline: Result | None) -> None:
    is_full = len(headline) > 3  # and then it needs the whole row
    with st.container(
        key="headline",
        horizontal=True,
        gap="xsmall" if is_full else "large",
        horizontal_alignment="distribute" if is_full else "left",
    ):
        for quantity in headline:
            with st.container(key=f"answer-{quantity.key}", width="content"):
                st.metric(
                    plain(quantity.label),
                    plain(quantity.text),
                    _change(quantity, baseline),
                    "off",
                    help=plain(quantity.note) or None,
                    width="content",
                )


def show_words(result: Result, within: str = "") -> None:
    """`within` tells it apart from the answer of a project that it is part of."""
    with st.container(key=f"verdict{within}", gap="xsmall"):
        if result.checks:  # without any, the list of what is assumed has said it all
            show_verdict(result)
        own = dict.fromkeys(result.own_warnings)
        for warning in own:
            st.warning(plain(warning))
        if behind := [warning for warning in result.warnings if warning not in own]:
            with st.expander(f":orange[{len(behind)} warning{'s' * (len(behind) > 1)} from the cases behind it]"):
                for warning in behind:
                    st.warning(plain(warning))
        if remarks := [*provenance(result), *_shaken_by(result), *result.notes]:
            st.caption(" ".join(map(plain, remarks)))
        show_recalled(result)


def show_recalled(result: Result) -> None:
    if count := len(result.recalled):
        rests = f"This rests on {count} rule{'s' * (count > 1)} taken from memory, not checked against the source."
        st.caption(rests, help="\n".join(f"- {plain(item.text)}" for item in result.recalled), width="content")


def show_verdict(result: Result) -> None:
    if verdict := result.verdict:
        box = {"passes": st.success, "fails": st.error, "incomplete": st.warning}[verdict.status]
        box(f"**{verdict.heading}** {plain(verdict.reasons)}")


def _shaken_by(result: Result) -> list[str]:
    labels: dict[str, list[str]] = {}
    for quantity in (quantity for quantity in result.headline if quantity.under):
        labels.setdefault(quantity.under, []).append(quantity.label)
    return [f"{' and '.join(names) if len(names) < 3 else 'All'}: under {under}." for under, names in labels.items()]


def provenance(result: Result) -> list[str]:
    """Where each chained input came from, in words."""
    taken: dict[str, dict[str, None]] = {}
    for link in result.links:
        source = TITLES[link.result.method] + (f", “{link.result.name}”" if link.result.name else "")
        quantity = link.result.quantity(link.take.partition(".")[2]) if link.take else None
        whole = "the shear stresses" if link.path == "site_response" else "the motion"
        taken.setdefault(source, {})[f"{quantity.label} = {quantity.text}" if quantity else whole] = None
    return [f"From {source}: {'; '.join(what)}." for source, what in taken.items()]
