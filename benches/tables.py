"""Figures and tables as Markdown."""

from collections.abc import Iterable, Sequence

from runs import Run

MISSING = "–"


def figure(value: float | None) -> str:
    """Three significant digits at most, and no exponent."""
    if value is None:
        return MISSING
    return (
        f"{value:.0f}"
        if value >= 100
        else f"{value:.1f}"
        if value >= 10
        else f"{value:.2f}"
        if value >= 1
        else f"{value:.3f}"
    )


def whole(value: float | None) -> str:
    return MISSING if value is None else f"{value:.0f}"


def pools(run: Run) -> str:
    """The count, with its bound where the two differ."""
    if run.pools is None:
        return "none exists" if run.status == "infeasible" else MISSING
    return str(run.pools) if run.pools_bound in (None, run.pools) else f"{run.pools} (≥ {run.pools_bound})"


def table(headings: Sequence[str], rows: Iterable[Sequence[str]], text_columns: int = 1) -> str:
    rule = ["---"] * text_columns + ["--:"] * (len(headings) - text_columns)
    return "\n".join(f"| {' | '.join(row)} |" for row in [headings, rule, *rows])
