"""One module per question about a model. They compute, and never draw."""
