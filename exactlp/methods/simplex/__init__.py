"""The exact sparse revised simplex method, and its floating-point head start."""
