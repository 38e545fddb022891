"""A model assembled into equations, and its states of rest."""
