"""What a day knows of its drivers' phones: their links, and what they have seen."""
