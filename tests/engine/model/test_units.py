from engine.model.problem import Problem
from engine.model.travel import PlaneTravel
from engine.model.units import show_duration, show_time


def test_lateness_is_rounded_like_the_time_beside_it():
    problem = Problem("day", (), (), PlaneTravel(), clock_times=True)
    late = 38 * 60 + 45
    assert (show_time(problem, late), show_duration(problem, late)) == ("00:38", "38 min")
