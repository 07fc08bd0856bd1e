"""Pen plotters that speak HP-GL: profiles, files, emulation, and sending to a real one."""
