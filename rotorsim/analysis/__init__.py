"""What is worked out from a model without running it."""
