"""Engines that turn data into statistics and maps."""
