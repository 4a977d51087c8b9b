"""The one place where methods are chosen. A question meets the rows of a table, and those that apply race.

Read table.py first, then questions.py and racing.py. signs.py has the tests by which rows apply.
`methods/` has a file for each engine, and `lowering/` turns
conditions into cells, circuits and tables.
"""
