"""Travel that is measured on roads, and not estimated from straight lines."""
