import pytest

from engine.routing import fast, horizon


@pytest.fixture(autouse=True)
def short_generations(monkeypatch):
    """These tests are about what a generation may do, not about how far it gets."""
    monkeypatch.setattr(horizon, "STEPS_PER_GENERATION", 1000)
    monkeypatch.setattr(fast, "STEPS_PER_ORDER", 2)
