"""QGIS styles and attribute forms, written as XML so that the command line can store them too."""
