"""What only QGIS Desktop loads: the menu, example models, dropped files and band styles."""
