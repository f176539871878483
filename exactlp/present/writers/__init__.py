"""One module for each output format, with a function `write(blocks) -> str`."""
