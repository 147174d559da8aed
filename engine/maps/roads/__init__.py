"""Routing on an extract's roads, by OSRM's own programs."""

from engine.maps.roads.router import Router, router_for

__all__ = ["Router", "router_for"]
