"""The interior-point methods: one module each, over shared rounding, certification and loops."""
