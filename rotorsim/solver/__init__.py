"""A run in time: the integrators, and the loop that records them."""
