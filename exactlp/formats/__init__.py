"""Files in and out: models, certificates and other solvers' answers."""
