"""The immutable linear program, and its equivalent forms."""
