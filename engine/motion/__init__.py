"""Accelerograms: reading, measuring and preparing them."""
