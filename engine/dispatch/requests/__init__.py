"""The requests that change a day, and what each does to it."""
