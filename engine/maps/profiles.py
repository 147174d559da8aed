"""The kinds of vehicle that a map can be prepared for."""

from enum import StrEnum


class Profile(StrEnum):
    CAR = "car"
    TRUCK = "truck"
    BICYCLE = "bicycle"
    FOOT = "foot"


SLOW_SPEEDS = {Profile.BICYCLE: 15.0, Profile.FOOT: 5.0}
"""In km/h, for estimated legs: the usual estimate is for motor vehicles."""
