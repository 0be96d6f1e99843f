"""Everything that needs QGIS. No formula and no rule of the guideline lives here."""
