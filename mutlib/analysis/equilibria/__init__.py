"""Where a model is at rest, and whether that is stable."""
