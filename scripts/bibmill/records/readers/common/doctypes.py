"""What the formats call the kinds of publication, and ADS's name for each."""

import re

# In lower case, without blanks or punctuation: BibTeX's, RIS's, CSL's, EndNote's and Zotero's words.
_WORDS = {
    "article": "jour jfull ejour mgzn inpr articlejournal journalarticle articlemagazine review letter paper",
    "eprint": "preprint postedcontent",
    "inproceedings": "conference cpaper conf paperconference conferencepaper proceedingsarticle "
    "proceedingspaper conferenceproceedings",
    "proceedings": "",
    "book": "ebook edbook editedbook monograph mvbook collection",
    "inbook": "incollection chap echap chapter bookchapter booksection",
    "phdthesis": "thesis thes dissertation",
    "mastersthesis": "",
    "techreport": "report rprt manual standard stand",
    "software": "comp computerprogram",
    "dataset": "data",
    "catalog": "ctlg",
    "abstract": "abst meetingabstract",
    "erratum": "correction",
    "bookreview": "reviewbook",
    "talk": "speech slide presentation",
    "circular": "",
    "editorial": "",
    "newsletter": "",
    "obituary": "",
    "pressrelease": "",
    "proposal": "",
}
_DOCTYPES = {word: doctype for doctype, words in _WORDS.items() for word in [doctype, *words.split()]}


def exact_doctype(text: str) -> str:
    """The text if it is one of ADS's names, which bibmill's exports give beside a format's coarser type."""
    return text if text in _WORDS or text == "misc" else ""


def parse_doctype(text: str) -> str:
    """A kind that is not known is "misc"; blank text gives no kind."""
    word = re.sub(r"[\W_]", "", text.partition(";")[0].lower())
    return _DOCTYPES.get(word, "misc") if word else ""
