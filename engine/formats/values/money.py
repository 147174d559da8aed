"""Sums of money. The currency is dropped, and never converted."""

import re

from engine.formats.values.numbers import parse_amount
from engine.model.errors import InputError
from engine.model.text import quote

_CURRENCY = (
    r"(?:(?:us|[acr])?\$|[€£₽¥₹₴₸]|eur(?:os?)?|usd|gbp|chf|rub|cad|aud|mxn|pln|dollars?|pounds?"
    r"|pesos?|руб(?:л[а-я]+)?\.?|р\.?|евро)"
)
_NUMBER = r"(-?\d[\d.,'’\s]{0,24}?)(?:[.,]-)?"
_MONEY = re.compile(rf"{_CURRENCY}\s?{_NUMBER}|{_NUMBER}\s?{_CURRENCY}", re.IGNORECASE)
_THOUSANDS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")


def is_money(text: str) -> bool:
    return bool(_MONEY.fullmatch(text))


def without_currency(text: str) -> str:
    found = _MONEY.fullmatch(text)
    return (found[1] or found[2]).strip() if found else text


def parse_money(text: str) -> float:
    """A sum has no three decimals, so £1,200 and 1.200 € are both 1200."""
    if (number := without_currency(text)) == text:
        return parse_amount(text)
    if number.startswith("-"):
        raise InputError(f"{quote(text)} is negative; write 0 or more")
    return parse_amount(re.sub("[.,]", "", number) if _THOUSANDS.fullmatch(number) else number)
