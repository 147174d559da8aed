"""Jobs and shipments as orders."""

from collections.abc import Iterable
from dataclasses import replace

from engine.formats.orders.orders import refuse_misplaced
from engine.formats.vroom.fields import VroomObject
from engine.formats.vroom.travel import Network
from engine.model.errors import InputError
from engine.model.order import Amounts, Kind, Order, Origin, TypeTimes
from engine.model.travel import Place

_STOP = (
    *("id", "description", "location", "location_index", "time_windows"),
    *("setup", "service", "setup_per_type", "service_per_type"),
)
_JOB = (*_STOP, "delivery", "pickup", "amount", "skills", "priority")
_SHIPMENT = ("pickup", "delivery", "amount", "skills", "priority")
_DELIVERY_ID = "delivery.id"

Task = tuple[str, str]
"""Its type and its id. Each of the three types has ids of its own."""


def orders_by_task(orders: Iterable[Order]) -> dict[Task, Order]:
    found = {}
    for order in orders:
        if order.origin is None:
            found["job", order.id] = order
        else:
            found["pickup", order.id.removeprefix("s")] = order
            found["delivery", dict(order.extra)[_DELIVERY_ID]] = order
    return found


class TaskReader:
    def __init__(self, network: Network, depots: list[Place]) -> None:
        self._network, self._depots = network, depots
        self._deliveries: set[str] = set()

    def job(self, fields: VroomObject) -> Order:
        extra = fields.beside(_JOB)
        pickup = fields.amounts("pickup")
        delivery = _delivery(fields, pickup)
        order = self._order(fields.id(), fields, self._stop(fields))
        if any(delivery):
            collect = pickup if any(pickup) else ()
            return replace(order, demand=delivery, collect=collect, extra=extra)
        return replace(order, demand=pickup or order.demand, kind=Kind.PICKUP, extra=extra)

    def shipment(self, fields: VroomObject) -> Order:
        for key in ("pickup", "delivery"):
            if not fields.get(key):
                raise InputError(f"{key} is missing")
        pickup, delivery = fields.part("pickup"), fields.part("delivery")
        extra = (*fields.beside(_SHIPMENT), *pickup.beside(_STOP), *delivery.beside(_STOP))
        if delivery.id() in self._deliveries:
            raise InputError(f"delivery.id {delivery.id()} is also in an earlier shipment")
        self._deliveries.add(delivery.id())
        order = self._order(f"s{pickup.id()}", fields, self._stop(delivery))
        return replace(
            order,
            demand=fields.amounts("amount") or order.demand,
            origin=self._stop(pickup),
            extra=((_DELIVERY_ID, delivery.id()), *(e for e in extra if e[0] != _DELIVERY_ID)),
        )

    @staticmethod
    def _order(name: str, fields: VroomObject, stop: Origin) -> Order:
        return Order(
            name,
            stop.place,
            (0.0,) * fields.reading.width,
            Kind.DELIVERY,
            service=stop.service,
            priority=fields.whole("priority", 100) or 0,
            skills=fields.skills(),
            name=stop.name,
            setup=stop.setup,
            by_type=stop.by_type,
        ).with_windows(stop.windows)

    def _stop(self, fields: VroomObject) -> Origin:
        if (place := self._network.place(fields, "location")) is None:
            raise InputError(f"{fields.name('location')} is missing")
        if not self._network.matrices:
            refuse_misplaced(place, self._depots)
        service, setup = fields.number("service"), fields.number("setup")
        services, setups = map(fields.numbers_by_name, ("service_per_type", "setup_per_type"))
        by_type = tuple(
            TypeTimes(name, services.get(name, service), setups.get(name, setup))
            for name in services | setups
        )
        return Origin(place, fields.windows(), service, setup, fields.text("description"), by_type)


def _delivery(job: VroomObject, pickup: Amounts) -> Amounts:
    """To VROOM, the older key `amount` is a delivery only where neither newer key is there."""
    delivery = job.amounts("delivery")
    if job.get("delivery") is None and job.get("pickup") is None:
        return job.amounts("amount")
    if not job.get("amount"):
        return delivery
    if delivery or any(pickup) or job.reading.strict:
        job.remark("amount is not used in a job that has delivery or pickup")
        return delivery
    job.remark("amount is a delivery here; VROOM passes it over beside an empty delivery or pickup")
    return job.amounts("amount")
