"""Opens a day and runs it on its own thread."""
