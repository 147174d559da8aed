"""Orders, fleets and requests from tables."""
