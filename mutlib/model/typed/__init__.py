"""Models from equations that a reader types. The text is parsed, and never evaluated."""
