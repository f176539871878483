"""Machine-checked proofs of the theory's constants, for every dimension. See docs/theory.md."""
