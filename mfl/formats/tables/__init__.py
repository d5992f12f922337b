"""Spreadsheets and other tables of sites and customers."""
