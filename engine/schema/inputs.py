"""How a method declares its inputs. Widgets, error messages and the report are all made from these declarations."""

import types
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache
from typing import Annotated, Any, Literal, TypeVar, Union, get_args, get_origin

from pydantic import (
    AfterValidator,
    BaseModel,
    ConfigDict,
    Discriminator,
    Field,
    ValidationInfo,
    field_validator,
    model_validator,
)
from pydantic_core import PydanticUndefined

from ..core.errors import KhlabError
from ..core.units import unit_of
from .facts import Fact
from .paths import get_at, joined

_Kind = TypeVar("_Kind", bound="Inputs")

Point = Annotated[list[Annotated[float, Field(ge=-1e5, le=1e5)]], Field(min_length=2, max_length=2)]


def _zero_or_resolvable(period_s: float) -> float:
    if 0 < period_s < 0.001:
        raise KhlabError(f"The period {period_s:g} s is too short; enter at least 0.001 s, or 0 for the record's peak.")
    return period_s


Period = Annotated[float, Field(ge=0, le=100), AfterValidator(_zero_or_resolvable)]


def entry(
    label: str,
    description: str,
    default: Any = PydanticUndefined,
    *,
    symbol: str = "",
    row: str = "Row",
    choices: dict[Any, str] | None = None,
    start: Any = None,
    no_fractions: bool = False,
    **limits: Any,
) -> Any:
    """A field of an input model. Its unit is its name's suffix.

    `symbol` heads its column in a table, `row` is what one item of a list is called, and `choices`
    has the words for each allowed value. `start` is what a page puts in a required field of a
    variant when the user switches to it. With `no_fractions`, what is typed with a slash stays text.
    """
    extra: dict[str, Any] = {"symbol": symbol, "row": row, "choices": choices or {}, "start": start}
    extra["no_fractions"] = no_fractions
    if isinstance(default, list):  # pydantic would deep-copy it for every case
        return Field(
            default_factory=default.copy, title=label, description=description, json_schema_extra=extra, **limits
        )
    return Field(default, title=label, description=description, json_schema_extra=extra, **limits)


def optional_entry(label: str, description: str, **more: Any) -> Any:
    """An `entry` that may be left empty, and is then not written out."""
    return entry(label, description, None, exclude_if=lambda value: value is None, **more)


def name_entry() -> Any:
    """What a row of a table is called."""
    return optional_entry("Name", "Your own, for this row.", max_length=100)


class Inputs(BaseModel):
    """Frozen, and strict about keys: a misspelt one must never fall back to its default."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", allow_inf_nan=False, serialize_by_alias=True, defer_build=True
    )

    @field_validator("*", mode="before")
    @classmethod
    def _no_booleans_for_numbers(cls, value: Any, info: ValidationInfo) -> Any:
        if isinstance(value, bool) and info.field_name in specs(cls) and specs(cls)[info.field_name].kind is not bool:
            raise KhlabError(f"{specs(cls)[info.field_name].label} cannot be true or false; enter its value.")
        return value

    def facts(self) -> dict[str, Fact]:
        """What a linked case must agree with, by the names in `facts`."""
        return {}

    def given(self, *names: str) -> list[str]:
        """Those of these optional fields that have a value."""
        return [name for name in names if getattr(self, name) not in (None, [])]

    def exactly_one(self, *names: str) -> None:
        found = self.given(*names)
        if len(found) != 1:
            wording = " or ".join(specs(type(self))[name].label for name in names)
            raise KhlabError(f"Give {'only one of ' if found else ''}{wording}.", (found or names)[0])

    def needs(self, *names: str, because: str = "") -> None:
        for name in names:
            if not self.given(name):
                raise KhlabError(f"{specs(type(self))[name].label} is missing{because}; enter it.", name)


class Variant(Inputs):
    """A member of a union. Its first field is its tag, whose one choice has the words for it.

    The member that is taken when a case gives no tag is the one whose tag has a default.
    """

    @classmethod
    def tag(cls) -> "Spec":
        return next(iter(specs(cls).values()))

    @classmethod
    def title(cls) -> str:
        return next(iter(cls.tag().choices.values()))

    @classmethod
    def started(cls) -> dict[str, Any]:
        """Its keys, at values that a user can start from."""
        values = {name: spec.start if spec.required else spec.default for name, spec in specs(cls).items()}
        return {**values, cls.tag().name: next(iter(cls.tag().choices))}

    @model_validator(mode="before")
    @classmethod
    def _null_is_not_given(cls, data: Any) -> Any:
        """So a case may hold the keys of other members, as long as they are null. A blank tag is none either."""
        if not isinstance(data, dict):
            return data
        return {key: value for key, value in data.items() if (value if key == cls.tag().name else value is not None)}


def tagged_by(key: str, *, otherwise: str) -> Discriminator:
    """How a union of variants is told apart: by the value at `key`, which one member may go without."""

    def tag_of(value: Any) -> str:
        return str((value.get(key) if isinstance(value, dict) else getattr(value, key, None)) or otherwise)

    return Discriminator(tag_of)


@dataclass(frozen=True)
class Spec:
    """One field, as a form or a message needs it. For a list, `kind` is that of its innermost items.

    For a union, `kind` is `Variant` and `variants` has its members by their tags.
    """

    name: str
    label: str
    description: str
    unit: str
    symbol: str
    row: str
    kind: Any
    depth: int
    choices: dict[Any, str]
    default: Any
    required: bool
    optional: bool
    start: Any
    no_fractions: bool
    variants: dict[str, type[Variant]]

    @property
    def fields(self) -> dict[str, "Spec"]:
        """Those of the model that it holds. For a union, those of all its members."""
        if self.variants:
            return _specs_of_all(tuple(self.variants.values()))
        return specs(self.kind) if self.is_model else {}

    @property
    def tag(self) -> "Spec":
        """The field that chooses among a union's members, with every choice."""
        return next(iter(self.fields.values()))

    def variant_of(self, value: Any) -> type[Variant] | None:
        """The member of a union that these raw inputs choose, if any."""
        if not self.variants or not isinstance(value, dict):
            return None
        return self.variants.get(str(value.get(self.tag.name) or self.tag.default))

    @property
    def is_model(self) -> bool:
        return isinstance(self.kind, type) and issubclass(self.kind, Inputs)

    @property
    def is_number(self) -> bool:
        return self.kind in (int, float) and not self.choices

    @property
    def full_label(self) -> str:
        return (
            f"{self.label} {self.symbol}"
            if self.symbol and self.symbol.lower() not in self.label.lower().split()
            else self.label
        )


