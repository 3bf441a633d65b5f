"""What the theorem pages of one text share: random models, and families of examples."""
