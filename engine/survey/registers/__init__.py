"""Registers as offices keep them.

A file becomes sheets of cells (`delimited`, `workbook`); a sheet gets its `header`, whose columns
are matched to one of the `targets`; `wide` and `spread` bring it to one value a cell; its `body`
becomes `records` of values; and those `merge` into the inventory. From the sheet onwards a CSV and
a workbook take the same path, so they read alike.
"""
