"""Oil films: squeeze films, journal arcs and thrust pads."""
