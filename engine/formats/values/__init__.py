"""Numbers, times and the other values that a cell can hold."""
