"""Settings that describe and check themselves, for flags, the settings file and the console."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from difflib import get_close_matches
from enum import StrEnum
from typing import Any, Self, TypeVar

from engine.model.errors import InputError

Value = TypeVar("Value", bound=float | StrEnum)


@dataclass(frozen=True)
class Rule:
    """What one setting means and which values it takes."""

    help: str
    type: type[int] | type[float] | type[StrEnum]
    low: float = 0
    high: float = math.inf

    @property
    def allowed(self) -> str:
        if issubclass(self.type, StrEnum):
            return " or ".join(self.type)
        noun = "a whole number" if self.type is int else "a number"
        limit = "up" if math.isinf(self.high) else f"to {self.high:.15g}"
        return f"{noun} from {self.low:g} {limit}"

    def parse(self, name: str, value: object) -> float | StrEnum:
        """The value in the setting's own type, from that type or from text."""
        text = str(value).strip().lower()
        try:
            parsed = self.type(text)
        except ValueError:
            pass
        else:
            if isinstance(parsed, StrEnum) or (
                self.low <= parsed <= self.high and parsed != math.inf
            ):
                return parsed
        raise InputError(f"{name} must be {self.allowed}, not {value}")


def setting(default: Value, help: str, low: float = 0, high: float = math.inf) -> Value:
    """A dataclass field whose rule takes its type from the default."""
    value_type: Any = type(default)
    return field(default=default, metadata={"rule": Rule(help, value_type, low, high)})


@dataclass(frozen=True, kw_only=True)
class Settings:
    """Base of frozen dataclasses whose fields are all made by `setting`."""

    def __post_init__(self) -> None:
        for name, rule in self.rules().items():
            object.__setattr__(self, name, rule.parse(name, getattr(self, name)))

    @classmethod
    def rules(cls) -> dict[str, Rule]:
        return {entry.name: entry.metadata["rule"] for entry in fields(cls)}

    def changed(self, changes: Mapping[str, Any]) -> Self:
        """A checked copy. A change to None is no change, as with a flag that was not given."""
        rules = self.rules()
        for name in changes:
            if name not in rules:
                known = get_close_matches(name, rules, n=1) or list(rules)
                raise InputError(f"there is no setting {name}; try {', '.join(known)}")
        return replace(self, **{name: new for name, new in changes.items() if new is not None})
