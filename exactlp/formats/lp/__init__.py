"""CPLEX LP, and the algebraic notation that it shares with typed models."""
