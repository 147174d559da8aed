"""Measurements of the console, behind `routedesk bench-console`."""
