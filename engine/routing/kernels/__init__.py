"""The compiled parts of the routing search."""
