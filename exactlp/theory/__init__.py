"""The theory, made executable: claims that are checked on programs, and the tools they use."""
