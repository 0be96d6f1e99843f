"""What QGIS needs to show an inventory without the plugin: styles and forms."""
