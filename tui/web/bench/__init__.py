"""`python -m tui.web.bench`: what many drivers wait for an answer, and cost the search."""
