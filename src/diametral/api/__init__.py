"""The public functions that take an order. They turn paths into orders, and saved files into results and drawings.

Nothing below this layer opens a file in order to find out what it was given.
"""
