"""Embankment dams: the section, slope stability, dynamic response and the k_h profile."""
