"""What a method is: its inputs, and two steps. `solve` gives the numbers, and `present` shows the working."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Generic, TypeVar

from ..core.progress import Progress
from ..core.recalled import Recalled
from ..motion.record import Record
from .checks import Check
from .inputs import Inputs
from .tables import Table
from .values import Quantity, Step

_Inputs = TypeVar("_Inputs", bound=Inputs)
_Detail = TypeVar("_Detail")


@dataclass(frozen=True)
class Deferred:
    """A summary value that takes a search of its own. It is worked out when first read, so sampling never pays.

    `in_headline` can tell without the search that a page's first numbers need not wait for it.
    """

    key: str
    work: Callable[[], Quantity]
    in_headline: Callable[[], bool] | None = None

    @cached_property
    def quantity(self) -> Quantity:
        return self.work()


@dataclass(frozen=True)
class DeferredSummary:
    """A whole summary that waits in the same way, where making it would be much of a quick case's time."""

    work: Callable[[], Sequence[Quantity | Deferred]]

    @cached_property
    def _items(self) -> Sequence[Quantity | Deferred]:
        return self.work()

    def __iter__(self) -> Iterator[Quantity | Deferred]:
        return iter(self._items)


@dataclass(frozen=True, kw_only=True)
class Solution(Generic[_Inputs, _Detail]):
    """`detail` is the method's typed physics, for `present` and the charts. It is cached, and pickled by workers."""

    inputs: _Inputs
    detail: _Detail
    summary: Sequence[Quantity | Deferred] | DeferredSummary
    checks: Sequence[Check] = ()
    motions: Sequence[Record] = ()

    def quantity(self, key: str) -> Quantity:
        found = next(item for item in self.summary if item.key == key)
        return found.quantity if isinstance(found, Deferred) else found

    @property
    def headline(self) -> list[Quantity]:
        wanted = (
            item for item in self.summary if isinstance(item, Quantity) or not item.in_headline or item.in_headline()
        )
        return [found for item in wanted if (found := self.quantity(item.key)).headline]

    @property
    def quantities(self) -> list[Quantity]:
        return [item.quantity if isinstance(item, Deferred) else item for item in self.summary]


@dataclass(frozen=True, kw_only=True)
class Presentation:
    """A solution's tables and words. `not_checked` is what a reader might wrongly expect a pass to cover."""

    tables: Sequence[Table] = ()
    steps: Sequence[Step] = ()
    warnings: Sequence[str] = ()
    notes: Sequence[str] = ()
    not_checked: str = ""
    recalled: Sequence[Recalled[Any]] = ()


@dataclass(frozen=True, kw_only=True)
class Method(Generic[_Inputs, _Detail]):
    """`examples` maps a name to its inputs, and the first opens the page.

    `blank` is a start with no values, but with the groups that a page needs in order to ask for them. `is_slow` means
    more than a second. `damage` gives a quay's degree or NO_DEGREE, and None with no record to give one.
    """

    purpose: str
    inputs: type[_Inputs]
    solve: Callable[[_Inputs, Progress], Solution[_Inputs, _Detail]]
    present: Callable[[Solution[_Inputs, _Detail]], Presentation]
    examples: Mapping[str, dict[str, Any]]
    blank: dict[str, Any] = field(default_factory=dict)
    limits: Sequence[str]
    sources: Sequence[str]
    is_slow: Callable[[_Inputs], bool] | None = None
    damage: Callable[[_Detail], str | None] | None = None
