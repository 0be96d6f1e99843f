"""The section figure, the calculation sheets, the workbook and the summary."""
