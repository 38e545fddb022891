"""A quantity against time or speed, given inline or in a CSV file or a workbook."""

from rotorsim.input.tables.reading import is_table, read_table
from rotorsim.input.tables.table import Table, dump_table, write_table

__all__ = ["Table", "dump_table", "is_table", "read_table", "write_table"]
