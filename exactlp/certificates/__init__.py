"""The three certificates and their checker, which knows no solver."""
