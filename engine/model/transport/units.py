"""Amounts, gaps and times as people read them."""

import math


def show_amount(number: float) -> str:
    """Every decimal that matters and no other, with thousands set apart."""
    return f"{number + 0.0:,.0f}" if number == round(number) else f"{number:,.15g}"


def show_bound(bound: float) -> str:
    """Rounded down to six digits or a whole number, so that it is still a lower bound."""
    scale = 10 ** max(0, 6 - len(str(int(abs(bound)))))
    return show_amount(math.floor(round(bound * scale, 6)) / scale)


def show_gap(gap: float) -> str:
    """Only no gap at all reads as 0%."""
    if not gap:
        return "0%"
    return "under 0.001%" if gap < 1e-5 else f"{gap:,.{3 if gap < 0.01 else 1}%}"


def show_seconds(seconds: float) -> str:
    return f"{seconds * 1000:.3g} ms" if seconds < 0.9995 else f"{seconds:,.1f} s"
