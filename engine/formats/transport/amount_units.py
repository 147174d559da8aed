"""Brings supplies and demands into one unit, where headings or cells state theirs."""

import re
from dataclasses import replace

import numpy as np

from engine.formats.transport.cells import Layout, Run
from engine.formats.values.amounts import Unit, split_unit, unit_named
from engine.formats.values.words import word_key
from engine.model.text import Warn, quote
from engine.model.transport.table import Numbers


def without_units(layout: Layout, warn: Warn) -> tuple[Layout, Numbers, Numbers]:
    """The layout with bare amounts, and the factors for its supplies and for its demands."""
    assert layout.supplies and layout.demands
    supplies, supply_units = _split(layout.supplies)
    demands, demand_units = _split(layout.demands)
    _compare_headings(layout, supplies.unit, demands.unit, warn)
    in_order = (unit_named(supplies.unit), *supply_units, unit_named(demands.unit), *demand_units)
    stated = list(dict.fromkeys(unit for unit in in_order if unit))
    bare = replace(layout, supplies=supplies, demands=demands)
    if len(stated) < 2:
        return bare, np.ones(len(supply_units)), np.ones(len(demand_units))

    common, *others = stated
    for unit in others:
        if unit.measure != common.measure:
            raise layout.where.error(
                f"amounts are in {common.name} and in {unit.name}, which cannot be compared; "
                "use one unit"
            )
    warn(
        f"{layout.where}: amounts in {', '.join(unit.name for unit in others)} are converted to "
        f"{common.name}, and the costs are taken to be per {common.name}"
    )
    return (
        bare,
        _factors(layout, supplies, supply_units, stated),
        _factors(layout, demands, demand_units, stated),
    )


def _split(run: Run) -> tuple[Run, list[Unit | None]]:
    """The numbers, and the unit of each: its own, or else that of the heading."""
    cells = [split_unit(text) for text in run.texts]
    heading = unit_named(run.unit)
    return run._replace(texts=[text for text, _ in cells]), [unit or heading for _, unit in cells]


def _compare_headings(layout: Layout, supply: str, demand: str, warn: Warn) -> None:
    """Words that hold no unit that we know may be mere remarks, such as "(May)"."""
    if not (supply and demand) or word_key(supply) == word_key(demand):
        return
    if unit_named(supply) and unit_named(demand):
        return
    both = f"supply is in {quote(supply)}, and demand in {quote(demand)}"
    if any(map(unit_named, re.findall(r"[^\W\d]\w*", f"{supply} {demand}"))):
        raise layout.where.error(f"{both}, which cannot be compared; use one unit")
    warn(f"{layout.where}: {both}; they are taken to be the same unit")


def _factors(layout: Layout, run: Run, units: list[Unit | None], stated: list[Unit]) -> Numbers:
    factors = np.ones(len(units))
    for index, (text, unit) in enumerate(zip(run.texts, units, strict=True)):
        if unit:
            factors[index] = unit.size / stated[0].size
        elif text.strip("0"):
            names = " or ".join(each.name for each in stated)
            layout.faults.add(run.place(index), f"{quote(text)} may be in {names}; add its unit")
    return factors
