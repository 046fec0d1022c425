"""Exact, fast comparison of DNA and protein sequences.

>>> import seqcmp
>>> seqcmp.align("GATTACA", "GATACA").cigar
'2=1I4='

- One pair: `align`, `edit_distance`, `lcs`.
- Many pairs under one scoring: `Aligner`.
- Questions about sets of sequences: `identity`, `mutations`, `find`, `search`.
- Files: `read`.

Keywords are the flags of the `seqcmp` command, with `_` for `-`, and results are the command's.
"""

from ._aligner import Aligner, align
from ._alignment import Alignment
from ._messages import Note
from ._native import VERSION, Record, edit_distance, lcs
from ._questions import find, identity, mutations, search
from ._sets import read

__version__ = VERSION

__all__ = [
    "Aligner",
    "Alignment",
    "Note",
    "Record",
    "align",
    "edit_distance",
    "find",
    "identity",
    "lcs",
    "mutations",
    "read",
    "search",
]

# Pickles and messages then have the public names, which stay when a file is renamed.
for _public in (Aligner, Alignment, Note):
    _public.__module__ = __name__
