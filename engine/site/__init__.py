"""Soil curves and one-dimensional site response."""
