"""The parts of the views. Each draws a snapshot, and none touches the engine."""
