"""Problems for pencil: drawn numbers, a statement, a figure, parts, marks and a worked solution.

All but `widget` is plain data, and runs with no notebook.
"""
