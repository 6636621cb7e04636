"""A consultant's document as flat tables, and those tables as an Excel workbook. No Django."""
