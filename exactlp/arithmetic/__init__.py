"""Rationals in and out, certified enclosures, and exact linear algebra."""
