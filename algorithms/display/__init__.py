"""Styles, symbols, plots and reports."""
