"""The methods, and the drivers that run them under limits and check what they return."""
