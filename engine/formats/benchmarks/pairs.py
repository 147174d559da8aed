"""Nodes that name each other as pickup and delivery, joined into shipments."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from engine.formats.files.row_errors import Faults
from engine.formats.values.numbers import write_number
from engine.model.errors import InputError
from engine.model.problem import Kind, Order, Origin

DELIVERY_NODE = "delivery_node"
"""The extra column that keeps the number by which solution files name a shipment's delivery."""


class PairedNode(NamedTuple):
    where: str
    stop: Order
    pickup: int
    delivery: int
    """The other node's number in the file; the one that is this node's own part is 0."""


def shipments(nodes: Mapping[int, PairedNode]) -> list[Order]:
    """A shipment has its pickup's id."""
    faults, found = Faults(), []
    for number, node in nodes.items():
        with faults.at(node.where):
            other = _partner(number, node, nodes)
            if node.delivery:
                found.append(_shipment(node.stop, other.stop))
    faults.refuse()
    return found


def delivery_nodes(orders: Sequence[Order]) -> dict[str, str]:
    """By the id of each shipment that has one."""
    pairs = ((order.id, dict(order.extra).get(DELIVERY_NODE)) for order in orders if order.origin)
    return {name: node for name, node in pairs if node}


def paired_rows(
    depot: Order, orders: Sequence[Order], first: int
) -> list[tuple[Order, tuple[float, ...]]]:
    """The depot, whose number is `first`, then the pickups, then the deliveries. Each comes with
    its demand, window and service, and the numbers of its pickup and its delivery."""
    numbered = list(enumerate(orders, first + 1))
    nodes = [(depot, 0, (0, 0))]
    nodes += [(order.stops[0], 1, (0, number + len(orders))) for number, order in numbered]
    nodes += [(order.stops[1], -1, (number, 0)) for number, order in numbered]
    return [
        (stop, (sign * stop.demand[0], stop.ready, stop.due, stop.service, *links))
        for stop, sign, links in nodes
    ]


def _partner(number: int, node: PairedNode, nodes: Mapping[int, PairedNode]) -> PairedNode:
    if bool(node.pickup) == bool(node.delivery):
        raise InputError(f"node {number} must name either its pickup or its delivery")
    part, named = ("pickup", node.pickup) if node.pickup else ("delivery", node.delivery)
    if (other := nodes.get(named)) is None:
        raise InputError(f"its {part}, node {named}, is missing; is the file cut short?")
    if (other.delivery if node.pickup else other.pickup) != number:
        raise InputError(f"its {part}, node {named}, does not name node {number} in return")
    return other


def _shipment(pickup: Order, delivery: Order) -> Order:
    (loaded,), (unloaded,) = pickup.demand, delivery.demand
    if loaded < 0 or unloaded != -loaded:
        raise InputError(
            f"the demand is {write_number(loaded)} here and {write_number(unloaded)} at the "
            "delivery; a pickup loads an amount, and its delivery has the same with a minus"
        )
    return replace(
        delivery,
        id=pickup.id,
        demand=pickup.demand,
        kind=Kind.DELIVERY,
        origin=Origin(pickup.place, pickup.time_windows, pickup.service),
        extra=((DELIVERY_NODE, delivery.id),),
    )
