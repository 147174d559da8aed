"""Small VROOM requests with every rule. Each has all its matrices, so no server is ever asked."""

import math
import random


def random_request(seed):
    draw = random.Random(seed)
    points = [(draw.uniform(0, 9000), draw.uniform(0, 9000)) for _ in range(9)]
    is_timed, is_located, has_distances = (draw.random() < share for share in (0.8, 0.5, 0.7))
    dawn, width = draw.choice([0, 28_800, 1_772_440_000]), draw.choice([0, 1, 2])

    def some(**fields):
        return {key: value for key, value in fields.items() if draw.random() < 0.5 and value}

    def place(key):
        row = draw.randrange(len(points))
        where = [round(11 + points[row][0] / 75e3, 5), round(48 + points[row][1] / 111e3, 5)]
        return {f"{key}_index": row} | ({key: where} if is_located else {})

    def amount(low, high):
        return [draw.randint(low, high) for _ in range(width)]

    def windows(first, last):
        edges = sorted(draw.sample(range(dawn + first, dawn + last), 2 * draw.randint(1, 3)))
        return [edges[index : index + 2] for index in range(0, len(edges), 2) if is_timed]

    def stop(number):
        return {"id": number, **place("location")} | some(
            description=f"Café\t{number}",
            service=draw.randrange(600),
            setup=draw.randrange(300),
            service_per_type={"van": draw.randrange(600)},
            setup_per_type={draw.choice(["van", "truck"]): draw.randrange(300)},
            time_windows=windows(0, 20_000),
        )

    def shared():
        return some(skills=draw.sample([1, 2, 3], 1), priority=draw.randint(0, 100))

    def rest(number):
        span = windows(7000 * number - 4000, 7000 * number)
        return {"id": 9 - number, "service": draw.choice([0, 900]), "time_windows": span} | some(
            description="Lunch", max_load=amount(3, 12)
        )

    def vehicle(number):
        ends = draw.choice([("start", "end"), ("start", "end"), ("start",), ("end",)])
        profile = draw.choice(["car", "bike"])
        costs = some(fixed=draw.randrange(3000), per_task_hour=draw.randrange(4000))
        costs |= some(per_km=has_distances * draw.randrange(200))
        if "costs" not in matrices[profile]:
            costs |= some(per_hour=draw.randrange(9000))
        fields = {"id": number, "profile": profile, "costs": costs}
        fields |= {key: value for end in ends for key, value in place(end).items()}
        fields |= {"capacity": amount(8, 20)} if width else {}
        fields |= {"time_window": [dawn + draw.randrange(2000), dawn + 24_000]} if is_timed else {}
        return fields | some(
            description="Blue",
            skills=draw.sample([1, 2, 3], 2),
            type=draw.choice(["van", "truck"]),
            speed_factor=draw.choice([0.7, 1.1, 1.25, 2]),
            max_tasks=draw.randint(3, 9),
            max_travel_time=draw.randint(3000, 9000),
            max_distance=has_distances * draw.randint(20_000, 60_000),
            breaks=is_timed and [rest(n) for n in draw.sample([1, 2], draw.randint(1, 2))],
        )

    def matrix(scale):
        return [
            [round(math.dist(a, b) * scale * draw.uniform(1, 1.2)) for b in points] for a in points
        ]

    matrices = {"car": {"durations": matrix(0.1)}, "bike": {"durations": matrix(0.2)}}
    for given in matrices.values():
        given |= {"distances": matrix(1)} if has_distances else {}
    matrices["bike"] |= some(costs=matrix(0.3))
    jobs = [
        stop(n) | shared() | some(delivery=amount(0, 4), pickup=amount(0, 4), amount=amount(0, 4))
        for n in range(10)
    ]
    shipments = [
        {"pickup": stop(n), "delivery": stop(3 - n)} | shared() | some(amount=amount(1, 5))
        for n in range(4)
    ]
    vehicles = [vehicle(number) for number in range(3)]
    return {"vehicles": vehicles, "jobs": jobs, "shipments": shipments, "matrices": matrices}