@cache
def specs(model: type[Inputs]) -> dict[str, Spec]:
    """The model's fields, by their keys in a case."""
    found = {}
    for name, field in model.model_fields.items():
        extra: Any = field.json_schema_extra or {}
        kind, depth, optional = _unwrapped(field.annotation)
        choices, variants = {}, {}
        if isinstance(kind, tuple):
            variants = {tag: member for member in kind for tag in member.tag().choices}
            kind = Variant
        if get_origin(kind) is Literal:
            choices = {value: extra.get("choices", {}).get(value, str(value)) for value in get_args(kind)}
            kind = type(get_args(kind)[0])
        found[field.alias or name] = Spec(
            name=field.alias or name,
            label=field.title or name,
            description=field.description or "",
            unit=unit_of(name),
            symbol=extra.get("symbol", ""),
            row=extra.get("row", "Row"),
            kind=kind,
            depth=depth,
            choices=choices,
            default=None if field.is_required() else field.get_default(call_default_factory=True),
            required=field.is_required(),
            optional=optional,
            start=extra.get("start"),
            no_fractions=extra.get("no_fractions", False),
            variants=variants,
        )
    return found


@cache
def _specs_of_all(members: tuple[type[Variant], ...]) -> dict[str, Spec]:
    """A key that several members have gets the choices of all, and the first default among them."""
    found: dict[str, Spec] = {}
    for member in members:
        for name, spec in specs(member).items():
            first = found.get(name, spec)
            found[name] = replace(spec if first.required else first, choices=first.choices | spec.choices)
    return found


def _unwrapped(kind: Any) -> tuple[Any, int, bool]:
    """The innermost type, or a tuple of a union's variants; how many lists hold it; and whether it may be None."""
    depth, optional = 0, False
    while True:
        origin, arguments = get_origin(kind), get_args(kind)
        if origin in (Union, types.UnionType):
            optional = optional or (depth == 0 and type(None) in arguments)
            members = tuple(get_args(member)[0] for member in arguments if get_origin(member) is Annotated)
            if members and all(isinstance(member, type) and issubclass(member, Variant) for member in members):
                return members, depth, optional
        elif origin is list:
            depth += 1
        elif origin is not Annotated:
            return kind, depth, optional
        kind = arguments[0]


def found_in(
    value: object, kinds: type[_Kind] | tuple[type[_Kind], ...], path: str = ""
) -> Iterator[tuple[str, _Kind]]:
    """Every group of these kinds among validated inputs, with its path."""
    if isinstance(value, kinds):
        yield path, value
    elif isinstance(value, Inputs):
        for name in _groups_of(type(value)):
            if group := getattr(value, name):
                yield from found_in(group, kinds, joined(path, name))
    elif isinstance(value, list) and value and isinstance(first := value[0], Inputs):
        for index, item in enumerate(value if isinstance(first, kinds) or _groups_of(type(first)) else ()):
            yield from found_in(item, kinds, joined(path, index))


@cache
def _groups_of(model: type[Inputs]) -> tuple[str, ...]:
    return tuple(name for name, spec in specs(model).items() if spec.is_model)


def specs_along(model: type[Inputs], path: str, inputs: Any = None) -> Iterator[tuple[Spec, list[int]]]:
    """Each known field on a dotted path, with the list positions that follow it.

    A union has the fields of all its members, unless the raw `inputs` are given and choose one.
    """
    parts, fields = path.split("."), specs(model)
    while parts and (spec := fields.get(parts.pop(0))):
        positions = []
        while parts and parts[0].isdecimal():
            positions.append(int(parts.pop(0)))
        yield spec, positions

        if inputs is not None:
            inputs = get_at(inputs, joined(spec.name, *positions))
        variant = spec.variant_of(inputs)
        fields = specs(variant) if variant else spec.fields


def spec_at(model: type[Inputs], path: str, inputs: Any = None) -> Spec:
    return list(specs_along(model, path, inputs))[-1][0]


def describe(model: type[Inputs], path: str) -> tuple[str, str, str]:
    """A dotted path in words: the rows that it lies in ("Layer 2"), its label, and its unit."""
    rows, label, unit = [], path, ""
    for spec, positions in specs_along(model, path):
        label, unit = spec.full_label, spec.unit
        if positions:
            rows.append(
                f"{spec.row} {positions[0] + 1}" if spec.is_model else f"{label}, {spec.row.lower()} {positions[0] + 1}"
            )
            label = ("x", "y")[positions[1] % 2] if len(positions) > 1 else "the row" if spec.is_model else "the value"
        elif spec.is_model and not path.endswith(spec.name):
            rows.append(spec.label)
    return ", ".join(rows), label, unit


def input_label(model: type[Inputs], path: str) -> str:
    rows, label, unit = describe(model, path)
    label = rows if label in ("the row", "the value") else f"{rows}: {label}" if rows else label
    return f"{label} ({unit})" if unit else label
