"""Names and codes of languages, to ISO 639-1."""

import re

_TABLE = """
    ar ara arabic | bg bul bulgarian | ca cat catalan | cs ces cze czech | da dan danish
    de deu ger german ngerman deutsch | el ell gre greek | en eng english american british
    es spa spanish español | et est estonian | fa fas per persian | fi fin finnish
    fr fra fre french français | he heb hebrew | hi hin hindi | hr hrv croatian | hu hun hungarian
    hy hye arm armenian | id ind indonesian | it ita italian italiano | ja jpn japanese | ko kor korean
    la lat latin | lt lit lithuanian | lv lav latvian | nl nld dut dutch | no nor norwegian | pl pol polish
    pt por portuguese português | ro ron rum romanian | ru rus russian | sk slk slo slovak
    sl slv slovenian slovene | sr srp serbian | sv swe swedish | th tha thai | tr tur turkish
    uk ukr ukrainian | vi vie vietnamese | zh zho chi chinese
"""
_CODES = {name: names[0] for names in map(str.split, re.split(r"[|\n]", _TABLE)) for name in names}


def parse_language(text: str) -> str:
    """The code of "German", "ger" or "de-AT"; "" if the language is not known."""
    word = re.split(r"[\W_]", text.strip().lower().removeprefix("in "), maxsplit=1)[0]
    return _CODES.get(word, word if len(word) == 2 and word.isascii() and word.isalpha() else "")
