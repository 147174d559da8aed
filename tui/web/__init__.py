"""The drivers' pages, and the server that `run --serve` starts for them."""
