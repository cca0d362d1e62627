"""Read a file of counts, however it was saved.

`counts.py` takes the steps in order, and is the place to start:

1. From a file to rows of cells: `files`, with `splitting` for text and `workbooks` for .xlsx.
2. From rows to columns: `across` if the times run across the page, and otherwise `layout`,
   with `headers` and `row_checks`; then `time_column` says which column holds the times.
3. From columns to numbers: `times`, `dates` and `numbers`.
4. From rows that share a time to one row for each: `grouping`.

All of them use `cells`, for what a cell holds, and `refusals`, for errors that offer a remedy.
"""

from .counts import read_counts
