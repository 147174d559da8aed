"""What the keys do, by subject. `DayConsole` inherits from each of these classes."""
