"""One orbit, step by step."""
