"""Turn a database's knowledge files and field settings into what indexing and searching load.

Each field gets its own files, and only those that differ are rewritten. So new synonyms never re-tokenise
text, and one field's settings leave the other fields alone.
"""

from functools import cache
from pathlib import Path

import msgspec

from bibmill import layout
from bibmill.config import Config
from bibmill.config.core import Database, Field
from bibmill.decoding import read_entries
from bibmill.files import list_files, write_bytes
from bibmill.messages import nearest
from bibmill.problems import collecting, warn
from bibmill.step import script
from bibmill.text.analyser import Analyser, Analysis
from bibmill.text.normalise import listed_words, normalise
from bibmill.text.plurals import Plurals, read_plurals
from bibmill.text.rules import read_rules
from bibmill.text.synonyms.grouping import build_thesaurus
from bibmill.text.synonyms.read import read_groups
from bibmill.text.synonyms.syngroup import SynGroup
from bibmill.text.synonyms.thesaurus import Thesaurus

_FILES = ("rules.txt", "stopwords.txt", "stopwords-exact.txt", "plurals.txt")
_KINDS = ("words", "objects", "authors")


def compile_knowledge(database: str, problems: Path) -> None:
    config = Config()
    fields = config.named(Field)
    sets = [layout.KNOWLEDGE / name for name in config.named(Database)[database].knowledge]

    @cache
    def groups(*kinds: str) -> list[SynGroup]:
        folders = [folder / "synonyms" / kind for folder in sets for kind in kinds]
        return read_groups([path for folder in folders for path in list_files(folder)])

    @cache
    def thesaurus(analysis: Analysis, *kinds: str) -> Thesaurus:
        words_of = Analyser(analysis).search_words
        return build_thesaurus(groups(*kinds), cache(lambda text: "\t".join(words_of(text))))

    with collecting(problems):
        for folder in sets:
            _warn_of_unused(folder, {kind for field in fields.values() for kind in field.synonyms})
        plurals = read_plurals(_named(sets, "plurals.txt"))
        for name, field in fields.items():
            source = fields.get(field.derived_from, field)
            analysis = _analysis(source, sets, groups(*source.synonyms or ["words"]))
            outputs = {
                "analysis": analysis,
                "thesaurus": thesaurus(analysis, *field.synonyms),
                "plurals": plurals if _has_plurals(field) else Plurals(),
                "settings": field,
            }
            for suffix, content in outputs.items():
                write_bytes(layout.field_file(database, name, suffix), msgspec.json.encode(content))


def _warn_of_unused(folder: Path, kinds: set[str]) -> None:
    """Such as `rules.txt.txt`, or synonyms that were put beside their folder."""
    folders = ["journals/", *(f"synonyms/{kind}/" for kind in {*_KINDS, *kinds})]
    for path in list_files(folder):
        name = path.relative_to(folder).as_posix()
        if name.lower() not in _FILES and not name.startswith(tuple(folders)):
            warn(path, 0, f"is not read under this name; {nearest(name, [*_FILES, *folders])}")


def _has_plurals(field: Field) -> bool:
    return bool(field.synonyms) and field.tokenizer == "text_parser" and field.case_folding


def _named(sets: list[Path], name: str) -> list[Path]:
    return [path for folder in sets for path in list_files(folder, deep=False) if path.name.lower() == name]


def _analysis(field: Field, sets: list[Path], groups: list[SynGroup]) -> Analysis:
    rules = [rule for path in _named(sets, "rules.txt") for rule in read_rules(path)]
    any_case, exact = _words(_named(sets, "stopwords.txt")), _words(_named(sets, "stopwords-exact.txt"))
    for synonym in (synonym for group in groups if group.stop for synonym in group.synonyms):
        (exact if synonym.mixed else any_case).add(normalise(synonym.text).strip())
    return Analysis(
        tokenizer=field.tokenizer,
        case_folding=field.case_folding,
        rules=tuple(rules) if field.translation else (),
        stop_words=tuple(sorted({word.upper() for word in any_case})) if field.stop_words else (),
        exact_stop_words=tuple(sorted(exact)) if field.stop_words else (),
    )


def _words(paths: list[Path]) -> set[str]:
    return {word for path in paths for _, entry in read_entries(path) for word in listed_words(entry)}


if __name__ == "__main__":
    script(compile_knowledge)
