"""The peaks, lives and verdict of a stored run."""
