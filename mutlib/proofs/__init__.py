"""What a machine can show beyond doubt: exact signs and identities, and interval enclosures."""
