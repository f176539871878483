"""The simplex method as textbooks teach it: on a dense tableau, one visible pivot at a time."""
