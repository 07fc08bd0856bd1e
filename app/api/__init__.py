"""Reading and writing any format: what the library and the commands share."""
