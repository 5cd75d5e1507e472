"""The second method: the value of a SymPy expression at an instance, with nothing simplified.

The checker and `blowup` each reach their answer by algebra, and then try it here. This package
shares none of that algebra. It can speak against an answer, and never proves one.
"""
