"""Dialogs and the dock."""
