"""Sending one page's case to another, sending it again, and going to a case behind this one."""

from collections.abc import Iterable
from dataclasses import replace

from khlab.engine import KhlabError
from khlab.engine.runtime.chains import INNER, cases_in, links_of
from khlab.engine.runtime.envelope import opened
from khlab.engine.runtime.handoffs import HANDOFFS
from khlab.engine.runtime.registry import TITLES, examples_of
from khlab.engine.runtime.runner import check_case
from khlab.engine.runtime.staleness import moved_on, same_inputs
from khlab.engine.schema.inputs import Inputs
from khlab.engine.schema.paths import Case, joined

from . import state
from .calculation import NotYet, quick_solver

_LISTED = 4


def send(source: str, target: str, choice: str | None = None) -> None:
    try:
        _send(source, target, choice)
    except KhlabError as error:
        state.tell(error.message)
    else:
        state.go_to(target)


def _send(source: str, target: str, choice: str | None = None, *, anew: bool = False) -> None:
    sender, receiver = state.draft_of(source), state.draft_of(target)

    def checked(case: Case) -> Inputs | None:
        try:
            return check_case(case, None, quick_solver).inputs
        except NotYet as wanted:
            raise KhlabError(
                f"Its {TITLES[wanted.task.method]} case has not been run; press Run there first."
            ) from None

    try:
        received = HANDOFFS[source, target].send(sender.own_case, receiver.own_case, checked, choice, anew=anew)
        opened(received.case)  # a chain may not grow past its limits
    except KhlabError as error:
        raise KhlabError(f"Nothing was taken from {TITLES[source]}. {error.message}") from None

    # The sender's name comes too, but does not undo a renaming here unless it has changed itself.
    name, linked = "" if sender.now.is_example else sender.case.get("name"), _linked(receiver.case).get(source)
    is_renamed = linked and linked.get("name") == name and receiver.case.get("name")
    replaced = f" That replaced your own {', '.join(received.replaced)}." if received.replaced else ""
    notice = f"From {TITLES[source]}: {', '.join(received.arrived) or 'nothing new'}.{replaced} {received.left}"
    receiver.rewrite(received.case, notice, name if name and not is_renamed else None)
    receiver.note(project=sender.now.project or receiver.now.project, aside={})


def _linked(case: Case) -> dict[str, Case]:
    return {inner["method"]: inner for inner in links_of(case).values()}


def _pages(leaving_out: Iterable[str] = ()) -> dict[str, Case]:
    """A page that is as it opens holds nobody's work, so no link is out of date against it."""
    drafts = state.drafts().items()
    return {method: draft.case for method, draft in drafts if not draft.is_untouched and method not in leaving_out}


def changes_behind(method: str) -> str:
    """In words, what has changed on the pages that this one has taken from. Nothing once the user has dismissed it."""
    draft, sentences = state.draft_of(method), []
    names = {case["method"]: case.get("name") or "" for case in cases_in(draft.case).values()}
    moved = moved_on(draft.case, _pages())
    for source, changes in moved.items() if moved != draft.now.aside.get("kept-despite") else ():
        name = state.draft_of(source).case.get("name")
        more = f"; and {len(changes) - _LISTED} more" if len(changes) > _LISTED else ""
        used = names.get(source)
        since = "has changed since it was used here"
        if name and name != used:
            since = f"now holds “{name}”, which is not the case used here"
        elif used and not name and used not in examples_of(source):  # an example loses its name when it is edited
            since = f"does not hold “{used}”, which is the case used here"
        sentences.append(f"{TITLES[source]} {since}: {'; '.join(changes[:_LISTED])}{more}.")
    return " ".join(sentences)


def keep_linked(method: str) -> None:
    draft = state.draft_of(method)
    draft.put_aside("kept-despite", moved_on(draft.case, _pages()))


def take_new(method: str) -> None:
    """All the way or not at all."""
    before = {name: replace(draft) for name, draft in state.drafts().items()}
    try:
        _take_new(method, passed=(method,))
    except KhlabError as error:
        state.drafts().clear()
        state.drafts().update(before)
        state.tell(error.message)


def _take_new(method: str, passed: tuple[str, ...]) -> None:
    """Send again along the whole chain, from its far end. `passed` stops a chain that comes back to a page."""
    draft, linked = state.draft_of(method), _linked(state.draft_of(method).case)
    # The longest chain first, since it may bring the others with it.
    for source in sorted(linked, key=lambda source: -len(cases_in(linked[source]))):
        inner = _linked(draft.case).get(source)
        if not inner or source in passed or not moved_on({"method": method, "inputs": {INNER: inner}}, _pages(passed)):
            continue
        if state.draft_of(source).is_untouched:
            state.draft_of(source).load(inner, "")
        _take_new(source, (*passed, source))
        if (source, method) in HANDOFFS:
            _send(source, method, anew=True)
            continue
        for path in (path for path, held in links_of(draft.case).items() if held["method"] == source):
            draft.reshape(joined(path, INNER), state.draft_of(source).own_case)  # a link that was written by hand


def methods_behind(method: str) -> list[str]:
    return [source for source in _linked(state.draft_of(method).case) if source != method]


def open_behind(method: str, source: str) -> None:
    draft, there = state.draft_of(method), state.draft_of(source)
    if (inner := _linked(draft.case).get(source)) and not same_inputs(inner, there.case):
        there.load(inner, f"The case behind {TITLES[method]} replaced this page's inputs.", project=draft.now.project)
    state.go_to(source)
