"""Merge the batches added since the last full rebuild into a private copy of a field's index and list files.

Retired records stay in the list file, where searches skip them. Weights count only the live ones.
"""

from functools import partial
from pathlib import Path

import numpy as np

from bibmill import layout
from bibmill.arrays import Array, concatenate, save_arrays
from bibmill.config import Config
from bibmill.config.core import Field
from bibmill.files import copy_into, map_file, replacing
from bibmill.index.bibcodes import BibcodeList
from bibmill.index.blocks import Blocks, lay_out, merge_words, write_arrays, write_index
from bibmill.index.continuing import match_blocks, retired_counts
from bibmill.index.extensions import extend
from bibmill.index.inverted import Inverted, rework
from bibmill.index.partials import join_batches
from bibmill.step import script
from bibmill.text.names import DERIVATIONS


def quick_update(database: str, field: str, batches: list[int], contents: Path) -> None:
    main = partial(layout.field_file, database, field)
    target = partial(layout.field_file, database, field, under=layout.QUICK)
    bibcodes = BibcodeList(layout.STAGE)
    added = _invert_added(database, field, batches, bibcodes)
    new, ids, frequencies = lay_out(added, main("thesaurus"), main("plurals"), bibcodes.languages)
    old, old_list = Blocks.load(contents), np.frombuffer(map_file(main("list")), "<i4")

    words, old_rows, new_rows = merge_words(old.words, new.words)
    own, group, continued = match_blocks(old, new, old_rows, new_rows, len(words))
    old_sizes, new_sizes = np.diff(old.starts), np.diff(new.starts)
    ends = np.where(continued >= 0, old.starts[1:][continued], 0)
    extension = extend(old_list, ends, new_sizes, concatenate(ids, "i4"), concatenate(frequencies, "u2"))

    old_table = [old_sizes - retired_counts(old_list, old.starts, bibcodes.live), old_sizes, old.starts[:-1]]
    table = np.hstack([old_table, [new_sizes, new_sizes, extension.starts]])
    table[0, continued[continued >= 0]] += new_sizes[continued >= 0]
    write_index(target("index"), words, own, group, table, bibcodes.count(database))

    _copy(main("list"), target("list"), extension.ids.astype("<i4"), extension.patched, extension.pointers)
    write_arrays(target("ext.freq"), [extension.frequencies], "<u2")
    old_lengths = np.frombuffer(map_file(main("len")), "<u4")
    write_arrays(target("len"), [old_lengths, added.lengths[len(old_lengths) :]], "<u4")
    starts = extension.starts[: len(added.words) + 1]
    positions = {"starts": starts, "position_starts": added.position_starts, "positions": added.positions}
    save_arrays(target("ext.pos"), positions)


def _invert_added(database: str, field: str, batches: list[int], bibcodes: BibcodeList) -> Inverted:
    settings = Config().named(Field)[field]
    added = join_batches(database, settings.derived_from or field, batches, bibcodes)
    return rework(added, DERIVATIONS[settings.tokenizer]) if settings.derived_from else added


def _copy(source: Path, target: Path, appended: Array, patched: Array, pointers: Array) -> None:
    with replacing(target) as file:
        copy_into(source, file)
        file.write(appended.data)
        file.flush()
        if len(patched):
            np.memmap(file, "<i4", "r+")[patched] = pointers


if __name__ == "__main__":
    script(quick_update)
