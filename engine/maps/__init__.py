"""What an OpenStreetMap extract gives: roads, addresses and streets to draw."""
