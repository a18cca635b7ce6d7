"""The workbook and the memo."""
