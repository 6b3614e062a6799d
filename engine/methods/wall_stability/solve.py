"""A block wall's checks under every combination, and the walls that would cure those that fail."""

from collections.abc import Iterator
from functools import partial

from ...core.progress import Progress
from ...schema.checks import Check
from ...schema.method import DeferredSummary, Solution
from ...soil.liquefaction import INDEX_DEPTH_M
from ...wall.stack import Stack
from .checks import checked_under
from .combinations import combinations_of
from .detail import WallStabilityDetail
from .grade import grade_checks
from .ground_doubts import levels_in_words, untested_m
from .inputs import WallStabilityInputs
from .movement import earthquakes_of
from .required import required_against_liquefaction
from .summary import summary_of
from .trials import sizing_of, widening_m

WallStabilitySolution = Solution[WallStabilityInputs, WallStabilityDetail]


def solve(inputs: WallStabilityInputs, progress: Progress) -> WallStabilitySolution:
    stack, bed = inputs.stack(), inputs.bed.soil() if inputs.bed else None
    everything = [checked_under(stack, combination, bed) for combination in combinations_of(inputs, stack)]
    detail = WallStabilityDetail(stack, bed, everything, earthquakes_of(inputs, stack.height_m))

    progress(0.1, "Checking the wall")
    checks = [
        *(each.check for each in detail.joint_checks),
        *_of_the_site(inputs, stack),
        *grade_checks(inputs, detail),
    ]
    widening = partial(widening_m, inputs, detail, checks, progress)
    sizing = partial(sizing_of, inputs, detail, checks, progress)
    summary = DeferredSummary(partial(summary_of, inputs, detail, checks, widening, sizing))
    return Solution(inputs=inputs, detail=detail, summary=summary, checks=checks)


def _of_the_site(inputs: WallStabilityInputs, stack: Stack) -> Iterator[Check]:
    """A wall cannot pass until its ground is known, and that it does not liquefy."""
    if inputs.ground is None:
        yield Check(
            key="ground",
            situation="Every combination",
            label="Bearing through the mound, and overall slip",
            value=None,
            limit=None,
            source="OCDI 2002",
            undecided="no ground is given: enter the seabed, the mound and the foundation's layers",
        )
    has_earthquake = inputs.design_kh or inputs.suite or any(other.kh for other in inputs.combinations)
    if inputs.given("liquefaction_fs", "required_liquefaction_fs") or (has_earthquake and inputs.liquefiable):
        least, is_known = required_against_liquefaction(inputs), inputs.liquefaction_fs is not None
        yield Check(
            key="liquefaction",
            situation="Earthquake",
            label="Liquefaction",
            value=inputs.liquefaction_fs,
            limit=least.value,
            source=least.source,
            undecided="" if is_known else "give its factor, or say that no soil can liquefy",
        )
        if is_known and (ranges_m := untested_m(inputs, stack, down_to_m=stack.crest_m - INDEX_DEPTH_M)):
            yield Check(
                key="liquefaction",
                situation="Untested soil",
                label=f"Liquefaction {levels_in_words(ranges_m)}",
                value=None,
                limit=least.value,
                source=least.source,
                undecided="the log does not reach there; give a longer one, or empty the log's levels to vouch for it",
            )


def is_slow(inputs: WallStabilityInputs) -> bool:
    """By the measured cost of one pass over the joints, which a strip load's wedges multiply."""
    blocks, strata = len(inputs.blocks), len(inputs.layers) + 1
    own_loads = [own.strip_loads or own.cranes for own in (inputs, *inputs.combinations)]
    plain_s = blocks * (blocks + 20) * strata * 1e-7
    wedges_s = blocks * (16 + strata) * (10 + strata) * 2e-6
    # Only a combination with an earthquake is scanned for its yield, and only the widening tries them all again.
    passes = 8 if inputs.finds_widening is False else 40
    passes_s = passes * (plain_s * (len(own_loads) + 1) + wedges_s * sum(map(bool, [own_loads[0], *own_loads])))
    if inputs.ground:
        passes_s += len(own_loads) * (blocks + strata + len(inputs.ground.layers) + 10) * 2e-3
    return bool(inputs.sizing) or passes_s + 4e-7 * sum(item.motion.npts for item in inputs.suite) > 1
