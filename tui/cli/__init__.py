"""The command line."""

# Imported before any command or library, so that the time they take to load is counted.
from tui.cli import stopwatch as stopwatch
