"""Gravity quay walls: the seismic coefficient, earth pressure and stability."""
