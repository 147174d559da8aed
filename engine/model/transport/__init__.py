"""The transport problem: its table, its plan, and how their numbers are shown."""
