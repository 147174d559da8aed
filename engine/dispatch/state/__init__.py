"""What a running day knows. Nothing here has a thread, a file or a search."""
