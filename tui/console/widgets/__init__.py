"""Widgets that know nothing of routing, shared by the routing and transport consoles."""
