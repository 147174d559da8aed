"""The kinds of visit, and of insertion."""

START, ORDER, RELOAD, END, REMOVED = range(5)
"""What is done at a visit. REMOVED stands only between `take_out` and `close_gaps`."""
SAME_TRIP, RELOAD_BEFORE, RELOAD_AFTER = 0, -1, -2
"""Ways of inserting an order. A positive way is the number of stops between a shipment's two."""
GREEDY, BLINKING, SEQUENTIAL = range(3)
"""Methods of choosing a place: by its cost; the same, but passing over a few at random; or by
Solomon's weighted sum of the detour and the next stop's delay."""
