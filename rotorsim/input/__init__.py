"""Reading what people type: quantities, tables, text files and the keys of a model."""
