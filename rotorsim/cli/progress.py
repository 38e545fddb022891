"""The commands show the library's progress bar."""

from rotorsim.outputs.progress import progress_bar

__all__ = ["progress_bar"]
