"""Orders, vehicles, travel and plans, in plain Python."""
