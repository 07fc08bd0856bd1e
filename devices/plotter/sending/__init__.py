"""Sending a job to a real plotter, so that no byte is lost and a broken plot can be taken up."""
