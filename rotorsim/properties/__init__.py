"""Oils, gases, water and solid materials."""
