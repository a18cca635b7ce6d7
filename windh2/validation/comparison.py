"""A published figure beside ours, and the one rule for calling it a miss."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from .. import formatting as text

TOLERANCE = 0.1  # of the published figure; most are rounded, or rest on data that is not public
CLOSE, MISS, FITTED = "close", "miss", "fitted"
HEADER = ("Figure", "Ours", "Paper", "Difference", "Verdict")


@dataclass(frozen=True)
class Words:
    """A row under HEADER."""

    figure: str
    ours: str
    paper: str
    difference: str
    verdict: str


@dataclass(frozen=True)
class Comparison:
    words: Words
    ours: tuple[float, ...] = ()
    paper: tuple[float, ...] = ()  # one figure or the ends of a range; none if given in words
    difference: float | None = None  # of the one of ours that is furthest out


def measured(
    figure: str,
    ours: float | None | Iterable[float],
    paper: float | tuple[float, float],
    decimals: int = 0,
    *,
    allowed: float | None = None,
    fitted: bool = False,
    form: Callable[[Sequence[str]], str] = " / ".join,
) -> Comparison:
    """`allowed` replaces the relative tolerance. A fitted figure set an input, so tests nothing."""
    found = tuple(
        map(float, ours if isinstance(ours, Iterable) else [] if ours is None else [ours])
    )
    ends = paper if isinstance(paper, tuple) else (paper,)
    printed = " to ".join(map(text.short, ends))
    if not found:
        return Comparison(Words(figure, text.NOT_AVAILABLE, printed, "", MISS), paper=ends)
    gap, nearest = max(
        ((each - (end := min(max(each, ends[0]), ends[-1])), end) for each in found),
        key=lambda pair: abs(pair[0]),
    )
    is_visible = round(gap, decimals) != 0
    difference = text.number(gap, decimals, signed=is_visible)
    allowed_gap = TOLERANCE * abs(nearest) if allowed is None else allowed
    if gap == 0 and len(ends) == 2:
        difference = "inside"
    elif allowed is None and is_visible:
        difference += f" ({text.number(100 * gap / abs(nearest), signed=True)}%)"
    verdict = FITTED if fitted else CLOSE if abs(gap) <= allowed_gap else MISS
    shown = form([text.number(each, decimals) for each in found])
    return Comparison(Words(figure, shown, printed, difference, verdict), found, ends, gap)


def spanned(
    figure: str, ours: Iterable[float], paper: float | tuple[float, float], decimals: int = 0
) -> Comparison:
    """For several of ours, shown from the least to the greatest."""
    found = sorted(ours)
    return measured(figure, found[:1] + found[-1:], paper, decimals, form=_span)


def _span(ends: Sequence[str]) -> str:
    return " to ".join(dict.fromkeys(ends))


def stated(figure: str, ours: str, paper: str, holds: bool, fitted: bool = False) -> Comparison:
    """For what a paper says in words."""
    verdict = FITTED if fitted else CLOSE if holds else MISS
    return Comparison(Words(figure, ours, paper, "agrees" if holds else "differs", verdict))


def side_by_side(comparisons: Iterable[Comparison]) -> list[list[str]]:
    """Without a verdict, for a study whose inputs the user may have changed."""
    return [[each.words.figure, each.words.ours, each.words.paper] for each in comparisons]
