"""The host for LibreOffice Calc.

Calc finds a bare name such as ``LCC_PV`` only among Basic functions, and its own Python has no
NumPy. So a call goes from a Basic wrapper (`macros`) to a script in Calc's Python (`bridge`),
and from there through a pipe to the interpreter that lcc-xl is installed in (`worker`).
"""
