"""Ishigaki: earthquake diagnosis of the stone walls of Japanese castles."""
