"""Inputs, tables and examples that several methods share, or that would crowd one."""
