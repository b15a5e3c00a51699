"""The one calendar: whether labels are times, in which order, and with what season.

The reader of files, `fit` and `fit_many` all ask it. The steps, a module each:

    words, spellings   how a date, a month or the name of a column may be written
    roles              whether labels are times, and which part of a time they give
    times              one text for each time, from cells such as a year and a month
    parsing            the times that those texts spell, also in a format that the user gives
    formats            a guess at that format
    labels             the same steps for a pandas index, or for the columns of a DataFrame
    order              a Series in the order of its times
    grid               the even steps of those times: their gaps, their season, the next ones
"""
