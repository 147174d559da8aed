"""A link as the dark and light squares of a QR code."""

from itertools import groupby

QUIET_ZONE = 2
"""Light squares around the code. Phones need fewer than the standard's four."""


def qr_squares(link: str) -> list[list[bool]]:
    """Row by row, with the quiet zone; True is dark."""
    import segno

    code = segno.make_qr(link, error="L")
    return [[bool(square) for square in row] for row in code.matrix_iter(border=QUIET_ZONE)]


def qr_path(link: str) -> tuple[int, str]:
    """The length of a side, and an SVG path whose strokes of width 1 are the dark squares."""
    rows, strokes = qr_squares(link), []
    for y, row in enumerate(rows):
        x = 0
        for is_dark, run in groupby(row):
            length = len(list(run))
            strokes += [f"M{x} {y}.5h{length}"] * is_dark
            x += length
    return len(rows), "".join(strokes)
