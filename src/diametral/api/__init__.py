"""The top layer of the library. It turns paths into orders, and saved files into results and drawings.

Nothing below this layer opens a file in order to find out what it was given.
"""
