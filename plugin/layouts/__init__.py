"""What only QGIS can print: the castle's maps as layouts, and the report's pages as PDF."""
