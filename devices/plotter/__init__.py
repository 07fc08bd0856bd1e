"""Pen plotters that speak HP-GL: profiles, files, the emulated plotter, and sending to a real one."""
