"""Tables as people save them. What cannot be inferred safely is refused, never guessed.

`loading` makes sheets of a file, `book` chooses the one with the tasks, and `sources` finds any
precedences outside it. Then `tasks` has the columns given their roles and the rows sorted, and
reads the cells. A doubt on the way is an `UnsettledError` with the flags that might settle it.
"""
