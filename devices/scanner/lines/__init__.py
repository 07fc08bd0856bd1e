"""From a bitmap to clean lines, a step a module. Lengths are cells, and y runs down the sheet."""
