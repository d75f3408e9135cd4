"""Plain NumPy versions of the methods, written from their definitions: slow, unscreened and independent."""
