"""The running day: clock, requests, commitments, journal, inbox and emulator."""
