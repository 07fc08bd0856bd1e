"""Parcels of the Dominion Land Survey, after CROPP."""
