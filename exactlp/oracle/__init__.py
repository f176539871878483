"""Judge other solvers: audit an answer, and shrink a model on which a solver is wrong."""
