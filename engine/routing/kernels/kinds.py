"""What is done at a visit. REMOVED stands only between `take_out` and `close_gaps`."""

START, ORDER, RELOAD, END, REMOVED = range(5)
