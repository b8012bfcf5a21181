"""Tables in Markdown."""

from collections.abc import Iterable


def table(rows: Iterable[Iterable[object]], *, figures: bool = True) -> str:
    """The first row is the heading. With `figures`, columns after the first align right."""
    heading, *body = ([str(cell).replace("|", "\\|") for cell in row] for row in rows)
    rule = "|---|" + ("--:|" if figures else "---|") * (len(heading) - 1)
    first, *others = (f"| {' | '.join(row)} |" for row in (heading, *body))
    return "\n".join([first, rule, *others])
